// Answers the parser's questions about the text: which of these tokens match here, where the layout ends,
// and whether a guard holds. The DFA answers where it can, and the recognizer everywhere else.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "automata/dfa.hpp"
#include "automata/recognizer.hpp"
#include "support/guess.hpp"

namespace coppice::internal {

struct Match {
  std::uint32_t token_class = TokenClasses::kNoMatch;
  std::uint32_t end = 0;
};

class Scanner {
 public:
  // A question that can be asked at any position.
  struct Query {
    std::uint32_t state = Dfa::kNoState;  // where the DFA starts, unless that depends on the character before
    std::uint32_t id = 0;
  };

  // As the fast paths of the same names.
  struct Options {
    bool automata;
    bool vector_loops;
    bool follow_chars;
    bool scan_memo;
  };

  Scanner(const Lowered& grammar, Budget& budget, Options options);

  // The text must be padded as a Source's is.
  void set_text(std::string_view text);
  [[nodiscard]] const TokenClasses& classes() const { return classes_; }
  Recognizer& recognizer() { return recognizer_; }
  // Whether a new scanner would be quicker.
  [[nodiscard]] bool is_worn() const { return dfa_.is_full() || uses_memo_; }

  // The answers may also name keywords and the end of the input, so that queries share their states.
  Query token_query(BitSet tokens);
  Query layout_query(std::uint32_t layout);
  // For `skip_layout`, which then passes over the longest match of the term, if there is one.
  Query longest_match_query(std::uint32_t term);
  // For text guards, at most Dfa::kMaxConditions. The answer has a bit for each that holds, the first lowest.
  Query guard_query(BitSet guards);

  // The text and the DFA's table as they are now, for a loop to keep in registers. The three questions of
  // the parser's inner loops renew it if they have to change the table.
  struct Reader {
    const char* text;
    Dfa::Transitions transitions;
  };
  [[nodiscard]] Reader reader() const { return {text_.data(), dfa_.transitions()}; }

  template <SkipLoop kSkip = nullptr>
  [[gnu::always_inline]] Match scan(Reader& reader, const Query& query, std::uint32_t position) {
    std::uint32_t state = query.state;
    const char* at = reader.text + position;
    // The first byte mostly leads to the same state, whatever the parser's state.
    if (const auto byte = static_cast<unsigned char>(*at); byte < kAsciiSize) [[likely]] {
      const std::uint32_t second = guessed(reader.transitions.entry(state, byte), second_states_[byte]);
      if (second < Dfa::kFinal) [[likely]] {
        state = second;
        ++at;
      }
    }
    const std::uint32_t entry = reader.transitions.run<kSkip>(state, at);
    if (entry < Dfa::kLoop) [[likely]]
      return {entry - Dfa::kFinal, static_cast<std::uint32_t>(at - reader.text)};
    const Match match = finish_scan({state, query.id}, position, at);
    reader.transitions = dfa_.transitions();
    return match;
  }

  template <SkipLoop kSkip = nullptr>
  [[gnu::always_inline]] std::uint32_t skip_layout(Reader& reader, const Query& query,
                                                   std::uint32_t position) {
    std::uint32_t state = guessed(query.state, layout_state_);
    const char* at = reader.text + position;
    const std::uint32_t entry = reader.transitions.run<kSkip>(state, at);
    if (entry == Dfa::kFinal + 1) [[likely]]
      return static_cast<std::uint32_t>(at - reader.text);
    const std::uint32_t end = finish_layout({state, query.id}, position, at);
    reader.transitions = dfa_.transitions();
    return end;
  }

  template <SkipLoop kSkip = nullptr>
  [[gnu::always_inline]] std::uint32_t verdicts(Reader& reader, const Query& query, std::uint32_t position) {
    std::uint32_t state = query.state;
    const char* at = reader.text + position;
    const std::uint32_t entry = reader.transitions.run<kSkip>(state, at);
    if (entry < Dfa::kLoop) [[likely]] {
      note_reach(static_cast<std::uint32_t>(at - reader.text));
      return entry - Dfa::kFinal;
    }
    const std::uint32_t bits = finish_guards({state, query.id}, position, at);
    reader.transitions = dfa_.transitions();
    return bits;
  }

