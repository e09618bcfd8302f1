#include "coppice/resolve.hpp"

#include <fmt/core.h>

#include <utility>

#include "api/input.hpp"
#include "api/resolution.hpp"
#include "text/quote.hpp"

namespace coppice {

Tree resolve(const Tree& tree, const Resolver& resolver, const ParseOptions& options) {
  const internal::TreeData& old = *internal::Access::data(tree);
  if (!old.has_tree()) return tree;
  auto data = std::make_shared<internal::TreeData>();
  data->grammar = old.grammar;
  data->stored.set_text(old.stored.source());
  data->encoding = old.encoding;
  data->failure = old.failure;
  data->strict = old.strict || options.strict;
  data->statistics = old.statistics;
  data->diagnostics = tree.diagnostics();
  if (tree.status() == Status::ambiguous) data->diagnostics.pop_back();  // which says that it is

  // Entering and leaving each node once is free, as a share for each byte is in a parse.
  internal::Resolution resolution(old, resolver,
                                  internal::limits_of(options).budget(4 * std::uint64_t{old.stored.size()}));
  try {
    data->stored.set_nodes(resolution.run());
    if (!data->has_tree()) {
      const Node& node = resolution.veto();
      data->failure = Failure::vetoed;
      data->diagnostics.push_back(old.source().diagnostic(
          Severity::error, node.start(), node.end(),
          fmt::format("{} cannot be `{}` here, and no other reading is left",
                      node.text().empty() ? "the empty text" : internal::backquoted(node.text()),
                      node.kind())));
    }
  } catch (const internal::LimitReached& limit) {
    internal::report_limit(*data, limit.kind, resolution.position(), options.limits);
  }
  data->statistics.nodes = data->stored.size();
  return internal::Access::tree(std::move(data));
}

}  // namespace coppice
