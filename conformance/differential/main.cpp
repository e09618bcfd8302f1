// The differential test: on random grammars, every variant of the engine must find the derivations that the
// reference parser finds.
#include <fmt/core.h>

#include <charconv>
#include <cstdio>
#include <map>
#include <optional>
#include <span>
#include <string_view>

#include "differential/comparison.hpp"
#include "differential/grammar_drawer.hpp"
#include "differential/inputs.hpp"
#include "differential/services.hpp"
#include "differential/shrink.hpp"
#include "differential/substrings.hpp"
#include "differential/token_drawer.hpp"
#include "differential/watchdog.hpp"
#include "differential/workbench.hpp"

namespace coppice::differential {
namespace {

constexpr std::string_view kUsage =
    R"(usage: coppice_differential [--seed N] [--grammars N] [--differences N]

  --seed N         the seed of the first grammar; each further grammar has the next one (1)
  --grammars N     how many grammars to draw (1000)
  --differences N  stop after this many grammars with a difference (3)
)";

struct Options {
  std::size_t seed = 1;
  std::size_t grammars = 1000;
  std::size_t differences = 3;
};

struct Tally {
  std::size_t drawn = 0;
  std::size_t loaded = 0;
  std::size_t fruitful = 0;  // grammars that accepted some input
  std::size_t inputs = 0;
  std::size_t accepted = 0;
  std::size_t ambiguous = 0;  // of those, with finitely many derivations
  std::size_t infinite = 0;
  std::size_t uncounted = 0;
  std::size_t differences = 0;
  ServiceCounts services;
  SubstringCounts substrings;
  WorkbenchCounts workbench;

  void add(const reference::Verdict& verdict) {
    ++inputs;
    if (!verdict.accepted) return;
    ++accepted;
    if (!verdict.count) {
      ++uncounted;
    } else if (*verdict.count != "1") {
      ++(*verdict.count == "infinite" ? infinite : ambiguous);
    }
  }

  // About half of the usual shares. Those of a few grammars vary too much to judge.
  [[nodiscard]] bool tests_too_little() const {
    return drawn >= 100 && (loaded * 2 < drawn || fruitful * 2 < loaded || accepted * 12 < inputs ||
                            ambiguous * 8 < accepted || uncounted * 5 > accepted ||
                            services.reparses_with_reuse * 5 < services.reparses || services.comments == 0 ||
                            workbench.edits < loaded || workbench.selections * 5 < loaded);
  }
};

std::optional<Options> read_options(std::span<char*> arguments) {
  Options options;
  const std::map<std::string_view, std::size_t*> flags{
      {"--seed", &options.seed}, {"--grammars", &options.grammars}, {"--differences", &options.differences}};
  for (; !arguments.empty(); arguments = arguments.subspan(2)) {
    if (arguments.size() < 2 || !flags.contains(arguments[0])) return std::nullopt;
    const std::string_view value = arguments[1];
    const auto [end, error] =
        std::from_chars(value.data(), value.data() + value.size(), *flags.at(arguments[0]));
    if (error != std::errc() || *end != '\0') return std::nullopt;
  }
  return options;
}

std::string show(std::size_t seed, const std::string& grammar, const std::string& input) {
  return fmt::format("--seed {} --grammars 1\n{}\ninput: \"{}\"\n", seed, grammar, escaped(input));
}

void test_grammar(std::size_t seed, Tally& tally) {
  Dice dice(seed);
  const DrawnGrammar drawn = draw_grammar(dice);
  const std::string text = drawn.sketch.text();
  ++tally.drawn;
  watch(show(seed, text, ""));
  std::optional<Comparison> comparison;
  try {
    comparison.emplace(text);
  } catch (const GrammarError&) {
    return;
  }
  ++tally.loaded;

  std::vector<std::string> valid;
  std::vector<std::string> invalid;
  for (const std::string& input : draw_inputs(comparison->grammar(), drawn.alphabet, dice)) {
    watch(show(seed, text, input));
    const Finding finding = comparison->compare(input);
    tally.add(finding.expected);
    if (!finding.expected.accepted) invalid.push_back(input);
    // The services parse many texts together, which takes long if each has a large forest.
    if (finding.expected.accepted &&
        (input.size() <= 3 || finding.expected.count.value_or("many").size() == 1))
      valid.push_back(input);
    if (finding.difference.empty()) continue;
    ++tally.differences;
    watch("a part of " + show(seed, text, input) + finding.difference);
    const Counterexample example = shrink({drawn.sketch, input, finding.difference});
    fmt::print("A difference, shrunk from {}{}\n", show(seed, example.grammar.text(), example.input),
               example.difference);
    std::fflush(stdout);
    return;
  }
  if (!valid.empty()) ++tally.fruitful;

  watch("the services of " + show(seed, text, ""));
  std::string fault = check_services(text, valid, invalid, dice, tally.services);
  if (fault.empty()) fault = check_substrings(dice, tally.substrings);
  valid.insert(valid.end(), invalid.begin(),
               invalid.begin() + static_cast<long>(std::min(invalid.size(), valid.size() + 4)));
  if (fault.empty()) fault = check_workbench(drawn, valid, dice, tally.workbench);
  if (fault.empty()) return;
  ++tally.differences;
  fmt::print("A difference, from {}  {}\n", show(seed, text, ""), fault);
  std::fflush(stdout);
}

bool run(const Options& options) {
  Tally tally;
  while (tally.drawn < options.grammars && tally.differences < options.differences) {
    test_grammar(options.seed + tally.drawn, tally);
  }
  fmt::print("grammars: {} drawn, {} loaded, {} accepted some input\n", tally.drawn, tally.loaded,
             tally.fruitful);
  fmt::print("inputs: {} tried, {} accepted; of those {} ambiguous, {} infinitely so, {} not counted\n",
             tally.inputs, tally.accepted, tally.ambiguous, tally.infinite, tally.uncounted);
  const ServiceCounts& services = tally.services;
  fmt::print("services: {} recoveries, {} true fragments, {} reparses of which {} reused text, {} comments\n",
             services.recoveries, services.fragments, services.reparses, services.reparses_with_reuse,
             services.comments);
  fmt::print("substrings without filters: {} taken, {} refused\n", tally.substrings.taken,
             tally.substrings.refused);
  fmt::print("workbench: {} edits, {} selections\n", tally.workbench.edits, tally.workbench.selections);
  fmt::print("differences: {}\n", tally.differences);
  if (tally.tests_too_little()) fmt::print("These shares are so low that the run tests too little.\n");
  return tally.differences == 0 && !tally.tests_too_little();
}

}  // namespace
}  // namespace coppice::differential

int main(int argc, char** argv) {
  const auto options = coppice::differential::read_options({argv + 1, argv + argc});
  if (!options) {
    fmt::print(stderr, "{}", coppice::differential::kUsage);
    return 2;
  }
  return coppice::differential::run(*options) ? 0 : 1;
}
