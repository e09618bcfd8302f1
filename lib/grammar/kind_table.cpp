#include "grammar/kind_table.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>

#include "notation/findings.hpp"
#include "text/quote.hpp"

namespace coppice::internal {
namespace {

enum class Group : std::uint8_t { own_named, built_in, anonymous };

// `Exp` of `Exp.call`.
std::string_view rule_of(const Kind& kind) {
  return kind.is_leaf ? kind.name : kind.name.substr(0, kind.name.find('.'));
}

// By nonterminal, the fields of the outermost nodes of its phrases, with 0 if one may have none.
std::vector<BitSet> outermost_fields(const Lowered& grammar) {
  std::vector<BitSet> unnamed(grammar.nonterminals.size());
  std::vector<std::vector<std::uint32_t>> passed_as_is(unnamed.size());
  std::vector<std::vector<std::uint32_t>> passed(unnamed.size());
  std::vector<const Step*> naming;
  for (const Production& production : grammar.productions) {
    if (production.type != kNoNode) unnamed[production.nonterminal].insert(0);
    for (std::uint32_t i = 0; production.type == kNoNode && !production.excludes && i < production.length;
         ++i) {
      const Step& child = grammar.child(production, i);
      if (child.field != 0) naming.push_back(&child);
      if (child.kind == Step::Kind::nonterminal) passed[child.id].push_back(production.nonterminal);
      if (child.field != 0) continue;
      if (child.kind == Step::Kind::terminal) unnamed[production.nonterminal].insert(0);
      if (child.kind == Step::Kind::nonterminal) passed_as_is[child.id].push_back(production.nonterminal);
    }
  }
  propagate(unnamed, passed_as_is);
  std::vector<BitSet> fields(unnamed.size());
  for (const Step* const child : naming) {
    if (child->kind == Step::Kind::terminal || !unnamed[child->id].empty())
      fields[grammar.productions[child->production].nonterminal].insert(child->field);
  }
  propagate(fields, passed);
  for (std::size_t id = 0; id < fields.size(); ++id) fields[id].insert_all(unnamed[id]);
  return fields;
}

}  // namespace

KindTable::KindTable(const Lowered& grammar) : grammar_(grammar), makers_(grammar.vocabulary.types.size()) {
  number_kinds();
  find_fields();
  for (const Production& production : grammar.productions) {
    if (production.type > kErrorType) makers_[production.type] = &production;
  }
  for (const Production& production : grammar.productions) {
    const Production*& maker = makers_[production.type];
    if (maker != nullptr &&
        (maker->place.file != production.place.file || maker->place.start != production.place.start))
      maker = nullptr;
  }
}

void KindTable::number_kinds() {
  const std::vector<NodeType>& types = grammar_.vocabulary.types;
  const auto key_of = [&](std::size_t id) {
    const NodeType& type = types[id < kRootType ? kAmbiguityType : id];
    const bool is_built_in = id < kRootType || id == kErrorType || !type.missing.empty();
    return std::pair(is_built_in ? Group::built_in : (type.named ? Group::own_named : Group::anonymous),
                     std::string_view(type.kind));
  };
  std::map<std::pair<Group, std::string_view>, KindId> ids;
  for (std::size_t type = 0; type < types.size(); ++type) ids[key_of(type)];
  for (auto& [key, id] : ids) {
    id = static_cast<KindId>(kinds_.size());
    kinds_.push_back({key.second, key.first != Group::anonymous});
    own_named_ += key.first == Group::own_named ? 1 : 0;
  }
  for (std::size_t type = 0; type < types.size(); ++type) {
    by_type_.push_back({ids[key_of(type)], types[type].named, types[type].leaf});
    kinds_[by_type_.back().kind].is_leaf |= types[type].leaf;
    named_.push_back(types[type].named ? 1 : 0);
  }
}

void KindTable::find_fields() {
  const std::vector<BitSet> outermost = outermost_fields(grammar_);
  std::vector<BitSet> fields(kinds_.size());
  for (const std::uint32_t at : grammar_.child_steps) {
    const Step& child = grammar_.steps[at];
    const std::uint32_t type = grammar_.productions[child.production].type;
    if (type == kNoNode) continue;
    BitSet& own = fields[by_type_[type].kind];
    if (child.kind == Step::Kind::nonterminal) own.insert_all(outermost[child.id]);
    if (child.kind == Step::Kind::terminal || outermost[child.id].contains(0)) own.insert(child.field);
  }
  for (std::size_t kind = 0; kind < kinds_.size(); ++kind) {
    fields[kind].for_each([&](std::uint32_t field) {
      if (field != 0) kinds_[kind].fields.push_back(static_cast<FieldId>(field));
    });
  }
}

KindId KindTable::kind_id(std::string_view name) const {
  if (const auto found = std::ranges::find(kinds_, name, &Kind::name); found != kinds_.end())
    return static_cast<KindId>(found - kinds_.begin());
  std::vector<std::string_view> near;
  for (const Kind& kind : kinds_) {
    if (!kind.is_named) continue;
    if (rule_of(kind) == name)
      throw std::invalid_argument(backquoted(name) + " is a rule, with kinds such as " +
                                  backquoted(kind.name));
    near.insert(near.end(), {kind.name, rule_of(kind)});
  }
  if (!name.empty() &&
      std::ranges::find(grammar_.nonterminals, name, &Nonterminal::name) != grammar_.nonterminals.end())
    throw std::invalid_argument("the rule " + backquoted(name) +
                                " makes no node of its own; name the kinds in it");
  throw std::invalid_argument("the grammar has no kind " + backquoted(name) + did_you_mean(name, near));
}

FieldId KindTable::field_id(std::string_view name) const {
  const std::vector<std::string>& fields = grammar_.vocabulary.fields;
  if (const auto found = std::find(fields.begin() + 1, fields.end(), name); found != fields.end())
    return static_cast<FieldId>(found - fields.begin());
  throw std::invalid_argument("the grammar has no field " + backquoted(name) +
                              did_you_mean(name, {fields.begin() + 1, fields.end()}));
}

void KindTable::mark(std::string_view name, bool with_anonymous, std::vector<std::uint8_t>& types) const {
  const auto mark_if = [&](auto is_meant) {
    bool is_any = false;
    for (std::size_t type = 0; type < by_type_.size(); ++type) {
      if (!is_meant(kinds_[by_type_[type].kind])) continue;
      types[type] = 1;
      is_any = true;
    }
    return is_any;
  };
  const std::string_view rule = name.ends_with(".*") ? name.substr(0, name.size() - 2) : name;
  const bool is_named = mark_if([&](const Kind& kind) { return kind.is_named && kind.name == name; }) ||
                        mark_if([&](const Kind& kind) { return kind.is_named && rule_of(kind) == rule; });
  if (is_named && !with_anonymous) return;
  if (!mark_if([&](const Kind& kind) { return kind.name == name; }) && !is_named)
    static_cast<void>(kind_id(rule));
}

}  // namespace coppice::internal
