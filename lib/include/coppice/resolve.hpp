// Settling by program what a grammar cannot, such as which names are types.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "coppice/grammar.hpp"

namespace coppice {

/// Callbacks for a walk over the named nodes in text order, which tries each alternative of an ambiguity.
/// Any of them may be empty. To *veto* a node is to drop the nearest alternative that holds it; an ambiguity
/// that loses all its alternatives is vetoed in turn.
struct Resolver {
  /// All that the callbacks remember of the text so far, as a number that starts at 0: say, the index of the
  /// newest entry in a linked list of declarations. Each alternative begins with the state before its
  /// ambiguity, so a dropped one leaves no trace, and the walk goes on with that of the first one kept.
  /// An ambiguity that is reached again in the same state is not walked again.
  using State = std::uint64_t;

  /// Before a node's children. False vetoes it.
  std::function<bool(const Node& node, State& state)> enter{};
  /// After them, with the state from before `enter`: `state = before` ends a scope. False vetoes the node.
  std::function<bool(const Node& node, State& state, State before)> leave{};
  /// Asked where vetoes leave two or more alternatives, inner ambiguities first. Gives the index of the one
  /// to keep among those `left`, or nothing to keep them all. A later veto does not reopen the choice.
  std::function<std::optional<std::size_t>(const Node& ambiguity, const std::vector<std::vector<Node>>& left,
                                           State before)>
      choose{};
};

/// A new tree of the derivations that the resolver leaves. If it leaves none, the failure is `vetoed`. A
/// cycle is not followed round and round, so the count is finite. `tree` is unchanged, and the callbacks get
/// its nodes, on this thread; what they throw passes through. Of the options, `strict`, `cancel` and the
/// limits on memory and work count.
COPPICE_API Tree resolve(const Tree& tree, const Resolver& resolver, const ParseOptions& options = {});

}  // namespace coppice
