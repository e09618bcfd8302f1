#include "differential/workbench.hpp"

#include <fmt/format.h>

#include <map>
#include <set>
#include <sstream>

#include "coppice/coppice.hpp"
#include "differential/token_drawer.hpp"
#include "grammar/model.hpp"
#include "notation/load.hpp"

namespace coppice::differential {
namespace {

constexpr std::size_t kChanges = 6;
constexpr std::size_t kInputsPerChange = 6;
constexpr std::size_t kLongestInput = 6;

std::string derivations_of(const coppice::Grammar& grammar, const std::string& input) {
  const coppice::Tree tree = grammar.parse(input, {.encoding = "UTF-8"});
  std::string all = tree.count();
  std::stringstream lines;
  if (all.size() == 1) tree.write(lines, Format::trees, {.all = true});
  std::multiset<std::string> sorted;
  for (std::string line; std::getline(lines, line);) sorted.insert(line);
  for (const std::string& line : sorted) all += "\n" + line;
  return all;
}

class Workbench {
 public:
  Workbench(const DrawnGrammar& drawn, const std::vector<std::string>& inputs, Dice& dice)
      : drawn_(drawn), inputs_(inputs), dice_(dice), module_(drawn.sketch.text()) {
    const internal::Model model = build_model(internal::load_grammar_text("drawn", module_, {}), "");
    options_.start = model.rules[model.start].name;
    options_.resolve_import = [this](std::string_view /*name*/) { return module_; };
    for (const internal::Rule& rule : model.rules) {
      if (rule.kind == internal::Rule::Kind::syntax) rules_.push_back(rule.name);
    }
  }

  std::string run(WorkbenchCounts& counts) {
    coppice::Grammar grammar = coppice::Grammar::from_text("import drawn;", options_);
    std::string fault = compare(coppice::Grammar::from_compiled(grammar.compile()), text());
    grammar = coppice::Grammar::from_text("import drawn;", options_);
    for (std::size_t round = 0; round < kChanges && fault.empty(); ++round) {
      fault = compare(grammar, text());  // which also builds the states that the next change inherits
      if (fault.empty() && dice_.percent(40)) fault = check_selection(grammar, counts);
      const auto before = std::pair(module_, added_);
      try {
        grammar = change(grammar, round);
        ++counts.edits;
      } catch (const GrammarError&) {
        if (loads(text())) fault = "an edit is refused, though this loads:\n" + text();
        std::tie(module_, added_) = before;
      }
    }
    return fault;
  }

 private:
  coppice::Grammar change(const coppice::Grammar& grammar, std::size_t round) {
    if (dice_.percent(30)) {
      module_ = dice_.percent(30) ? drawn_.sketch.text() : dice_.pick(drawn_.sketch.simplifications()).text();
      return grammar.reload();
    }
    if (!added_.empty() && dice_.percent(40)) {
      const std::string name = dice_.pick(added_).first;
      added_.erase(name);
      return grammar.edit({.remove = {name}});
    }
    std::string pattern;
    for (std::size_t items = dice_.between(1, 3); items > 0; --items)
      pattern +=
          (dice_.percent(50) ? dice_.pick(rules_) : dice_.one_of({"'a'", "'b'", "'a'?", "[ab]+"})) + " ";
    const std::string rule = dice_.pick(rules_);
    std::string declaration = fmt::format("{} = {}-> added{};", rule, pattern, round);
    if (dice_.percent(30)) declaration += fmt::format(" priority {}: left(added{});", rule, round);
    added_[fmt::format("{}.added{}", rule, round)] = declaration;
    return grammar.edit({.add = declaration});
  }

  // Afresh, an alternative is taken away by a rule that derives nothing, which keeps all other declarations.
  std::string check_selection(const coppice::Grammar& grammar, WorkbenchCounts& counts) {
    std::string fresh = text();
    const internal::Declarations declarations = internal::load_grammar_text("drawn", fresh, {});
    std::multimap<std::string, std::size_t> ends;
    for (const internal::RuleDecl& rule : declarations.rules) {
      for (const internal::AlternativeDecl& alternative : rule.alternatives) {
        if (alternative.label && rule.kind == internal::RuleDecl::Kind::syntax)
          ends.emplace(rule.name.text + "." + alternative.label->text, alternative.pattern.place.end);
      }
    }
    if (ends.empty()) return "";
    const std::string name = dice_.pick(ends).first;
    for (auto at = ends.rbegin(); at != ends.rend(); ++at) {
      if (at->first == name) fresh.insert(at->second, " Never ");
    }
    fresh += "\nNever = [z] Never;";
    try {
      const coppice::Grammar selected = grammar.select({.without = {name}});
      ++counts.selections;
      return compare(selected, fresh);
    } catch (const GrammarError&) {
      return "";  // the start rule does not reach that alternative
    }
  }

  [[nodiscard]] std::string text() const {
    std::string all = module_;
    for (const auto& [name, declaration] : added_) all += "\n" + declaration;
    return all;
  }

  [[nodiscard]] bool loads(const std::string& text) const {
    try {
      coppice::Grammar::from_text(text, options_);
      return true;
    } catch (const GrammarError&) {
      return false;
    }
  }

  std::string compare(const coppice::Grammar& grammar, const std::string& text) {
    const coppice::Grammar fresh = coppice::Grammar::from_text(text, options_);
    for (std::size_t i = 0; i < kInputsPerChange; ++i) {
      const std::string input = dice_.pick(inputs_);
      if (input.size() > kLongestInput) continue;
      const std::string found = derivations_of(grammar, input);
      const std::string expected = derivations_of(fresh, input);
      if (found != expected)
        return fmt::format("changed to\n{}\nit reads \"{}\" as\n{}\nand not as\n{}", text, escaped(input),
                           found, expected);
    }
    return "";
  }

  const DrawnGrammar& drawn_;
  const std::vector<std::string>& inputs_;
  Dice& dice_;
  std::string module_;
  std::map<std::string, std::string> added_;  // by `Rule.label`
  std::vector<std::string> rules_;
  GrammarOptions options_;
};

}  // namespace

std::string check_workbench(const DrawnGrammar& drawn, const std::vector<std::string>& inputs, Dice& dice,
                            WorkbenchCounts& counts) {
  return Workbench(drawn, inputs, dice).run(counts);
}

}  // namespace coppice::differential
