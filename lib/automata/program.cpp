#include "automata/program.hpp"

#include "support/index.hpp"

namespace coppice::internal {

using Op = Instruction::Op;

std::uint32_t Program::term_entry(std::uint32_t term) {
  term_entries_.resize(lexicon_.terms.size(), kNone);
  if (term_entries_[term] == kNone) term_entries_[term] = compile(term, emit({Op::stop}));
  return term_entries_[term];
}

std::uint32_t Program::rule_entry(std::uint32_t rule) {
  rule_entries_.resize(lexicon_.rules.size(), kNone);
  if (rule_entries_[rule] != kNone) return rule_entries_[rule];
  const TokenRule& parts = lexicon_.rules[rule];
  std::uint32_t entry = emit({Op::finish});
  if (parts.restriction != kNone) entry = emit({Op::not_ahead, parts.restriction, entry});
  entry = compile(parts.body, entry);
  if (parts.exclusion != kNone) {
    const std::uint32_t end = emit({Op::exclude});
    const std::uint32_t exclusion = compile(parts.exclusion, end);
    for (std::uint32_t at = end; at < code_.size(); ++at) code_[at].in_exclusion = true;
    entry = emit({Op::fork, 0, entry, exclusion});
  }
  return rule_entries_[rule] = entry;
}

std::uint32_t Program::compile(std::uint32_t term_id, std::uint32_t next) {
  const Term& term = lexicon_.terms[term_id];
  const std::span<const std::uint32_t> operands = lexicon_.operands(term);
  switch (term.kind) {
    case Term::Kind::chars:
      return emit({Op::chars, term.value, next});
    case Term::Kind::sequence:
      for (std::size_t i = operands.size(); i-- > 0;) next = compile(operands[i], next);
      return next;
    case Term::Kind::choice: {
      std::uint32_t entry = compile(operands[0], next);
      for (const std::uint32_t other : operands.subspan(1))
        entry = emit({Op::fork, 0, entry, compile(other, next)});
      return entry;
    }
    case Term::Kind::repeat:
      return compile_repeat(term, next);
    case Term::Kind::call:
      return emit({Op::call, term.value, next});
    case Term::Kind::ahead:
      return emit({Op::ahead, operands[0], next});
    case Term::Kind::not_ahead:
      return emit({Op::not_ahead, operands[0], next});
    case Term::Kind::not_behind:
      return emit({Op::not_behind, term.value, next});
    case Term::Kind::until:
      return emit({Op::until, operands[0], next});
    case Term::Kind::capture:
      return emit({Op::push_position, 0, compile(operands[0], emit({Op::capture, term.value, next}))});
    case Term::Kind::backref:
      break;
  }
  return emit({Op::backref, term.value, next});
}

std::uint32_t Program::compile_repeat(const Term& term, std::uint32_t next) {
  const std::uint32_t operand = lexicon_.operand(term);
  if (term.value == 0 && term.max == 1) return emit({Op::fork, 0, next, compile(operand, next)});
  const bool counted = term.value > 1 || term.max != kNone;
  const std::uint32_t loop = emit({counted ? Op::count : Op::fork, term.value, next, 0, term.max});
  const std::uint32_t body = compile(operand, loop);
  code_[loop].other = body;
  if (counted) return emit({Op::push_zero, 0, loop});
  return term.value == 0 ? loop : body;
}

std::uint32_t Program::emit(Instruction instruction) {
  return append(code_, instruction);
}

}  // namespace coppice::internal
