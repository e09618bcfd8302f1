// What the public handles point to.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "analysis/cure_finder.hpp"
#include "api/navigator.hpp"
#include "coppice/grammar.hpp"
#include "engine/engine.hpp"
#include "grammar/kind_table.hpp"
#include "search/pattern_language.hpp"
#include "support/lazy.hpp"
#include "text/source.hpp"

namespace coppice::internal {

// What the selections of a grammar share.
struct Language {
  // From a model, or from an image, which `image` holds unless it is bundled.
  std::string image;
  std::optional<Engine> engine;
  std::vector<std::string> extensions;
  std::vector<Diagnostic> warnings;

  // To build it again. A bundled grammar's recipe is just its root.
  Recipe recipe;
  GrammarOptions options;
  std::filesystem::path compiled_file;

  // The sources of an image are read only if something asks about them.
  [[nodiscard]] const Declarations& declarations() const;
  [[nodiscard]] const Model& model() const;
  [[nodiscard]] const analysis::CureFinder& cure_finder() const;
  [[nodiscard]] const Recipe& whole_recipe() const {
    return recipe.bytes.empty() ? declarations().recipe : recipe;
  }
  Lazy<Declarations> loaded;
  Lazy<Model> checked;
  Lazy<analysis::CureFinder> lazy_cure_finder;
  Lazy<PatternLanguage> patterns;

  [[nodiscard]] const KindTable& kinds() const;
  Lazy<KindTable> numbered;
};

struct KindsData {
  std::shared_ptr<const Language> language;
  std::vector<std::uint8_t> types;  // 1 for each that is among them
};

struct GrammarData {
  [[nodiscard]] const Engine& engine() const { return *language->engine; }
  // One that has only the selected productions, for what is not a parse.
  [[nodiscard]] const Engine& selected_engine() const;

  std::shared_ptr<const Language> language;
  Selection selection{};
  BitSet left_out{};
  Lazy<Engine> narrowed{};
};

struct TreeData {
  [[nodiscard]] const Vocabulary& vocabulary() const { return grammar->engine().vocabulary(); }
  [[nodiscard]] bool has_tree() const { return stored.size() != 0; }
  // Both at once for a parse. For a reparse, the first call joins the chunks.
  [[nodiscard]] const FlatTree& flat() const { return stored.flat(); }
  [[nodiscard]] const Source& source() const { return *stored.source(); }
  [[nodiscard]] const std::vector<coppice::Comment>& comments() const;

  std::shared_ptr<const GrammarData> grammar;  // may be null if there is no tree
  StoredTree stored;
  History history;
  std::string encoding;
  // After a reparse: the tree that it came from, and how.
  std::weak_ptr<const TreeData> origin;
  EditMap edits;
  std::vector<Replaced> replaced;
  Failure failure = Failure::none;
  bool strict = false;
  Statistics statistics;

  // What takes a pass over the tree waits until it is asked for.
  mutable std::vector<Diagnostic> diagnostics;
  mutable std::once_flag ambiguity_reported;
  Lazy<std::vector<coppice::Comment>> listed_comments;
  mutable Navigator navigator{*this};
};

// Between the public handles and their data.
struct Access {
  static const std::shared_ptr<const TreeData>& data(const Tree& tree) { return tree.data_; }
  static const std::shared_ptr<const GrammarData>& data(const Grammar& grammar) { return grammar.data_; }
  static Grammar grammar(std::shared_ptr<const GrammarData> data) { return Grammar(std::move(data)); }
  static Tree tree(std::shared_ptr<const TreeData> data) { return Tree(std::move(data)); }
};

// Gives the tree the failure and the message for a limit that was passed at this offset.
void report_limit(TreeData& tree, LimitReached::Kind stop, std::size_t offset, const Limits& limits);

// The comments as leaves, in text order.
std::vector<FlatNode> list_comments(const TreeData& tree);

}  // namespace coppice::internal
