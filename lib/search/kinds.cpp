#include "search/kinds.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "search/characters.hpp"
#include "support/index.hpp"

namespace coppice::internal {

const Token* literal_at(const Lowered& grammar, const Step& step) {
  if (step.kind != Step::Kind::terminal) return nullptr;
  const Token& token = grammar.tokens[grammar.terminals[step.id].token];
  return token.literal ? &token : nullptr;
}

Kinds::Kinds(const Lowered& grammar) : grammar_(grammar) {
  std::map<std::tuple<std::string_view, bool, bool>, std::uint32_t> first;
  for (const NodeType& type : grammar.vocabulary.types) {
    kinds_.push_back(
        kinds_.size() < kRootType
            ? size32(kinds_)
            : first.try_emplace({type.kind, type.leaf, type.named}, size32(kinds_)).first->second);
  }
  for (const Terminal& terminal : grammar.terminals) {
    const Token& token = grammar.tokens[terminal.token];
    if (!token.literal) continue;
    const std::uint32_t kind = kinds_[terminal.type];
    literals_.insert(kind);
    if (token.name == ",") comma_ = kind;
    if (token.name == ";") semicolon_ = kind;
    if (is_comma_or_semicolon(kind)) separators_.insert(kind);
  }
  for (const Production& production : grammar.productions) note_separator(production);
  find_lists();
  find_containers();
}

bool Kinds::is_layout(const FlatNode& leaf, std::string_view text) const {
  return !is_named(leaf.type) && is_blank(text.substr(leaf.start, leaf.end - leaf.start));
}

void Kinds::note_separator(const Production& production) {
  if (production.length < 3 || !grammar_.nonterminals[production.nonterminal].name.empty()) return;
  const Step& first = grammar_.child(production, 0);
  const Step& second = grammar_.child(production, 1);
  const Token* const token = literal_at(grammar_, second);
  const bool is_round = first.kind == Step::Kind::nonterminal && first.id == production.nonterminal;
  if (is_round && token != nullptr && !token->keyword &&
      token->name.find_first_of("([{<") == std::string::npos)
    separators_.insert(kinds_[grammar_.terminals[second.id].type]);
}

// A list is a nonterminal that repeats itself without making a node.
void Kinds::find_lists() {
  const std::size_t count = grammar_.nonterminals.size();
  std::vector<BitSet> visible(count);
  std::vector<std::vector<std::uint32_t>> users(count);
  std::vector<bool> repeats(count);
  for (const std::uint32_t at : grammar_.child_steps) {
    const Step& step = grammar_.steps[at];
    const Production& production = grammar_.productions[step.production];
    if (production.type != kNoNode || production.excludes) continue;
    if (step.kind == Step::Kind::nonterminal) {
      users[step.id].push_back(production.nonterminal);
      if (step.id == production.nonterminal) repeats[step.id] = true;
    } else if (const std::uint32_t kind = kinds_[grammar_.terminals[step.id].type]; is_separator(kind)) {
      visible[production.nonterminal].insert(kind);
    }
  }
  propagate(visible, users);
  for (std::size_t id = 0; id < count; ++id) {
    if (!repeats[id]) visible[id] = {};
    if (repeats[id]) visible[id].insert(kListMark);
  }
  propagate(visible, users);
  listed_.resize(kinds_.size());
  for (const std::uint32_t at : grammar_.child_steps) {
    const Step& step = grammar_.steps[at];
    const std::uint32_t type = grammar_.productions[step.production].type;
    if (type != kNoNode && step.kind == Step::Kind::nonterminal)
      listed_[kinds_[type]].insert_all(visible[step.id]);
  }
}

void Kinds::find_containers() {
  // What a symbol can come to, if hidden tokens do not count.
  struct Yield {
    bool nothing = false;
    bool one_item = false;
    bool operator==(const Yield&) const = default;
  };
  std::vector<Yield> yields(grammar_.nonterminals.size());
  const auto yield_of = [&](const Step& step) -> Yield {
    if (step.kind == Step::Kind::nonterminal) return yields[step.id];
    const Terminal& terminal = grammar_.terminals[step.id];
    const Token& token = grammar_.tokens[terminal.token];
    if (is_named(terminal.type)) return {.one_item = true};
    return {.nothing = token.literal ? is_blank(token.name) : !token.is_set};
  };
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (const Production& production : grammar_.productions) {
      if (production.excludes) continue;
      Yield body{.nothing = true};
      for (std::uint32_t i = 0; i < production.length; ++i) {
        const Yield child = yield_of(grammar_.child(production, i));
        body = {body.nothing && child.nothing,
                (body.one_item && child.nothing) || (body.nothing && child.one_item)};
      }
      if (production.type != kNoNode) {
        if (body.one_item) containers_.insert(kinds_[production.type]);
        body = {.one_item = true};
      }
      Yield& own = yields[production.nonterminal];
      body = {own.nothing || body.nothing, own.one_item || body.one_item};
      has_grown = std::exchange(own, body) != body || has_grown;
    }
  }
}

