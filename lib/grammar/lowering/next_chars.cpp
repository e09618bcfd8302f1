// Which ASCII characters can come right after each token. The scanner drops a match that is followed by
// any other, so `12` is not also read as `1`, nor `+=` as `+`, even where no restriction says so.
#include "grammar/lowering/passes.hpp"
#include "support/index.hpp"

namespace coppice::internal {
namespace {

constexpr char32_t kLastAscii = 127;

class FirstChars {
 public:
  explicit FirstChars(const Lexicon& lexicon)
      : lexicon_(lexicon),
        nullable_(lexicon.terms.size()),
        first_(lexicon.terms.size()),
        flows_to_(first_.size()) {
    find_nullable();
    for (std::uint32_t i = 0; i < first_.size(); ++i) connect(i);
    propagate(first_, flows_to_);
  }

  [[nodiscard]] const BitSet& of_rule(std::uint32_t rule) const { return first_[lexicon_.rules[rule].body]; }

 private:
  [[nodiscard]] std::span<const std::uint32_t> parts(const Term& term) const {
    return term.kind == Term::Kind::call ? std::span(&lexicon_.rules[term.value].body, 1)
                                         : lexicon_.operands(term);
  }

  // How many of its parts must be nullable for a term to be.
  static std::uint32_t parts_needed(const Term& term) {
    using enum Term::Kind;
    if (term.kind == sequence) return term.operand_count;
    if (term.kind == repeat) return term.value == 0 ? 0 : 1;
    return term.kind == ahead || term.kind == not_ahead || term.kind == not_behind || term.kind == backref
               ? 0
               : 1;
  }

  void find_nullable() {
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

  void connect(std::uint32_t id) {
    using enum Term::Kind;
    const Term& term = lexicon_.terms[id];
    if (term.kind == ahead || term.kind == not_ahead) return;
    if (term.kind == chars || term.kind == until || term.kind == backref) {
      for (char32_t c = 0; c <= kLastAscii; ++c) {
        if (term.kind != chars || lexicon_.contains(term.value, c)) first_[id].insert(c);
      }
      return;
    }
    for (const std::uint32_t part : parts(term)) {
      flows_to_[part].push_back(id);
      if (term.kind == sequence && !nullable_[part]) break;
    }
  }

  const Lexicon& lexicon_;
  std::vector<bool> nullable_;
  std::vector<BitSet> first_;
  std::vector<std::vector<std::uint32_t>> flows_to_;
};

// The tokens that can follow each nonterminal, and after those, each token.
std::vector<BitSet> following_tokens(const Lowered& grammar) {
  const std::uint32_t first_token = size32(grammar.nonterminals);
  std::vector<BitSet> follow(first_token + grammar.tokens.size());
  std::vector<std::vector<std::uint32_t>> flows_to(follow.size());
  for (const std::uint32_t at : grammar.child_steps) {
    const Step& step = grammar.steps[at];
    const std::uint32_t symbol =
        step.kind == Step::Kind::nonterminal ? step.id : first_token + grammar.terminals[step.id].token;
    if (grammar.add_first(at + 1, follow[symbol])) {
      flows_to[grammar.productions[step.production].nonterminal].push_back(symbol);
    }
  }
  propagate(follow, flows_to);
  follow.erase(follow.begin(), follow.begin() + first_token);
  return follow;
}

}  // namespace

void find_next_chars(Lowered& grammar) {
  const FirstChars first(grammar.lexicon);
  const std::vector<BitSet> follow = following_tokens(grammar);
  for (std::size_t token = 0; token < follow.size(); ++token) {
    for (const std::uint32_t next : follow[token].members()) {
      grammar.tokens[token].next_chars.insert_all(first.of_rule(grammar.tokens[next].rule));
    }
  }
  for (const Terminal& terminal : grammar.terminals) {
    if (terminal.layout == 0) continue;
    grammar.tokens[terminal.token].next_chars.insert_all(first.of_rule(grammar.layouts[terminal.layout]));
  }
}

}  // namespace coppice::internal
