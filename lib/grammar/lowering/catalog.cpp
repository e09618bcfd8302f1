#include "grammar/lowering/catalog.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "notation/names.hpp"
#include "support/index.hpp"
#include "text/quote.hpp"

namespace coppice::internal {
namespace {

// A tree node has 16 bits for its type and for its field.
constexpr std::size_t kMaxNames = 65535;

}  // namespace

Catalog::Catalog(const Model& model, Lowered& grammar)
    : model_(model), grammar_(grammar), terms_(model, grammar.lexicon) {
  grammar_.vocabulary.types = {
      {"amb"}, {"reading"}, {"reference"}, {"pool"}, {model.rules[model.start].name}, {"ERROR", true}};
  grammar_.vocabulary.fields = {""};
  grammar_.tokens.emplace_back().display = "the end of the input";
  for (std::uint32_t i = 0; i < model.rules.size(); ++i) {
    const Rule& rule = model.rules[i];
    if (rule.kind == Rule::Kind::token && !is_hidden_name(rule.name)) {
      grammar_.lexicon.rules[terms_.rule(i)].comment_type = add_type({rule.name, true}, rule.place);
    }
    for (const Alternative& alternative : rule.alternatives) collect_label_filters(alternative.pattern);
    for (const Pattern& exclusion : rule.exclusions) collect_label_filters(exclusion);
  }
  for (const TreeRestriction& restriction : model.tree_restrictions) {
    grammar_.tree_restriction_messages.push_back(message(fmt::format(
        "{} may not directly follow {} ({})", name_of(restriction.second.rule, restriction.second.label),
        name_of(restriction.first.rule, restriction.first.label), where(restriction.place))));
  }
}

std::uint32_t Catalog::layout(std::uint32_t model_rule) {
  if (model_rule == kNone) return 0;
  const auto [found, added] = layouts_.try_emplace(model_rule, size32(grammar_.layouts));
  if (added) grammar_.layouts.push_back(terms_.rule(model_rule));
  return found->second;
}

std::uint32_t Catalog::token(const Pattern& leaf) {
  const bool is_set = leaf.kind == Pattern::Kind::set;
  const std::uint32_t rule = is_set ? terms_.set_rule(leaf) : terms_.rule(leaf.rule);
  const auto [found, added] = tokens_.try_emplace({rule, is_set ? leaf.text : ""}, size32(grammar_.tokens));
  if (added) {
    Token& token = grammar_.tokens.emplace_back();
    token.rule = rule;
    token.display = is_set ? printable(leaf.text) : name_of(leaf.rule, kNone);
    token.is_set = is_set;
    token.name = is_set ? leaf.text : model_.rules[leaf.rule].name;
    token.literal = !is_set && model_.rules[leaf.rule].kind == Rule::Kind::literal;
    token.keyword =
        token.literal && std::isalpha(static_cast<unsigned char>(model_.rules[leaf.rule].name[0])) != 0;
  }
  return found->second;
}

std::uint32_t Catalog::terminal(const Pattern& leaf, std::uint32_t layout) {
  const std::uint32_t token = this->token(leaf);
  const auto [found, added] = terminals_.try_emplace({token, layout}, size32(grammar_.terminals));
  if (!added) return found->second;
  Terminal terminal{token, layout};
  if (leaf.kind == Pattern::Kind::set) {
    terminal.type = add_type({leaf.text, true, false, layout}, leaf.place);
  } else {
    const Rule& rule = model_.rules[leaf.rule];
    const bool named = rule.kind == Rule::Kind::token && !is_hidden_name(rule.name);
    terminal.type = add_type({rule.name, true, named, layout}, leaf.place);
    Traits traits = adjacency_traits(leaf.rule, kNone);
    terminal.traits = intern(traits);
    traits.ends = {};
    terminal.spaced_traits = intern(traits);
  }
  const Token& described = grammar_.tokens[token];
  terminal.missing_type =
      missing_type(described.literal ? json_quoted(described.name) : described.name, leaf.place);
  return append(grammar_.terminals, terminal);
}

std::uint32_t Catalog::guard(Guard guard, const std::string& message) {
  const auto [found, added] = guards_.try_emplace(guard, size32(grammar_.guards));
  if (added) {
    guard.message = this->message(message);
    grammar_.guards.push_back(guard);
  }
  return found->second;
}

std::uint32_t Catalog::text_guard(const Pattern& guard) {
  return this->guard({.term = terms_.term(guard)}, fmt::format("the guard {} does not hold here ({})",
                                                               spelling(guard.place), where(guard.place)));
}

std::uint32_t Catalog::restriction_guard(std::uint32_t rule, const TextRestriction& restriction) {
  const Place place = restriction.successor.place;
  return guard({.term = terms_.not_ahead(terms_.term(restriction.successor))},
               fmt::format("{} may not be followed by {} ({})", name_of(rule, restriction.label),
                           spelling(place), where(place)));
}

std::uint32_t Catalog::column_guard(const Pattern& guard, std::uint32_t children_before) {
  if (guard.kind == Pattern::Kind::aligned) {
    return this->guard({Guard::Kind::aligned, kNone, children_before},
                       "this does not line up with its block");
  }
  if (guard.kind == Pattern::Kind::indented) {
    return this->guard({Guard::Kind::indented, kNone, children_before}, "this must be indented further");
  }
  return this->guard({Guard::Kind::outdented, kNone, children_before}, "this is indented too far");
}

std::uint32_t Catalog::node_type(std::uint32_t rule, std::uint32_t label) {
  const auto [found, added] = node_types_.try_emplace({rule, label}, size32(grammar_.vocabulary.types));
  if (added) add_type({name_of(rule, label)}, model_.rules[rule].place);
  return found->second;
}

std::uint32_t Catalog::missing_type(const std::string& what, Place place) {
  const auto [found, added] = missing_types_.try_emplace(what, size32(grammar_.vocabulary.types));
  if (added) add_type({.kind = "MISSING", .leaf = true, .missing = what}, place);
  return found->second;
}

std::uint32_t Catalog::add_type(NodeType type, Place place) {
  check_room(grammar_.vocabulary.types.size(), "kinds of node and leaf", place);
  return append(grammar_.vocabulary.types, std::move(type));
}

std::uint32_t Catalog::field(const Pattern& named) {
  const auto [found, added] = fields_.try_emplace(named.text, size32(grammar_.vocabulary.fields));
  if (added) {
    check_room(grammar_.vocabulary.fields.size(), "fields", named.place);
    grammar_.vocabulary.fields.push_back(named.text);
  }
  return found->second;
}

Catalog::LabelFilter Catalog::filter_of(const Pattern& name) const {
  LabelFilter filter{name.rule, {}, name.except};
  const std::vector<Label>& labels = model_.rules[name.rule].labels;
  for (std::uint32_t i = 0; i < labels.size(); ++i) {
    if (std::ranges::find(name.labels, labels[i].name, &Name::text) != name.labels.end())
      filter.labels.push_back(i);
  }
  return filter;
}

void Catalog::collect_label_filters(const Pattern& pattern) {
  for (const Pattern& child : pattern.children) collect_label_filters(child);
  if (pattern.kind != Pattern::Kind::name || pattern.labels.empty()) return;
  if (label_filters_.try_emplace(filter_of(pattern), size32(label_filters_)).second) {
    grammar_.label_filters.push_back({spelling(pattern.place)});
  }
}

std::uint32_t Catalog::label_filter(const Pattern& name) const {
  return name.labels.empty() ? kNone : label_filters_.at(filter_of(name));
}

Traits Catalog::adjacency_traits(std::uint32_t rule, std::uint32_t label) const {
  const auto covers = [&](TreeRestriction::Side side) {
    return side.rule == rule && (side.label == kNone || side.label == label);
  };
  Traits traits;
  for (std::uint32_t i = 0; i < model_.tree_restrictions.size(); ++i) {
    if (covers(model_.tree_restrictions[i].first)) traits.ends.insert(i);
    if (covers(model_.tree_restrictions[i].second)) traits.starts.insert(i);
  }
  return traits;
}

std::uint32_t Catalog::traits(std::uint32_t rule, std::uint32_t label, bool open_left, bool open_right) {
  Traits traits = adjacency_traits(rule, label);
  for (auto it = label_filters_.lower_bound({rule, {}, false});
       it != label_filters_.end() && it->first.rule == rule; ++it) {
    if (std::ranges::binary_search(it->first.labels, label) == it->first.except)
      traits.refused_by.insert(it->second);
  }
  const std::vector<Label>& labels = model_.rules[rule].labels;
  for (std::uint32_t parent = 0; (open_left || open_right) && parent < labels.size(); ++parent) {
    if (open_left && std::ranges::binary_search(labels[parent].forbidden_in_last, label))
      traits.left.insert(parent);
    if (open_right && std::ranges::binary_search(labels[parent].forbidden_in_first, label))
      traits.right.insert(parent);
  }
  return intern(traits);
}

std::uint32_t Catalog::intern(const Traits& traits) {
  const auto [found, added] = traits_.try_emplace(traits, size32(grammar_.traits));
  if (added) grammar_.traits.push_back(traits);
  return found->second;
}

std::uint32_t Catalog::exclusion_message(std::uint32_t rule) {
  return message(fmt::format("this is excluded from {} ({})", name_of(rule, kNone),
                             where(model_.rules[rule].exclusions.front().place)));
}

std::uint32_t Catalog::message(const std::string& text) {
  return append(grammar_.messages, text);
}

std::string Catalog::name_of(std::uint32_t rule, std::uint32_t label) const {
  const Rule& named = model_.rules[rule];
  if (named.kind == Rule::Kind::literal) return backquoted(named.name);
  return label == kNone ? named.name : named.name + "." + named.labels[label].name;
}

std::string Catalog::spelling(Place place) const {
  return backquoted(model_.files[place.file]->text().substr(place.start, place.end - place.start));
}

std::string Catalog::where(Place place) const {
  const Source& file = *model_.files[place.file];
  const std::string name = file.path().substr(file.path().find_last_of('/') + 1);
  return fmt::format("{}:{}", printable(name), file.position(place.start).line);
}

void Catalog::check_room(std::size_t used, const char* what, Place place) const {
  if (used < kMaxNames) return;
  throw GrammarError({model_.files[place.file]->diagnostic(
      Severity::error, place.start, place.end,
      fmt::format("a grammar may have at most {} {}", kMaxNames, what))});
}

}  // namespace coppice::internal
