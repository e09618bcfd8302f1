// Which ASCII characters can come right after each token. The scanner drops a match that is followed by
// any other, so `12` is not also read as `1`, nor `+=` as `+`, even where no restriction says so.
#include "grammar/lowering/passes.hpp"
#include "support/index.hpp"

namespace coppice::internal {

// The sets are those of the nonterminals, and after those, of the tokens.
std::vector<BitSet> following_tokens(const Lowered& grammar) {
  const std::uint32_t first_token = size32(grammar.nonterminals);
  std::vector<BitSet> follow(first_token + grammar.tokens.size());
  std::vector<std::vector<std::uint32_t>> flows_to(follow.size());
  for (const std::uint32_t at : grammar.child_steps) {
    const Step& step = grammar.steps[at];
    const std::uint32_t symbol =
        step.kind == Step::Kind::nonterminal ? step.id : first_token + grammar.terminals[step.id].token;
    const Rest rest = grammar.rest(at + 1);
    follow[symbol].insert_all(rest.first);
    if (rest.nullable) {
      flows_to[grammar.productions[step.production].nonterminal].push_back(symbol);
    }
  }
  propagate(follow, flows_to);
  follow.erase(follow.begin(), follow.begin() + first_token);
  return follow;
}

void find_next_chars(Lowered& grammar, const FirstChars& first) {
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
