#include "differential/services.hpp"

#include <fmt/format.h>

#include <set>

#include "differential/token_drawer.hpp"
#include "forest/print.hpp"
#include "glr/engine.hpp"
#include "notation/load.hpp"
#include "support/index.hpp"
#include "text/utf8.hpp"

namespace coppice::differential {
namespace {

using internal::Engine;
using internal::ParseOutcome;
using internal::Source;
using internal::WalkStep;

constexpr std::size_t kSamples = 6;
constexpr std::size_t kPhrasesInLongText = 12;
constexpr std::size_t kEdits = 12;
constexpr std::size_t kShownBytes = 200;
constexpr std::size_t kMostNodes = 1500;  // a larger forest only makes the test slow

internal::Model model_of(const std::string& grammar, const std::string& start = "") {
  return build_model(internal::load_grammar_text("drawn.cop", grammar, {}), start);
}

std::vector<WalkStep> first_derivation(const Engine& engine, const internal::FlatTree& tree) {
  internal::Choices choices(tree);
  internal::Walker walker(tree, engine.vocabulary(), {.anonymous_leaves = true, .choices = &choices});
  std::vector<WalkStep> steps;
  for (WalkStep step; walker.next(step);) steps.push_back(step);
  return steps;
}

std::string check_recovery(const Engine& engine, const std::string& text) {
  const ParseOutcome outcome = engine.parse(Source("input", text));
  if (outcome.errors.empty() || outcome.tree.nodes.empty()) return "recovery leaves no error or no tree";
  std::uint32_t cursor = 0;
  std::vector<std::uint32_t> ends{internal::size32(text)};
  for (const WalkStep& step : first_derivation(engine, outcome.tree)) {
    if (step.kind == WalkStep::Kind::close) {
      ends.pop_back();
      continue;
    }
    if (step.span.start < cursor || step.span.end > ends.back())
      return "the spans of the recovered tree do not nest";
    if (step.kind == WalkStep::Kind::open) ends.push_back(step.span.end);
    cursor = step.kind == WalkStep::Kind::open ? step.span.start : step.span.end;
  }
  return "";
}

std::string check_fragments(const Engine& engine, const std::string& text, Dice& dice,
                            ServiceCounts& counts) {
  std::vector<std::uint32_t> between{0, internal::size32(text)};
  for (const WalkStep& step : first_derivation(engine, engine.parse(Source("input", text)).tree)) {
    if (step.kind == WalkStep::Kind::leaf) between.insert(between.end(), {step.span.start, step.span.end});
  }
  std::vector<std::uint32_t> anywhere{internal::size32(text)};
  for (std::uint32_t at = 0; at < text.size(); at += internal::decode_char(&text[at]).length)
    anywhere.push_back(at);
  for (std::size_t i = 0; i < kSamples; ++i, ++counts.fragments) {
    const std::vector<std::uint32_t>& cuts = i % 2 == 0 ? between : anywhere;
    const auto [start, end] = std::minmax({dice.pick(cuts), dice.pick(cuts)});
    const Source fragment("fragment", text.substr(start, end - start));
    if (engine.fragment(fragment, &cuts == &anywhere, 2).error) {
      return fmt::format("the fragment \"{}\" is refused{}", escaped(std::string(fragment.text())),
                         &cuts == &anywhere ? " anywhere" : "");
    }
  }
  return "";
}

std::string describe_outcome(const Engine& engine, const ParseOutcome& outcome, std::string_view text) {
  std::string all = fmt::format("ambiguous: {} ", outcome.tree.is_ambiguous());
  for (const Diagnostic& error : outcome.errors) all += fmt::format("{}: {}\n", error.start, error.message);
  internal::OutputBuffer out([&](std::string_view piece) {
    all += piece;
    return true;
  });
  if (!outcome.tree.nodes.empty())
    print_json({outcome.tree, engine.vocabulary(), text}, {.anonymous_leaves = true}, out);
  out.flush();
  return all;
}

// Short texts leave nothing to reuse, so this edits a list of them, with a checkpoint at every leaf.
std::string check_reparses(const Engine& engine, const std::vector<std::string>& valid,
                           const std::vector<std::string>& invalid, Dice& dice, ServiceCounts& counts) {
  constexpr internal::JobOptions kLimits{.checkpoint_spacing = 1};
  std::vector<std::string> phrases(kPhrasesInLongText);
  std::string text;
  for (std::string& phrase : phrases) text += (phrase = dice.pick(valid)) + ";";
  ParseOutcome old = engine.parse(Source("input", text), kLimits);
  internal::PodVector<internal::FlatNode> spare_nodes;
  for (std::size_t round = 0; round < kEdits && old.tree.nodes.size() < kMostNodes;
       ++round, ++counts.reparses) {
    std::string edited;
    internal::EditMap map(1);
    for (std::string& phrase : phrases) {
      if (dice.percent(12)) {
        const std::uint32_t resume = map.back().old_end + internal::size32(phrase);
        edited += phrase = dice.pick(invalid.empty() || dice.percent(85) ? valid : invalid);
        map.push_back({resume, resume, internal::size32(edited)});
      } else {
        edited += phrase;
        map.back().old_end += internal::size32(phrase);
      }
      edited += ";";
      ++map.back().old_end;
    }
    const Source source("input", edited);
    const internal::EarlierParse earlier{old.tree, old.history, text, map, &spare_nodes};
    ParseOutcome again = engine.parse(source, kLimits, &earlier);
    const std::string found = describe_outcome(engine, again, edited);
    const std::string expected = describe_outcome(engine, engine.parse(source), edited);
    if (found != expected) {
      const auto same = static_cast<std::size_t>(std::ranges::mismatch(found, expected).in1 - found.begin());
      const std::size_t from = same - std::min(same, kShownBytes / 2);
      return fmt::format("a list of phrases reparses wrongly from \"{}\" to \"{}\"\n{}\nand not\n{}",
                         escaped(text), escaped(edited), found.substr(from, kShownBytes),
                         expected.substr(from, kShownBytes));
    }
    counts.reparses_with_reuse += again.reused_bytes > 0 ? 1 : 0;
    spare_nodes = std::move(old.tree.nodes);
    spare_nodes.resize(old.errors.empty() ? again.same_nodes : 0);
    old = std::move(again);
    text = edited;
  }
  return "";
}

}  // namespace

std::string check_services(const std::string& grammar, const std::vector<std::string>& valid,
                           const std::vector<std::string>& invalid, Dice& dice, ServiceCounts& counts) {
  const internal::Model model = model_of(grammar);
  const Engine engine(model, {});
  if (dice.percent(50)) engine.prepare();
  for (std::size_t i = 0; i < kSamples && !invalid.empty(); ++i, ++counts.recoveries) {
    const std::string text = dice.pick(invalid);
    if (const std::string fault = check_recovery(engine, text); !fault.empty())
      return fmt::format("on \"{}\", {}", escaped(text), fault);
  }
  if (valid.empty()) return "";
  for (std::size_t i = 0; i < kSamples; ++i) {
    const std::string& text = valid[valid.size() - 1 - dice.below(valid.size() / 2 + 1)];
    if (const std::string fault = check_fragments(engine, text, dice, counts); !fault.empty())
      return fmt::format("of \"{}\", {}", escaped(text), fault);
  }
  const std::string list =
      fmt::format("{}\nPhrases = item:(first:{} \";\")*;", grammar, model.rules[model.start].name);
  const Engine list_engine(model_of(dice.percent(50) ? list
                                                     : fmt::format("{}\nPhrases = ({} \";\" rest:Phrases)?;",
                                                                   grammar, model.rules[model.start].name),
                                    "Phrases"),
                           {});
  if (dice.percent(50)) list_engine.prepare();
  return check_reparses(list_engine, valid, invalid, dice, counts);
}

}  // namespace coppice::differential
