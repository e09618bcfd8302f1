#include "differential/services.hpp"

#include <fmt/format.h>

#include <optional>
#include <set>

#include "differential/token_drawer.hpp"
#include "engine/engine.hpp"
#include "forest/print.hpp"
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

// The fields and kinds from the root down to the leaf that holds each byte. Empty for layout.
std::vector<std::string> paths_by_byte(const Engine& engine, const internal::FlatTree& tree,
                                       std::size_t size) {
  std::vector<std::string> paths(size);
  std::vector<std::pair<std::uint32_t, std::string>> pending{{root_index(tree), ""}};
  while (!pending.empty()) {
    const auto [index, path] = pending.back();
    pending.pop_back();
    const internal::FlatNode node = tree.nodes[index];
    const std::string own =
        fmt::format("{} {}:{}", path, node.field, kind_name(engine.vocabulary(), node.type));
    if (node.size == 0 && has_leaf(node)) std::fill_n(paths.begin() + node.start, node.end - node.start, own);
    for_each_sibling(tree, siblings_under(tree, index),
                     [&](std::uint32_t child) { pending.emplace_back(child, own); });
  }
  return paths;
}

// What chunks say without being joined is what the joined array says.
std::string check_chunks(const Engine& engine, const ParseOutcome& old, const ParseOutcome& again,
                         const internal::EditMap& edits, std::string_view text) {
  internal::PodVector<char> joined;
  append_text(again.chunks, 0, again.chunks.totals().bytes(), joined);
  if (!std::ranges::equal(joined, text)) return "the chunks hold another text";
  if (again.tree.has_references) return "";
  const auto& nodes = again.tree.nodes;
  std::string fault;
  for (std::uint32_t parent = 0; parent < nodes.size(); ++parent) {
    const internal::FlatNode alone = node_at(again.chunks, parent);
    if (alone.start != nodes[parent].start || alone.end != nodes[parent].end ||
        alone.size != nodes[parent].size)
      return fmt::format("node {} has another extent in its chunk", parent);
    for_each_sibling(again.tree, siblings_under(again.tree, parent), [&](std::uint32_t child) {
      if (parent_and_field(again.chunks, child) != std::pair(parent, nodes[child].field))
        fault = fmt::format("node {} has another parent or field in its chunk", child);
    });
  }
  if (!fault.empty() || old.tree.has_references) return fault;
  const auto spans = changed_spans(old.chunks, again.chunks, again.replaced, engine.vocabulary(), edits);
  const std::vector<std::string> before = paths_by_byte(engine, old.tree, edits.back().old_end);
  const std::vector<std::string> after = paths_by_byte(engine, again.tree, text.size());
  for (const internal::KeptText& kept : edits) {
    for (std::uint32_t at = kept.new_start; at < kept.new_end(); ++at) {
      const auto holds = [&](internal::TextSpan span) { return span.start <= at && at < span.end; };
      if (before[at - kept.shift()] != after[at] && std::ranges::none_of(spans, holds))
        return fmt::format("byte {} has moved in the tree, but lies in no changed range", at);
    }
  }
  return "";
}

