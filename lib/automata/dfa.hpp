// A DFA whose states and edges are built when the text first needs them.
//
// It reports a match one character late, on the edge that leaves the match's end, so that the usual
// restriction ("no letter may follow") costs nothing.
#pragma once

#include <algorithm>
#include <array>
#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <span>
#include <vector>

#include "automata/derivatives.hpp"
#include "automata/skip_loop.hpp"
#include "automata/token_classes.hpp"
#include "support/pod_vector.hpp"

namespace coppice::internal {

// A state is a number, and has an entry of 16 bits for each ASCII character. An entry is
//   below kFinal        the next state, with nothing to report;
//   kFinal + result     the end of the scan: a token class, for layout 1 or 0, or the conditions that hold;
//   kLoop               the same state, as for all characters of its set;
//   above kLoop         anything else: ask `edge`.
class Dfa {
 public:
  enum class Goal : std::uint8_t { tokens, layout, condition };
  struct Item {
    std::uint32_t tag;  // the token; for layout, the pattern of a whole piece; for a condition, its bit
    std::uint32_t regex;
    friend bool operator==(Item, Item) = default;
  };
  using Items = boost::container::small_vector<Item, 8>;
  struct Edge {
    std::uint32_t next = kNoState;
    std::uint32_t result = 0;       // what ends before the character
    std::vector<Item> conditional;  // what ends there too, if its condition holds after the character
    bool irregular = false;         // the recognizer must do this scan
  };
  // All its edges are irregular.
  static constexpr std::uint32_t kNoState = 0;
  static constexpr std::uint32_t kFinal = 0x8000;
  static constexpr std::uint32_t kLoop = 0xC000;
  // The most that one scan decides.
  static constexpr std::uint32_t kMaxConditions = 5;

  Dfa(const Lowered& grammar, TokenClasses& classes, bool vector_loops, bool follow_chars);

  Regexes& regexes() { return regexes_; }
  [[nodiscard]] std::uint32_t behind_bits(char32_t c) const {
    return c < kAsciiSize ? ascii_behind_bits_[c] : regexes_.behind_bits(c);
  }
  // kNoState if there is no room for another state.
  std::uint32_t start(Goal goal, Items items, std::uint32_t behind_bits);
  // From now on `run` stops at this state.
  void watch(std::uint32_t state);
  // Past its budget it builds no more states.
  [[nodiscard]] bool is_full() const;

  // The table as it is now. Valid until the next call that is not const.
  struct Transitions {
    const std::uint16_t* table;
    const AsciiSet* loop_sets;
    SkipLoop skip;

    [[gnu::always_inline]] [[nodiscard]] std::uint32_t entry(std::uint32_t state, unsigned char byte) const {
      return (table + byte)[std::size_t{state} * kAsciiSize];
    }

    // Follows entries while there is nothing to report, and gives the first other one. A loop that is named
    // here stands in for `skip`, and can be inlined.
    template <SkipLoop kSkip = nullptr>
    [[gnu::always_inline]] std::uint32_t run(std::uint32_t& state, const char*& at) const {
      for (;;) {
        const auto byte = static_cast<unsigned char>(*at);
        if (byte >= kAsciiSize) [[unlikely]]
          return kUnknown;
        const std::uint32_t next = entry(state, byte);
        if (next < kFinal) {
          state = next;
          ++at;
        } else if (next == kLoop) {
          at = (kSkip != nullptr ? kSkip : skip)(at + 1, loop_sets + state);
        } else {
          return next;
        }
      }
    }
  };
  [[nodiscard]] Transitions transitions() const { return {table_.data(), loop_sets_.data(), skip_}; }
  // Like `Transitions::run`, and also over characters beyond ASCII where a state is known to loop on them
  // all.
  void run_wide(std::uint32_t& state, const char*& at) const;

  // Valid until the next call.
  const Edge& edge(std::uint32_t state, char32_t c);

 private:
  static constexpr std::uint32_t kUnknown = kLoop + 1;
  static constexpr std::uint32_t kFirstEdge = kLoop + 2;  // which is irregular

  struct Contents {
    Goal goal = Goal::tokens;
    Items items;
    std::uint32_t behind_bits = 0;
    bool fresh = false;  // at the start of layout, where no piece may end
  };
  struct StoredContents {
    std::uint32_t first_item = 0;  // in `items_`
    std::uint32_t end_item = 0;
    std::uint32_t behind_bits = 0;
    std::uint32_t wide_entry = kUnknown;  // for all characters beyond ASCII, if they are alike
    Goal goal = Goal::tokens;
    bool fresh = false;
    bool watched = false;
  };

  [[nodiscard]] std::span<const Item> items_of(const StoredContents& contents) const {
    return {items_.data() + contents.first_item, items_.data() + contents.end_item};
  }
  std::uint16_t* entries(std::uint32_t state) { return &table_[std::size_t{state} * kAsciiSize]; }
  std::uint32_t state_of(Contents contents);
  void add_state(const Contents& contents);
  std::uint32_t entry(std::uint32_t state, char32_t c);
  std::uint32_t build_entry(std::uint32_t state, char32_t c);
  Edge build_edge(std::uint32_t state, char32_t c);
  Edge token_edge(const Contents& contents, Derivatives::Input input);
  Edge layout_edge(const Contents& contents, Derivatives::Input input);
  Edge condition_edge(const Contents& contents, Derivatives::Input input);
  void follow(Edge& edge, Contents next, char32_t c);
  std::uint32_t encode(const Edge& edge);
  std::uint32_t fill_alike(std::uint32_t state, char32_t c);
  void make_loop(std::uint32_t state);

  TokenClasses& classes_;
  Regexes regexes_;
  Derivatives derivatives_;
  SkipLoop skip_ = nullptr;
  PodVector<std::uint16_t> table_ = PodVector<std::uint16_t>::lasting();
  PodVector<AsciiSet> loop_sets_;     // by state
  PodVector<StoredContents> states_;  // by state
  PodVector<Item> items_ = PodVector<Item>::lasting();
  IndexSet ids_;
  std::vector<Edge> edges_;
  KeyMap other_entries_;  // by state and character, for those that have no other place
  Edge decoded_;
  std::vector<AsciiMask> next_chars_;  // by token; empty if any character may follow
  std::array<std::uint32_t, kAsciiSize> ascii_behind_bits_{};
};

}  // namespace coppice::internal