  Match scan(Query query, std::uint32_t position) {
    Reader fresh = reader();
    return scan(fresh, query, position);
  }

  std::uint32_t skip_layout(Query query, std::uint32_t position) {
    Reader fresh = reader();
    return skip_layout(fresh, query, position);
  }

  // The last character that any answer since the last call depended on, unless it is where a token or a
  // layout that was given out ends. Whoever does not go on from there notes that place too.
  std::uint32_t take_reach() { return std::max(std::exchange(reach_, 0), recognizer_.take_furthest()); }
  [[nodiscard]] std::uint32_t reach() const { return std::max(reach_, recognizer_.furthest()); }
  void note_reach(std::uint32_t position) { reach_ = std::max(reach_, position); }

  // One match for each length. It leaves out those that nothing in the grammar can follow. Valid until
  // the next call.
  const std::vector<Match>& scan_all(Query query, std::uint32_t position);
  // Every match of one token, by the recognizer.
  const std::vector<std::uint32_t>& token_ends(std::uint32_t token, std::uint32_t position);

 private:
  struct Question {
    Dfa::Goal goal;
    const BitSet* members;  // a key of `token_queries_` or `guard_queries_`; or else
    Dfa::Item item;
    std::uint32_t term = kNone;     // for layout
    std::uint32_t behind_bits = 0;  // those that its start depends on
  };
  struct Crossing {
    const Dfa::Edge* edge;
    std::uint32_t before;
    std::uint32_t after;
  };

  [[nodiscard]] std::uint32_t offset(const char* at) const {
    return static_cast<std::uint32_t>(at - text_.data());
  }
  Query add_question(Question question);
  Dfa::Items items_of(const Question& question);
  std::uint32_t token_regex(std::uint32_t token);
  std::uint32_t start_state(std::uint32_t id, std::uint32_t position);
  std::uint32_t lone_start_state(Dfa::Goal goal, Dfa::Item item, std::uint32_t position);
  Crossing cross(std::uint32_t& state, const char*& at);
  void charge_for_reading(std::uint32_t bytes);
  Match finish_scan(Query reached, std::uint32_t position, const char* at);
  void collect(Query reached, std::uint32_t position, const char* at);
  bool collect_by_dfa(std::uint32_t state, const char* at);
  void collect_one_by_one(std::uint32_t question, std::uint32_t position);
  std::uint32_t finish_layout(Query reached, std::uint32_t position, const char* at);
  std::uint32_t finish_guards(Query reached, std::uint32_t position, const char* at);
  std::optional<std::uint32_t> decide(std::uint32_t state, const char* at);
  std::optional<bool> decide_condition(std::uint32_t regex, std::uint32_t position);

  const Lowered& grammar_;
  Budget& budget_;
  bool automata_;
  TokenClasses classes_;
  Dfa dfa_;
  Recognizer recognizer_;
  std::string_view text_;
  BitSet always_scanned_;
  std::uint32_t reach_ = 0;
  // For the text that scans have read in vain.
  std::uint64_t wasted_bytes_ = 0;
  bool may_use_memo_;
  bool uses_memo_ = false;
  std::uint32_t jumped_bytes_ = 0;
  std::uint32_t last_state_ = Dfa::kNoState;
  std::uint32_t layout_state_ = 0;  // these two are guesses
  std::array<std::uint32_t, kAsciiSize> second_states_{};
  std::vector<Question> questions_;
  std::map<BitSet, Query> token_queries_;
  std::map<BitSet, Query> guard_queries_;
  std::vector<std::optional<Query>> layout_queries_;
  KeyMap lone_questions_;
  KeyMap start_states_;
  std::vector<Match> matches_;
  std::vector<std::uint32_t> end_of_input_;
};

}  // namespace coppice::internal
