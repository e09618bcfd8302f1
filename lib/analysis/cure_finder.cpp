#include "analysis/cure_finder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "analysis/explorer.hpp"
#include "analysis/letters.hpp"
#include "analysis/remedies.hpp"
#include "notation/names.hpp"
#include "text/quote.hpp"

namespace coppice::internal::analysis {
namespace {

constexpr std::size_t kMostVariantsKept = 64;
constexpr std::size_t kMostRemediesTried = 16;

// After its first operator or word, or its first rule.
std::string suggest_label(const Model& model, const Pattern& pattern) {
  constexpr std::array<std::pair<std::string_view, const char*>, 8> kOperators{{{"+", "add"},
                                                                                {"-", "sub"},
                                                                                {"*", "mul"},
                                                                                {"/", "div"},
                                                                                {"^", "pow"},
                                                                                {"<", "less"},
                                                                                {"=", "equal"},
                                                                                {"(", "group"}}};
  const std::span items =
      pattern.kind == Pattern::Kind::sequence ? std::span(pattern.children) : std::span(&pattern, 1);
  for (const Pattern& item : items) {
    if (item.kind != Pattern::Kind::name ||
        (model.rules[item.rule].kind != Rule::Kind::literal && items.size() > 1))
      continue;
    std::string name(last_word_of(model.rules[item.rule].name));
    for (const auto& [text, word] : kOperators) {
      if (name == text) return word;
    }
    for (char& c : name) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c | ' ') : c;
    if (!name.empty() && name[0] >= 'a' &&
        std::ranges::all_of(name, [](char c) { return c > 0 && is_word_byte(c); }))
      return name;
  }
  return "form";
}

}  // namespace

CheckReport::Place report_place(const Model& model, std::uint32_t file, std::uint32_t offset) {
  return {model.files[file]->path(), model.files[file]->position(offset)};
}

CureFinder::CureFinder(Recipe recipe, const Model& model, ImportSearch search)
    : recipe_(std::move(recipe)), model_(model), search_(std::move(search)) {
  for (const Rule& rule : model.rules) {
    std::set<std::string> taken;
    for (const Label& label : rule.labels) taken.insert(label.name);
    for (const Alternative& alternative : rule.alternatives) {
      if (rule.kind != Rule::Kind::syntax || alternative.label != kNone) continue;
      const std::string stem = suggest_label(model, alternative.pattern);
      std::string name = stem;
      for (int number = 2; !taken.insert(name).second; ++number) name = stem + std::to_string(number);
      labels_[rule.name + "." + name] = {alternative.pattern.place, name};
    }
  }
}

std::optional<CheckReport::Cure> CureFinder::cure(std::string_view text, const std::string& start) const {
  const std::shared_ptr<const Variant> labelled = variant(labels_, "", start);
  if (!labelled) return std::nullopt;
  const std::optional<Readings> readings =
      two_readings(parse_sample(*labelled->engine, text).tree, labelled->engine->vocabulary());
  if (!readings) return std::nullopt;
  std::vector<Remedy> remedies = propose_remedies(*readings, text, labelled->model);
  remedies.resize(std::min(remedies.size(), kMostRemediesTried));
  for (const Remedy& remedy : remedies) {
    NewLabels needed;
    for (const std::string& kind : remedy.kinds) {
      if (const auto label = labels_.find(kind); label != labels_.end()) needed.insert(*label);
    }
    const std::shared_ptr<const Variant> cured = variant(needed, remedy.declaration, start);
    if (!cured) continue;
    const FlatTree tree = parse_sample(*cured->engine, text).tree;
    if (!tree.nodes.empty() && !tree.is_ambiguous()) return describe(needed, remedy.declaration);
  }
  return std::nullopt;
}

std::shared_ptr<const CureFinder::Variant> CureFinder::variant(const NewLabels& labels,
                                                               const std::string& declaration,
                                                               const std::string& start) const {
  const std::lock_guard lock(mutex_);
  if (const auto known = variants_.find({declaration, start}); known != variants_.end()) return known->second;
  if (variants_.size() == kMostVariantsKept) variants_.clear();

  // Labels go in from the end of each file, so that the offsets of the others stay.
  std::map<std::string, std::map<std::uint32_t, std::string, std::greater<>>> by_path;
  for (const auto& [kind, label] : labels)
    by_path[model_.files[label.place.file]->path()][label.place.end] = label.name;
  Recipe recipe = recipe_;
  for (auto& [module, bytes] : recipe.bytes) {
    if (!by_path.contains(module.path)) continue;
    bytes = (*std::ranges::find(model_.files, module.path, &Source::path))->text();
    for (const auto& [offset, name] : by_path[module.path]) bytes.insert(offset, " -> " + name);
    bytes.insert(0, "\xEF\xBB\xBF");  // it is UTF-8 now, whatever a comment says
  }
  if (!declaration.empty()) recipe.changes.push_back({false, declaration});
  std::shared_ptr<Variant> made;
  try {
    made = std::make_shared<Variant>();
    made->model = build_model(load_recipe(recipe, search_), start);
    made->engine.emplace(made->model, FastPaths{.whole_table = false});
  } catch (const GrammarError&) {
    made.reset();
  }
  return variants_[{declaration, start}] = made;
}

CheckReport::Cure CureFinder::describe(const NewLabels& labels, const std::string& declaration) const {
  CheckReport::Cure cure{"", declaration, {}};
  for (const auto& [kind, label] : labels) {
    const Place place = label.place;
    cure.labels.push_back({report_place(model_, place.file, place.end), label.name});
    cure.advice +=
        fmt::format("put `-> {}` after {} on line {}, ", label.name,
                    backquoted(model_.files[place.file]->text().substr(place.start, place.end - place.start)),
                    cure.labels.back().place.position.line);
  }
  cure.advice += fmt::format("{}add `{}`", labels.empty() ? "" : "and ", printable(declaration));
  return cure;
}

}  // namespace coppice::internal::analysis
