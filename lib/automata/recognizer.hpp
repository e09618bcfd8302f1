// Matches any token pattern, one character at a time: recursion, exclusions, guards and captures too.
//
// It is Earley's method over the instructions of a Program. Threads move through the text together, and
// calls of one rule at one place share a frame. A guard or `until` is a search of its own, which is
// remembered, and which waits on an explicit stack.
#pragma once

#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

#include "automata/program.hpp"
#include "automata/scan_memo.hpp"
#include "support/budget.hpp"
#include "support/key_map.hpp"

namespace coppice::internal {

struct NamedToken {
  std::uint32_t type = 0;
  std::uint32_t start = 0;
  std::uint32_t end = 0;
};

class Recognizer {
 public:
  Recognizer(const Lexicon& lexicon, Budget& budget, bool uses_memo = true);
  Recognizer(const Recognizer&) = delete;
  Recognizer& operator=(const Recognizer&) = delete;
  ~Recognizer();

  void set_text(std::string_view text);
  // Where matches of the term that begin at `start` end, in order. Valid until the next call.
  const std::vector<std::uint32_t>& ends(std::uint32_t term, std::uint32_t start);
  // How far the last call of `ends` read before no match could go on. Guards do not count, and `until` does.
  [[nodiscard]] std::uint32_t reach() const { return reach_; }
  // How far any call has read since the last call of this.
  std::uint32_t take_furthest();
  [[nodiscard]] std::uint32_t furthest() const { return furthest_; }

  // For this text. The DFA shares it.
  ScanMemo& memo() { return memo_; }

  // Takes the longest piece again and again. Lists the outermost named tokens in them, if asked.
  std::uint32_t skip_pieces(std::uint32_t term, std::uint32_t start,
                            std::vector<NamedToken>* tokens = nullptr);

 private:
  struct Thread;
  struct Search;
  struct Trail {  // a rope of named tokens
    std::uint32_t before;
    std::uint32_t inner;
    NamedToken token;
  };

  void forget_answers();
  void note_dead_ends(Search& search);
  void begin_search(const Key& question);
  // These two give false if they began another search, whose answer they need first.
  bool settle_position(Search& search);
  bool step(Search& search, Thread thread);
  bool next_position(Search& search);
  void call(Search& search, const Thread& caller, std::uint32_t rule);
  void finish(Search& search, std::uint32_t frame);
  void resume(Search& search, Thread waiter, std::uint32_t frame);
  void count_round(Search& search, Thread thread, const Instruction& instruction);
  std::uint32_t link(const Key& cell);
  std::uint32_t with_capture(std::uint32_t captures, std::uint32_t name, std::uint32_t start,
                             std::uint32_t end);
  std::uint32_t backref_end(std::uint32_t captures, std::uint32_t name, std::uint32_t at);
  void list_trail(std::uint32_t trail, std::vector<NamedToken>& tokens) const;

  const Lexicon& lexicon_;
  Budget& budget_;
  Program program_;
  std::string_view text_;
  std::vector<std::unique_ptr<Search>> searches_;  // the first `depth_` are under way
  std::size_t depth_ = 0;
  KeyMap answers_;
  bool uses_memo_;
  ScanMemo memo_;
  // Shared lists, for threads' captures {rest, name, start, end} and numbers {rest, number}. 0 is empty.
  std::vector<Key> cells_;
  KeyMap cell_ids_;
  bool keep_trails_ = false;
  std::vector<Trail> trails_;
  std::uint32_t last_trail_ = 0;
  std::vector<std::uint32_t> ends_;
  std::uint32_t reach_ = 0;
  std::uint32_t furthest_ = 0;
};

}  // namespace coppice::internal