// Short texts leave nothing to reuse, so this edits a list of them, with a checkpoint at every leaf.
std::string check_reparses(const Engine& engine, const std::vector<std::string>& valid,
                           const std::vector<std::string>& invalid, Dice& dice, ServiceCounts& counts) {
  constexpr internal::JobOptions kLimits{.checkpoint_spacing = 1};
  std::vector<std::string> phrases(kPhrasesInLongText);
  std::string text;
  for (std::string& phrase : phrases) text += (phrase = dice.pick(valid)) + ";";
  ParseOutcome old = engine.parse(Source("input", text), kLimits);
  for (std::size_t round = 0; round < kEdits && old.tree.nodes.size() < kMostNodes;
       ++round, ++counts.reparses) {
    std::string edited;
    internal::TextEdits edits{internal::EditMap(1), {}};
    internal::EditMap& map = edits.kept;
    for (std::string& phrase : phrases) {
      if (dice.percent(12) || (&phrase == &phrases.back() && map.size() == 1)) {
        const std::uint32_t resume = map.back().old_end + internal::size32(phrase);
        edited += phrase = dice.pick(invalid.empty() || dice.percent(85) ? valid : invalid);
        map.push_back({resume, resume, internal::size32(edited)});
        edits.inserted.push_back(phrase);
      } else {
        edited += phrase;
        map.back().old_end += internal::size32(phrase);
      }
      edited += ";";
      ++map.back().old_end;
    }
    const Source source("input", edited);
    if (old.chunks.size() == 0 && old.history.checkpoints.empty()) break;
    if (old.chunks.size() == 0) old.chunks = engine.cut(Source("input", text), old.tree, old.history);
    ParseOutcome again = engine.reparse("input", {old.chunks, old.history.automaton, edits}, kLimits);
    if (again.chunks.size() != 0) {
      again.tree = join_chunks(again.chunks, {0, again.chunks.size()}).tree;
      if (const std::string fault = check_chunks(engine, old, again, edits.kept, edited); !fault.empty())
        return fmt::format("from \"{}\" to \"{}\", {}", escaped(text), escaped(edited), fault);
    }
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
    old = std::move(again);
    text = edited;
  }
  return "";
}

std::string describe_comments(const internal::Model& model, internal::FastPaths paths,
                              const std::string& text, std::size_t& count) {
  const Engine engine(model, paths);
  const Source source("input", text);
  const ParseOutcome outcome = engine.parse(source);
  if (outcome.tree.nodes.empty()) return "no tree";
  std::string all;
  for (const internal::FlatNode& comment : engine.comments(source, outcome.tree)) {
    all += fmt::format("{} {}-{} ", engine.vocabulary().types[comment.type].kind, comment.start, comment.end);
    ++count;
  }
  return all;
}

// The grammar's tokens become the layout between the characters of any text.
std::string check_comments(const std::string& grammar, const internal::Model& model, const std::string& text,
                           Dice& dice, ServiceCounts& counts) {
  std::string pieces = dice.one_of({"\" \"", "[ a]", "\"a\"+"});
  for (const internal::Rule& rule : model.rules) {
    if (rule.kind != internal::Rule::Kind::token) continue;
    pieces += fmt::format(" | {}{}{}", dice.one_of({"", "", "", "\"b\"* ", "\"a\" "}), rule.name,
                          dice.one_of({"", "", "", "+", " \"a\""}));
  }
  const std::string noted =
      fmt::format("{}\nlayout Notes = {};\nNoted = using Notes (any*);", grammar, pieces);
  std::optional<internal::Model> noted_model;
  try {
    noted_model = model_of(noted, "Noted");
  } catch (const GrammarError&) {
    return "";  // a token may not ask for layout that holds it
  }
  std::size_t ignored = 0;
  const std::string found = describe_comments(*noted_model, {}, text, counts.comments);
  const std::string expected = describe_comments(*noted_model, internal::FastPaths::none(), text, ignored);
  if (found == expected) return "";
  return fmt::format("with the layout {}, \"{}\" has the comments\n{}\nand not\n{}", pieces, escaped(text),
                     found, expected);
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
  std::string joined;
  for (std::size_t i = 0; i < kSamples; ++i) joined += dice.pick(valid);
  if (std::string fault = check_comments(grammar, model, joined, dice, counts); !fault.empty()) return fault;
  const std::string list =
      fmt::format("{}\nPhrases = item:(first:{} \";\")*;", grammar, model.rules[model.start].name);
  const std::string nested =
      fmt::format("{}\nPhrases = ({} \";\" rest:Phrases)?;", grammar, model.rules[model.start].name);
  const Engine list_engine(model_of(dice.percent(50) ? list : nested, "Phrases"), {});
  if (dice.percent(50)) list_engine.prepare();
  return check_reparses(list_engine, valid, invalid, dice, counts);
}

}  // namespace coppice::differential
