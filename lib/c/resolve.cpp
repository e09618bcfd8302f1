#include "c/bridge.hpp"

using namespace coppice::c;
using coppice::Node;

namespace {

std::optional<size_t> ask_to_choose(const coppice_resolver& callbacks, const Node& ambiguity,
                                    const std::vector<std::vector<Node>>& left, uint64_t before) {
  std::vector<std::vector<coppice_node>> nodes(left.size());
  std::vector<coppice_alternative> runs;
  for (size_t i = 0; i < left.size(); ++i) {
    for (const Node& node : left[i]) nodes[i].push_back(to_c(node));
    runs.push_back({nodes[i].data(), nodes[i].size()});
  }
  const size_t chosen = callbacks.choose(callbacks.user, to_c(ambiguity), runs.data(), runs.size(), before);
  return chosen == COPPICE_KEEP_ALL ? std::nullopt : std::optional(chosen);
}

coppice::Resolver resolver_from(const coppice_resolver& callbacks) {
  coppice::Resolver resolver;
  if (callbacks.enter != nullptr) {
    resolver.enter = [&](const Node& node, uint64_t& state) {
      return callbacks.enter(callbacks.user, to_c(node), &state);
    };
  }
  if (callbacks.leave != nullptr) {
    resolver.leave = [&](const Node& node, uint64_t& state, uint64_t before) {
      return callbacks.leave(callbacks.user, to_c(node), &state, before);
    };
  }
  if (callbacks.choose != nullptr) {
    resolver.choose = [&](const auto&... arguments) { return ask_to_choose(callbacks, arguments...); };
  }
  return resolver;
}

}  // namespace

coppice_tree* coppice_resolve(const coppice_tree* tree, const coppice_resolver* resolver,
                              const coppice_options* options) {
  return guarded([&] {
    return new coppice_tree{
        resolve(required(tree)->tree, resolver_from(*required(resolver)), or_defaults(options).parse)};
  });
}
