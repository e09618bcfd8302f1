#include "measure/workbench.hpp"

#include <fmt/core.h>

#include <map>

#include "coppice/coppice.hpp"
#include "measure/parser.hpp"

namespace coppice::bench {

void measure_workbench(const std::string& grammar, const std::string& text) {
  constexpr int kRounds = 31;
  std::map<std::string, double> least;
  const auto note = [&](const std::string& name, double value) {
    double& known = least.try_emplace(name, value).first->second;
    known = std::min(known, value);
  };
  const auto parse = [&](const Grammar& by) {
    if (by.parse(text).status() != Status::ok) throw std::runtime_error("the small file does not parse");
  };
  for (int round = 0; round < kRounds; ++round) {
    std::optional<Grammar> lazy;
    note("load", seconds_for([&] { lazy = Grammar::from_file(grammar); }));
    note("first_parse", seconds_for([&] { parse(*lazy); }));
    note("lazy_states", static_cast<double>(lazy->states_built()));

    std::optional<Grammar> edited;
    const RuleEdit edit{{"Stmt.do"},
                        "Stmt = 'do' body:_Substatement ('while' | 'unless') condition:Exp.group ';' -> do;"};
    note("edit", seconds_for([&] { edited = lazy->edit(edit); }));
    note("next_parse", seconds_for([&] { parse(*edited); }));
    note("selection", seconds_for([&] { parse(lazy->select({.without = {"Stmt.do"}})); }));

    const Grammar whole = Grammar::from_file(grammar);
    note("whole_table", seconds_for([&] { whole.prepare(); }));
    note("all_states", static_cast<double>(whole.states_built()));
  }
  for (const auto& [name, value] : least) fmt::print("{} {}\n", name, value);
}

}  // namespace coppice::bench
