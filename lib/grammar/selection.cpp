#include "grammar/selection.hpp"

#include <fmt/format.h>

#include "grammar/lower.hpp"
#include "notation/findings.hpp"
#include "text/quote.hpp"

namespace coppice::internal {
namespace {

[[noreturn]] void refuse_selection(std::string_view what, const std::string& name,
                                   const std::vector<std::string_view>& known) {
  Diagnostic error;
  error.message =
      fmt::format("the grammar uses no {} {}{}", what, backquoted(name), did_you_mean(name, known));
  throw GrammarError({error});
}

std::string_view without_extension(std::string_view path) {
  return path.substr(0, path.size() - (path.ends_with(".cop") ? 4 : 0));
}

// A module goes by any end of its path.
BitSet imported_modules(const Lowered& grammar, const std::vector<std::string>& names) {
  std::vector<std::uint32_t> pending;
  for (const std::string& name : names) {
    const std::size_t before = pending.size();
    std::vector<std::string_view> known;
    for (std::uint32_t file = 0; file < grammar.modules.size(); ++file) {
      const std::string_view path = without_extension(grammar.modules[file].path);
      known.push_back(path.substr(path.rfind('/') + 1));
      if (("/" + std::string(path)).ends_with("/" + std::string(without_extension(name))) ||
          path == without_extension(name))
        pending.push_back(file);
    }
    if (pending.size() == before) refuse_selection("module", name, known);
  }
  BitSet files;
  while (!pending.empty()) {
    const std::uint32_t file = pending.back();
    pending.pop_back();
    if (files.contains(file)) continue;
    files.insert(file);
    pending.insert(pending.end(), grammar.modules[file].imports.begin(), grammar.modules[file].imports.end());
  }
  return files;
}

}  // namespace

BitSet left_out_productions(const Lowered& grammar, const std::vector<std::string>& without,
                            const std::vector<std::string>& modules) {
  const BitSet files = imported_modules(grammar, modules);
  BitSet left_out;
  std::vector<bool> found(without.size());
  for (std::uint32_t id = 0; id < grammar.productions.size(); ++id) {
    const Production& production = grammar.productions[id];
    const std::string& rule = grammar.nonterminals[production.nonterminal].name;
    if (rule.empty() || production.excludes) continue;
    if (!modules.empty() && !files.contains(production.place.file)) left_out.insert(id);
    for (std::size_t i = 0; i < without.size(); ++i) {
      if (without[i] != rule &&
          (production.label == kNone || without[i] != grammar.vocabulary.types[production.type].kind))
        continue;
      left_out.insert(id);
      found[i] = true;
    }
  }
  if (const auto lacking = std::ranges::find(found, false); lacking != found.end()) {
    std::vector<std::string_view> kinds;
    for (const NodeType& type : grammar.vocabulary.types) kinds.push_back(type.kind);
    refuse_selection("syntax rule or alternative", without[static_cast<std::size_t>(lacking - found.begin())],
                     kinds);
  }
  return left_out;
}

Lowered without_productions(Lowered grammar, const BitSet& left_out) {
  for (Nonterminal& nonterminal : grammar.nonterminals)
    std::erase_if(nonterminal.productions, [&](std::uint32_t id) { return left_out.contains(id); });
  analyse(grammar);
  return grammar;
}

}  // namespace coppice::internal
