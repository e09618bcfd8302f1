#include "grammar/lowering/first_chars.hpp"

#include "support/index.hpp"

namespace coppice::internal {
namespace {

// How many of its parts must be nullable for a term to be.
std::uint32_t parts_needed(const Term& term) {
  using enum Term::Kind;
  if (term.kind == sequence) return term.operand_count;
  if (term.kind == repeat) return term.value == 0 ? 0 : 1;
  return term.kind == ahead || term.kind == not_ahead || term.kind == not_behind || term.kind == backref ? 0
                                                                                                         : 1;
}

}  // namespace

FirstChars::FirstChars(const Lexicon& lexicon)
    : lexicon_(lexicon),
      nullable_(lexicon.terms.size()),
      first_(lexicon.terms.size()),
      flows_to_(first_.size()) {
  find_nullable();
  for (std::uint32_t i = 0; i < first_.size(); ++i) connect(i);
  propagate(first_, flows_to_);
}

std::span<const std::uint32_t> FirstChars::parts(const Term& term) const {
  return term.kind == Term::Kind::call ? std::span(&lexicon_.rules[term.value].body, 1)
                                       : lexicon_.operands(term);
}

void FirstChars::find_nullable() {
  std::vector<std::uint32_t> needed;
  std::vector<std::uint32_t> ready;
  std::vector<std::vector<std::uint32_t>> users(first_.size());
  for (const Term& term : lexicon_.terms) {
    const std::uint32_t id = append(needed, parts_needed(term));
    if (needed[id] == 0) ready.push_back(id);
    for (const std::uint32_t part : parts(term)) users[part].push_back(id);
  }
  for (std::size_t next = 0; next < ready.size(); ++next) {
    nullable_[ready[next]] = true;
    for (const std::uint32_t user : users[ready[next]]) {
      if (needed[user] > 0 && --needed[user] == 0) ready.push_back(user);
    }
  }
}

void FirstChars::connect(std::uint32_t id) {
  using enum Term::Kind;
  const Term& term = lexicon_.terms[id];
  if (term.kind == ahead || term.kind == not_ahead) return;
  if (term.kind == until || term.kind == backref) {
    first_[id] = BitSet({UINT64_MAX, UINT64_MAX, 1});
  } else if (term.kind == chars) {
    for (const CharRange range : lexicon_.ranges(term.value)) {
      for (char32_t c = std::min(range.first, kBeyondAscii); c <= std::min(range.last, kBeyondAscii); ++c)
        first_[id].insert(c);
    }
  } else {
    for (const std::uint32_t part : parts(term)) {
      flows_to_[part].push_back(id);
      if (term.kind == sequence && !nullable_[part]) break;
    }
  }
}

}  // namespace coppice::internal
