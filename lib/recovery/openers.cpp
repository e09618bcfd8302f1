#include "recovery/openers.hpp"

#include <algorithm>

namespace coppice::internal {
namespace {

const Token* literal_at(const Lowered& grammar, const Production& production, std::uint32_t child) {
  const Step& step = grammar.child(production, child);
  if (step.kind != Step::Kind::terminal) return nullptr;
  const Token& token = grammar.tokens[grammar.terminals[step.id].token];
  return token.literal ? &token : nullptr;
}

class OpenerFinder {
 public:
  OpenerFinder(const Workspace& work, const StateMachine& states, std::uint32_t top)
      : work_(work), grammar_(work.grammar), states_(states), top_(top) {}

  // For the leaf on top, which is the last child so far of this item. A bracket closes its mate.
  [[nodiscard]] std::optional<Opener> find(std::uint32_t item) const {
    constexpr std::string_view kOpening = "([{<";
    constexpr std::string_view kClosing = ")]}>";
    const Production& production = grammar_.productions[grammar_.steps[item].production];
    const std::uint32_t children = grammar_.children_before(item);
    const Token* const closer = literal_at(grammar_, production, children - 1);
    if (closer == nullptr || children < 2) return std::nullopt;
    const std::size_t bracket = kClosing.find(closer->name.back());
    for (std::uint32_t child = children - 1; bracket != std::string_view::npos && child-- > 0;) {
      const Token* const opener = literal_at(grammar_, production, child);
      if (opener != nullptr && opener->name.find(kOpening[bracket]) != std::string::npos)
        return at_depth(*opener, children - child);
    }
    return closer->keyword && children == production.length ? opening_word(production) : std::nullopt;
  }

 private:
  [[nodiscard]] const StackEntry& entry(std::uint32_t depth) const {
    return states_[states_.below(top_, depth)];
  }

  // A word that ends a production closes the word that begins it, or that begins a production which it ends.
  [[nodiscard]] std::optional<Opener> opening_word(const Production& production) const {
    const Token* const first = literal_at(grammar_, production, 0);
    if (first != nullptr) return first->keyword ? at_depth(*first, production.length) : std::nullopt;
    for (const std::uint32_t item : work_.table.state(entry(production.length).row).kernel) {
      const Step& step = grammar_.steps[item];
      const Production& outer = grammar_.productions[step.production];
      const std::uint32_t children = grammar_.children_before(item);
      if (step.kind != Step::Kind::nonterminal || step.id != production.nonterminal ||
          children + 1 != outer.length)
        continue;
      const Token* const word = literal_at(grammar_, outer, 0);
      if (word != nullptr && word->keyword) return at_depth(*word, production.length + children);
    }
    return std::nullopt;
  }

  // Nothing if that leaf was supplied too.
  [[nodiscard]] std::optional<Opener> at_depth(const Token& token, std::uint32_t depth) const {
    if (entry(depth).position >= entry(depth - 1).position) return std::nullopt;
    return Opener{token.display, entry(depth).position};
  }

  const Workspace& work_;
  const Lowered& grammar_;
  const StateMachine& states_;
  std::uint32_t top_;
};

}  // namespace

std::optional<Opener> find_unclosed_opener(const Workspace& work, const StateMachine& states,
                                           const std::vector<Move>& moves) {
  for (const Move& move : moves) {
    if (move.kind != Move::Kind::supply) continue;
    for (const std::uint32_t item : work.table.state(move.entry.row).kernel) {
      if (std::optional<Opener> opener = OpenerFinder(work, states, move.top).find(item)) return opener;
    }
  }
  return std::nullopt;
}

}  // namespace coppice::internal