BitSet Kinds::follow_injections(std::uint32_t nonterminal, BitSet& kinds) const {
  BitSet seen;
  seen.insert(nonterminal);
  for (std::vector<std::uint32_t> pending{nonterminal}; !pending.empty();) {
    const std::uint32_t id = pending.back();
    pending.pop_back();
    for (const std::uint32_t index : grammar_.nonterminals[id].productions) {
      const Production& production = grammar_.productions[index];
      if (production.type != kNoNode) kinds.insert(kinds_[production.type]);
      if (production.type != kNoNode || production.length != 1 || production.excludes) continue;
      const Step& only = grammar_.child(production, 0);
      if (only.kind == Step::Kind::terminal) {
        kinds.insert(kinds_[grammar_.terminals[only.id].type]);
      } else if (only.label_filter != kNone) {
        add_filtered(only, kinds);
      } else if (!seen.contains(only.id)) {
        seen.insert(only.id);
        pending.push_back(only.id);
      }
    }
  }
  return seen;
}

// For an injection such as `Exp\comma`.
void Kinds::add_filtered(const Step& step, BitSet& kinds) const {
  for (const std::uint32_t index : grammar_.nonterminals[step.id].productions) {
    const Production& production = grammar_.productions[index];
    if (grammar_.traits[production.traits].refused_by.contains(step.label_filter) || production.excludes)
      continue;
    if (production.type != kNoNode) {
      kinds.insert(kinds_[production.type]);
    } else if (production.length == 1 && grammar_.child(production, 0).kind == Step::Kind::terminal) {
      kinds.insert(kinds_[grammar_.terminals[grammar_.child(production, 0).id].type]);
    }
  }
}

BitSet Kinds::of_rule(const std::string& name) const {
  BitSet kinds;
  for (std::uint32_t id = 0; id < grammar_.nonterminals.size(); ++id) {
    if (grammar_.nonterminals[id].name == name) follow_injections(id, kinds);
  }
  for (std::uint32_t type = kErrorType + 1; type < kinds_.size(); ++type) {
    if (grammar_.vocabulary.types[type].kind == name && !is_literal(kinds_[type])) kinds.insert(kinds_[type]);
  }
  return kinds;
}

void Kinds::list_children(const FlatTree& tree, std::string_view text, std::uint32_t parent,
                          std::vector<std::uint32_t>& out) const {
  const std::size_t first = out.size();
  const auto consider = [&](std::uint32_t index) {
    const FlatNode& node = tree.nodes[index];
    if (is_named(node.type) || (has_leaf(node) && !is_layout(node, text))) out.push_back(index);
  };
  if (tree.has_references) {
    std::vector<Child> children;
    ChildLister(tree).append({.index = parent}, children);
    for (const Child& child : children) consider(child.index);
  } else {
    for_each_sibling(tree, siblings_under(tree, parent), consider);
  }
  std::reverse(out.begin() + static_cast<std::ptrdiff_t>(first), out.end());
}

}  // namespace coppice::internal
