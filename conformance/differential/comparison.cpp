#include "differential/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <exception>
#include <map>
#include <utility>

#include "forest/count.hpp"
#include "forest/walker.hpp"
#include "notation/load.hpp"

namespace coppice::differential {
namespace {

using internal::Engine;
using internal::FastPaths;
using internal::WalkStep;
using reference::Tree;
using reference::Verdict;

// The reference lists derivations to apply preferences. Comparing trees costs ten times as much.
constexpr std::size_t kMostDerivations = 400;
constexpr std::size_t kMostTrees = 40;

constexpr std::pair<const char*, bool FastPaths::*> kFastPaths[] = {
    {"automata", &FastPaths::automata},
    {"vector_loops", &FastPaths::vector_loops},
    {"follow_chars", &FastPaths::follow_chars},
    {"guard_batches", &FastPaths::guard_batches},
    {"lookahead", &FastPaths::lookahead},
    {"whole_table", &FastPaths::whole_table},
    {"early_filters", &FastPaths::early_filters},
    {"sieves", &FastPaths::sieves},
    {"lr_stack", &FastPaths::lr_stack},
    {"default_reductions", &FastPaths::default_reductions},
    {"quick_reductions", &FastPaths::quick_reductions},
    {"probes", &FastPaths::probes},
    {"races", &FastPaths::races},
    {"flat_nodes", &FastPaths::flat_nodes},
    {"scan_memo", &FastPaths::scan_memo},
};
static_assert(std::size(kFastPaths) == sizeof(FastPaths), "every fast path must be listed");

std::vector<Tree> trees_of(const internal::FlatTree& flat, const internal::Vocabulary& vocabulary) {
  std::vector<Tree> trees;
  if (flat.nodes.empty()) return trees;
  internal::Choices choices(flat);
  do {
    internal::Walker walker(flat, vocabulary, {.anonymous_leaves = true, .choices = &choices});
    std::vector<Tree> open(1);
    for (WalkStep step; walker.next(step);) {
      if (step.kind != WalkStep::Kind::close) {
        const internal::NodeType& type = vocabulary.types.at(step.type);
        open.push_back({type.named ? type.kind : "",
                        vocabulary.fields.at(step.field),
                        step.kind == WalkStep::Kind::leaf,
                        step.span.start,
                        step.span.end,
                        {}});
      }
      if (step.kind == WalkStep::Kind::open) continue;
      open.at(open.size() - 2).children.push_back(std::move(open.back()));
      open.pop_back();
    }
    Tree& root = trees.emplace_back(std::move(open.front().children.at(0)));
    // The root of a forest is one node for all derivations, and covers the longest.
    if (flat.is_ambiguous() && !root.children.empty())
      root.end = std::min(root.end, root.children.back().end);
  } while (choices.advance() && trees.size() <= kMostTrees);
  return trees;
}

std::string lines_of(const std::vector<Tree>& trees, std::string_view text) {
  std::vector<std::string> lines;
  lines.reserve(trees.size());
  for (const Tree& tree : trees) lines.push_back("\n    " + to_sexp(tree, text, true));
  std::ranges::sort(lines);
  std::string all;
  for (const std::string& line : lines) all += line;
  return all;
}

bool compares_trees(const Verdict& expected) {
  return expected.trees && expected.trees->size() <= kMostTrees;
}

std::string describe(const Verdict& expected, std::string_view text) {
  if (!expected.count) return "accepted";
  return "count " + *expected.count + (compares_trees(expected) ? lines_of(*expected.trees, text) : "");
}

// In the same words, and in as much detail as the reference can give.
std::string describe(const Engine& engine, const internal::Source& source, const Verdict& expected) try {
  const internal::ParseOutcome outcome = engine.parse(source, {.verdict_only = true});
  if (outcome.stop) return "stopped at a limit";
  const bool accepted = !outcome.tree.nodes.empty();
  const std::string count = count_derivations(outcome.tree);
  if (accepted && outcome.tree.is_ambiguous() == (count == "1"))
    return "wrong `ambiguous` flag for count " + count;
  if (accepted && !expected.count) return "accepted";
  if (!compares_trees(expected) || count != expected.count) return "count " + count;
  return "count " + count + lines_of(trees_of(outcome.tree, engine.vocabulary()), source.text());
} catch (const std::exception& error) {
  return fmt::format("exception: {}", error.what());
}

}  // namespace

Comparison::Comparison(const std::string& grammar_text)
    : declarations_(internal::load_grammar_text("drawn.cop", grammar_text, {})),
      model_(build_model(declarations_, "")),
      grammar_(declarations_, "") {
  try {
    add_variants();
  } catch (const std::exception& error) {
    failure_ = fmt::format("  an engine cannot be built: {}\n", error.what());
  }
}

void Comparison::add_variants() {
  variants_.push_back({"default", std::make_unique<Engine>(model_, FastPaths{})});
  variants_.push_back({"plain", std::make_unique<Engine>(model_, FastPaths::none())});
  for (const auto& [name, member] : kFastPaths) {
    FastPaths paths;
    paths.*member = false;
    variants_.push_back({fmt::format("no {}", name), std::make_unique<Engine>(model_, paths)});
  }
  for (const Variant& variant : variants_) variant.engine->prepare();
  image_ = variants_.front().engine->image();
  variants_.push_back({"image", std::make_unique<Engine>(image_)});
}

Finding Comparison::compare(const std::string& input) const {
  Finding finding{{}, failure_};
  try {
    finding.expected = reference::parse(grammar_, input, kMostDerivations);
  } catch (const std::domain_error& error) {
    finding.difference = fmt::format("  the checks should refuse this grammar: {}\n", error.what());
  }
  if (!finding.difference.empty()) return finding;

  const std::string expected = describe(finding.expected, input);
  const internal::Source source("input", input);
  std::map<std::string, std::string> dissenters;  // by what they found
  for (const Variant& variant : variants_) {
    const std::string found = describe(*variant.engine, source, finding.expected);
    if (found != expected) dissenters[found] += (dissenters.contains(found) ? ", " : "") + variant.name;
  }
  if (dissenters.empty()) return finding;
  finding.difference = fmt::format("  reference: {}\n", expected);
  for (const auto& [found, names] : dissenters) finding.difference += fmt::format("  {}: {}\n", names, found);
  return finding;
}

}  // namespace coppice::differential
