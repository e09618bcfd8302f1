// Token patterns as a graph of instructions, for the recognizer. Each part is compiled when first needed.
#pragma once

#include <cstdint>
#include <vector>

#include "grammar/lexicon.hpp"

namespace coppice::internal {

struct Instruction {
  enum class Op : std::uint8_t {
    chars,          // consume one character of the set `value`
    fork,           // go on at `next` and at `other`
    call,           // match the rule `value`
    ahead,          // the text begins with the term `value`
    not_ahead,      //
    not_behind,     // the character before is not in the set `value`
    until,          // skip to the earliest end of the term `value`
    push_position,  // onto the thread's own stack of numbers
    capture,        // pop a position; the text since then gets the name `value`
    backref,        //
    push_zero,      //
    count,          // on top is the number of rounds: another at `other`, or pop; `value` to `max` rounds
    finish,         // the end of a rule's body
    exclude,        // the end of a rule's exclusion
    stop,           // the end of the term that was asked for
  };
  Op op = Op::stop;
  std::uint32_t value = 0;
  std::uint32_t next = 0;
  std::uint32_t other = 0;
  std::uint32_t max = 0;
  bool in_exclusion = false;
};

class Program {
 public:
  explicit Program(const Lexicon& lexicon) : lexicon_(lexicon) {}

  std::uint32_t term_entry(std::uint32_t term);
  // Runs the body and the exclusion side by side.
  std::uint32_t rule_entry(std::uint32_t rule);
  Instruction operator[](std::uint32_t at) const { return code_[at]; }

 private:
  std::uint32_t compile(std::uint32_t term, std::uint32_t next);
  std::uint32_t compile_repeat(const Term& term, std::uint32_t next);
  std::uint32_t emit(Instruction instruction);

  const Lexicon& lexicon_;
  std::vector<Instruction> code_;
  std::vector<std::uint32_t> term_entries_;
  std::vector<std::uint32_t> rule_entries_;
};

}  // namespace coppice::internal
