// What the public handles point to.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "api/navigator.hpp"
#include "coppice/grammar.hpp"
#include "glr/engine.hpp"
#include "text/source.hpp"

namespace coppice::internal {

struct GrammarData {
  explicit GrammarData(std::string_view image) : engine(image) {}
  GrammarData(const Model& model, FastPaths fast_paths)
      : engine(model, fast_paths), extensions(model.extensions), warnings(model.warnings) {}

  Engine engine;
  std::vector<std::string> extensions;
  std::vector<Diagnostic> warnings;
};

struct TreeData {
  [[nodiscard]] const Vocabulary& vocabulary() const { return grammar->engine.vocabulary(); }
  [[nodiscard]] bool has_tree() const { return !flat.nodes.empty(); }

  std::shared_ptr<const GrammarData> grammar;  // may be null if there is no tree
  std::shared_ptr<const Source> source;
  FlatTree flat;
  History history;
  // After a reparse: how this text came from that one.
  std::weak_ptr<const Source> edited_source;
  EditMap edits;
  Failure failure = Failure::none;
  bool strict = false;
  Statistics statistics;

  // What takes a pass over the tree waits until it is asked for.
  mutable std::vector<Diagnostic> diagnostics;
  mutable std::once_flag ambiguity_reported;
  mutable Navigator navigator{*this};
};

// Between the public handles and their data.
struct Access {
  static const std::shared_ptr<const TreeData>& data(const Tree& tree) { return tree.data_; }
  static const std::shared_ptr<const GrammarData>& data(const Grammar& grammar) { return grammar.data_; }
  static Tree tree(std::shared_ptr<const TreeData> data) { return Tree(std::move(data)); }
};

// Gives the tree the failure and the message for a limit that was passed at this offset.
void report_limit(TreeData& tree, ParseOutcome::Stop stop, std::size_t offset, const Limits& limits);

// The comments as leaves, in text order.
std::vector<FlatNode> list_comments(const TreeData& tree);

}  // namespace coppice::internal
