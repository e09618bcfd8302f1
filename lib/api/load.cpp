// Making grammars: from text, from the bundle, from a compiled file and from other grammars.
#include <fmt/format.h>

#include <fstream>

#include "api/bundled.hpp"
#include "api/compiled.hpp"
#include "api/data.hpp"
#include "coppice/grammar.hpp"
#include "grammar/selection.hpp"
#include "notation/load.hpp"
#include "text/quote.hpp"

namespace coppice {
namespace internal {
namespace {

using Origin = ModuleName::Origin;

constexpr std::uintmax_t kLargestCompiledFile = std::uintmax_t{1} << 30U;

// What a file has stored gives way to its next content on a reload. What the caller has asked for stays.
struct CompiledLanguage : Language {
  std::string asked_start;
  Selection stored_selection;
};

ImportSearch import_search(const GrammarOptions& options) {
  return {options.import_folders, bundled_text, options.resolve_import, options.on_file, options.max_size};
}

// For a recipe that needs nothing but the bundle.
ImportSearch closed_search(const GrammarOptions& options) {
  return import_search({.max_size = options.max_size});
}

Grammar selected(std::shared_ptr<const Language> language, const Selection& selection) {
  auto data = std::make_shared<GrammarData>();
  data->language = std::move(language);
  data->selection = selection;
  data->left_out = left_out_productions(data->engine().grammar(), selection.without, selection.modules);
  return Access::grammar(std::move(data));
}

// `old` is the grammar before an edit, or null.
template <typename Built = Language>
std::shared_ptr<Built> build_language(Declarations declarations, const GrammarOptions& options,
                                      const Engine* old = nullptr) {
  auto language = std::make_shared<Built>();
  language->options = options;
  language->recipe = std::move(declarations.recipe);
  language->loaded.get([&] { return std::make_unique<Declarations>(std::move(declarations)); });
  const Model& model = language->model();
  language->engine.emplace(model, options.plain ? FastPaths::none() : FastPaths{}, old);
  language->extensions = model.extensions;
  // The user of a bundled grammar cannot act on its warnings.
  if (language->recipe.root.origin != Origin::bundle || !language->recipe.changes.empty())
    language->warnings = model.warnings;
  return language;
}

const BundledLanguage& find_language(std::string_view name) {
  std::string known;
  for (const BundledLanguage& language : bundled_languages()) {
    if (language.name == name) return language;
    known += fmt::format("{}{}", known.empty() ? "" : ", ", language.name);
  }
  Diagnostic unknown;
  unknown.message = fmt::format("{} is not a bundled grammar; those are {}", backquoted(name), known);
  throw GrammarError({unknown});
}

Grammar load_compiled(std::string_view bytes, const std::filesystem::path& file, GrammarOptions options) {
  Compiled compiled = read_compiled(bytes, file.empty() ? "<compiled grammar>" : file.string());
  const std::string asked_start = options.start;
  if (options.start.empty()) options.start = compiled.start;
  std::shared_ptr<CompiledLanguage> language;
  if (options.plain || options.start != compiled.start || compiled.fingerprint != table_fingerprint()) {
    language = build_language<CompiledLanguage>(
        load_recipe(compiled.recipe, {{}, {}, {}, {}, options.max_size}), options);
    language->warnings.clear();  // `compile` has shown them
  } else {
    language = std::make_shared<CompiledLanguage>();
    language->image = std::move(compiled.image);
    language->engine.emplace(language->image);
    language->extensions = std::move(compiled.extensions);
    language->recipe = std::move(compiled.recipe);
    language->options = std::move(options);
  }
  language->compiled_file = file;
  language->asked_start = asked_start;
  language->stored_selection = {std::move(compiled.without), std::move(compiled.modules)};
  return selected(language, language->stored_selection);
}

Grammar reload_compiled(const CompiledLanguage& old, const Selection& selection) {
  GrammarOptions options = old.options;
  options.start = old.asked_start;
  const Grammar grammar = Grammar::from_file(old.compiled_file, options);
  const Selection& stored = old.stored_selection;
  return selection.without == stored.without && selection.modules == stored.modules
             ? grammar
             : grammar.select(selection);
}

// Nothing for a file that is a grammar's text, or that cannot be read, which loading it will then say.
std::optional<std::string> read_if_compiled(const std::filesystem::path& path) {
  constexpr std::uintmax_t kPeek = 8;
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  std::ifstream in;
  if (!error) in.open(path, std::ios::binary);
  std::string bytes(error ? 0 : std::min(size, kPeek), '\0');
  if (!in.is_open() || !in.read(bytes.data(), static_cast<std::streamsize>(bytes.size())))
    return std::nullopt;
  if (!looks_compiled(bytes) && path.extension() != ".copc") return std::nullopt;
  bytes.resize(std::min(size, kLargestCompiledFile));
  in.seekg(0).read(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  return bytes;
}

}  // namespace

const Declarations& Language::declarations() const {
  return loaded.get(
      [&] { return std::make_unique<Declarations>(load_recipe(recipe, closed_search(options))); });
}

const Model& Language::model() const {
  return checked.get([&] { return std::make_unique<Model>(build_model(declarations(), options.start)); });
}

const analysis::CureFinder& Language::cure_finder() const {
  return lazy_cure_finder.get([&] {
    return std::make_unique<analysis::CureFinder>(whole_recipe(), model(), closed_search(options));
  });
}

const Engine& GrammarData::selected_engine() const {
  if (left_out.empty()) return engine();
  return narrowed.get([&] {
    return std::make_unique<Engine>(without_productions(engine().grammar(), left_out), FastPaths{});
  });
}

}  // namespace internal

Grammar Grammar::bundled(std::string_view name, const GrammarOptions& options) {
  const internal::BundledLanguage& bundled = internal::find_language(name);
  const internal::Recipe recipe{{internal::Origin::bundle, std::string(bundled.root)}};
  if (options.plain || !options.start.empty()) {
    return internal::selected(
        internal::build_language(load_recipe(recipe, internal::closed_search(options)), options), {});
  }
  auto language = std::make_shared<internal::Language>();
  language->engine.emplace(bundled.image);
  language->extensions.assign(bundled.extensions.begin(), bundled.extensions.end());
  language->recipe = recipe;
  language->options = options;
  return internal::selected(std::move(language), {});
}

Grammar Grammar::from_file(const std::filesystem::path& path, const GrammarOptions& options) {
  if (options.on_file) options.on_file(path);
  if (const std::optional<std::string> bytes = internal::read_if_compiled(path))
    return internal::load_compiled(*bytes, path, options);
  return internal::selected(
      internal::build_language(load_grammar_file(path, internal::import_search(options)), options), {});
}

Grammar Grammar::from_text(std::string_view text, const GrammarOptions& options) {
  return internal::selected(
      internal::build_language(load_grammar_text("<grammar>", text, internal::import_search(options)),
                               options),
      {});
}

Grammar Grammar::from_compiled(std::string_view bytes, const GrammarOptions& options) {
  return internal::load_compiled(bytes, {}, options);
}

std::string Grammar::compile() const {
  const internal::Language& language = *data_->language;
  return internal::write_compiled(
      {language.whole_recipe(), language.options.start, data_->selection.without, data_->selection.modules,
       language.extensions, internal::table_fingerprint(),
       language.options.plain ? internal::Engine(language.model(), {}).image() : data_->engine().image()});
}

Grammar Grammar::select(const Selection& selection) const {
  return internal::selected(data_->language, selection);
}

Grammar Grammar::edit(const RuleEdit& edit) const {
  const internal::Language& old = *data_->language;
  internal::Recipe recipe = old.recipe;
  for (const std::string& text : edit.remove) recipe.changes.push_back({true, text});
  if (!edit.add.empty()) recipe.changes.push_back({false, edit.add});
  return internal::selected(
      internal::build_language(load_recipe(recipe, internal::import_search(old.options)), old.options,
                               &data_->engine()),
      data_->selection);
}

Grammar Grammar::reload() const {
  const internal::Language& old = *data_->language;
  if (!old.compiled_file.empty())
    return internal::reload_compiled(static_cast<const internal::CompiledLanguage&>(old), data_->selection);
  if (!old.image.empty()) return *this;
  internal::Recipe recipe{old.recipe.root, old.recipe.changes};
  if (recipe.root.origin == internal::Origin::text)
    recipe.bytes[recipe.root] = old.recipe.bytes.at(recipe.root);
  return internal::selected(
      internal::build_language(load_recipe(recipe, internal::import_search(old.options)), old.options,
                               &data_->engine()),
      data_->selection);
}

}  // namespace coppice
