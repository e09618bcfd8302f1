#include "search/kinds.hpp"

#include <algorithm>
#include <tuple>

#include "support/index.hpp"

namespace coppice::internal {

bool is_blank(std::string_view text) {
  return text.find_first_not_of(" \t\r\n\f\v") == std::string_view::npos;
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
    if (grammar.tokens[terminal.token].literal) literals_.insert(kinds_[terminal.type]);
  }
  for (const Production& production : grammar.productions) {
    note_separators(production);
    note_brackets(production);
  }
}

const Token* Kinds::literal_at(const Step& step) const {
  if (step.kind != Step::Kind::terminal) return nullptr;
  const Token& token = grammar_.tokens[grammar_.terminals[step.id].token];
  return token.literal && !token.keyword ? &token : nullptr;
}

void Kinds::note_separators(const Production& production) {
  if (production.length < 2 || !grammar_.nonterminals[production.nonterminal].name.empty()) return;
  const Step& first = grammar_.child(production, 0);
  const Step& second = grammar_.child(production, 1);
  const Token* const token = literal_at(second);
  const bool is_round = first.kind == Step::Kind::nonterminal && first.id == production.nonterminal;
  if (is_round && token != nullptr && (token->name == ";" || production.length > 2) &&
      token->name.find_first_of("([{<") == std::string::npos) {
    separators_.insert(kinds_[grammar_.terminals[second.id].type]);
  }
}

// Parentheses around a rule that give a phrase of that rule again, or other marks if the alternative says
// that it only groups.
void Kinds::note_brackets(const Production& production) {
  if (production.length != 3 || production.excludes) return;
  const Token* const open = literal_at(grammar_.child(production, 0));
  const Token* const close = literal_at(grammar_.child(production, 2));
  const Step& inside = grammar_.child(production, 1);
  if (open == nullptr || close == nullptr || inside.kind != Step::Kind::nonterminal) return;
  const std::string_view kind = production.type == kNoNode ? std::string_view("group")
                                                           : grammar_.vocabulary.types[production.type].kind;
  const bool groups = std::ranges::any_of(std::array{"roup", "aren", "racket"}, [&](const char* word) {
    return kind.find(word) != std::string_view::npos;
  });
  if (!groups && (open->name != "(" || close->name != ")")) return;

  // Under `using`, the rule inside is another copy.
  BitSet kinds;
  const std::vector<std::uint32_t> reached = follow_injections(inside.id, kinds).members();
  const std::string& own = grammar_.nonterminals[production.nonterminal].name;
  if (std::ranges::none_of(reached, [&](std::uint32_t id) { return grammar_.nonterminals[id].name == own; }))
    return;
  const auto known = std::ranges::find(brackets_, open->name, &Brackets::open);
  if (known != brackets_.end()) {
    known->kinds.insert_all(kinds);
  } else {
    brackets_.insert(open->name == "(" ? brackets_.begin() : brackets_.end(),
                     {open->name, close->name, kinds});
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

std::vector<std::string> Kinds::separators() const {
  std::vector<std::string> texts;
  separators_.for_each([&](std::uint32_t kind) { texts.push_back(grammar_.vocabulary.types[kind].kind); });
  return texts;
}

void Kinds::list_children(const FlatTree& tree, std::string_view text, std::uint32_t parent,
                          std::vector<std::uint32_t>& out) const {
  const std::size_t first = out.size();
  bool has_item = false;  // after this child
  const auto consider = [&](std::uint32_t index) {
    const FlatNode& node = tree.nodes[index];
    const std::uint32_t kind = kinds_[node.type];
    has_item = has_item || is_named(kind);
    if (is_named(kind) ||
        ((has_item || !is_separator(kind)) && !is_blank(text.substr(node.start, node.end - node.start))))
      out.push_back(index);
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
