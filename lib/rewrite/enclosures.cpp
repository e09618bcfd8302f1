#include "rewrite/enclosures.hpp"

#include <algorithm>
#include <cctype>
#include <initializer_list>

#include "search/characters.hpp"

namespace coppice::internal {
namespace {

// The label, or else the name, in lower case and without underscores.
std::string plain_name(std::string_view kind) {
  std::string name;
  for (const char c : kind.substr(kind.find_last_of(".:") + 1)) {
    if (c != '_') name += static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  }
  return name;
}

bool mentions(std::string_view name, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(
      words, [&](std::string_view word) { return name.find(word) != std::string_view::npos; });
}

class EnclosureFinder {
 public:
  explicit EnclosureFinder(const Kinds& kinds) : kinds_(kinds), grammar_(kinds.grammar()) {}

  std::vector<Enclosure> run() {
    for (const Production& production : grammar_.productions) {
      if (production.excludes || grammar_.nonterminals[production.nonterminal].name.empty()) continue;
      if (production.length == 1) note_empty_statement(production);
      if (production.length == 3) note_pair(production);
    }
    std::ranges::stable_sort(found_, {},
                             [](const Enclosure& it) { return std::pair(it.role, it.open != "("); });
    return std::move(found_);
  }

 private:
  [[nodiscard]] std::string name_of(const Production& production) const {
    return production.type == kNoNode ? "group" : plain_name(kinds_.name(production.type));
  }

  void note(Enclosure::Role role, const Production& production, const std::string& open,
            const std::string& close, const BitSet& holds) {
    // One spelling of a block is enough.
    auto known = std::ranges::find_if(found_, [&](const Enclosure& it) {
      return it.role == role && (it.open == open || (production.type != kNoNode &&
                                                     it.kinds.contains(kinds_.of(production.type))));
    });
    if (known == found_.end()) known = found_.insert(known, {role, open, close});
    if (production.type != kNoNode) known->kinds.insert(kinds_.of(production.type));
    known->holds.insert_all(holds);
  }

  void note_empty_statement(const Production& production) {
    const Token* const word = literal_at(grammar_, grammar_.child(production, 0));
    const std::string name = name_of(production);
    if (word == nullptr || production.type == kNoNode ||
        !(word->name == ";" || name == "pass" || name == "skip" || name == "nop" || name == "noop"))
      return;
    note(Enclosure::Role::empty_statement, production, word->name, "",
         kinds_.of_rule(grammar_.nonterminals[production.nonterminal].name));
  }

  // Through injections, and through nodes that can consist of one child, as in a ladder of rules. Adds the
  // kinds, and gives the nonterminals on the way.
  BitSet follow_lone_children(std::uint32_t nonterminal, BitSet& kinds) const {
    BitSet seen;
    for (std::vector<std::uint32_t> pending{nonterminal}; !pending.empty();) {
      const std::uint32_t next = pending.back();
      pending.pop_back();
      if (seen.contains(next)) continue;
      const BitSet reached = kinds_.follow_injections(next, kinds).without(seen);
      seen.insert_all(reached);
      for (const std::uint32_t id : reached.members()) {
        for (const std::uint32_t index : grammar_.nonterminals[id].productions) {
          const Production& production = grammar_.productions[index];
          if (production.type != kNoNode && production.length == 1 &&
              grammar_.child(production, 0).kind == Step::Kind::nonterminal)
            pending.push_back(grammar_.child(production, 0).id);
        }
      }
    }
    return seen;
  }

  void note_pair(const Production& production) {
    const Token* const open = literal_at(grammar_, grammar_.child(production, 0));
    const Token* const close = literal_at(grammar_, grammar_.child(production, 2));
    const Step& inside = grammar_.child(production, 1);
    if (open == nullptr || close == nullptr || inside.kind != Step::Kind::nonterminal) return;
    const std::string name = name_of(production);
    const bool says_group = mentions(name, {"group", "paren", "bracket"});

    // Under `using`, the rule inside is another copy.
    BitSet holds;
    const std::string& own = grammar_.nonterminals[production.nonterminal].name;
    const bool holds_own_rule =
        std::ranges::any_of(follow_lone_children(inside.id, holds).members(),
                            [&](std::uint32_t id) { return grammar_.nonterminals[id].name == own; });
    const bool is_list = grammar_.nonterminals[inside.id].name.empty();
    const bool is_round = open->name == "(" && close->name == ")";
    if (!open->keyword && (is_list ? is_round && says_group : says_group || (is_round && holds_own_rule))) {
      if (production.type != kNoNode || (holds_own_rule && !is_list))
        note(Enclosure::Role::brackets, production, open->name, close->name, is_list ? BitSet() : holds);
    } else if (production.type != kNoNode &&
               (open->name == "{" || name == "do" || mentions(name, {"block", "compound", "begin", "seq"}) ||
                plain_name(open->name) == "begin")) {
      note_block(production, *open, *close);
    }
  }

  // It holds a list without commas, of which it can itself be an item.
  void note_block(const Production& production, const Token& open, const Token& close) {
    BitSet holds;
    BitSet seen;
    const std::uint32_t inside = grammar_.child(production, 1).id;
    const std::uint32_t kind = kinds_.of(production.type);
    for (std::vector<std::uint32_t> pending{inside}; !pending.empty();) {
      const std::uint32_t id = pending.back();
      pending.pop_back();
      for (const std::uint32_t index : grammar_.nonterminals[id].productions) {
        const Production& part = grammar_.productions[index];
        if (part.type != kNoNode) holds.insert(kinds_.of(part.type));
        if (part.type != kNoNode && (id != inside || !kinds_.is_container(kinds_.of(part.type)))) continue;
        for (std::uint32_t i = 0; i < part.length; ++i) {
          const Step& step = grammar_.child(part, i);
          if (const Token* const literal = literal_at(grammar_, step);
              literal != nullptr && literal->name == ",")
            return;
          if (step.kind != Step::Kind::nonterminal || seen.contains(step.id)) continue;
          seen.insert(step.id);
          pending.push_back(step.id);
        }
      }
    }
    if (holds.contains(kind)) note(Enclosure::Role::block, production, open.name, close.name, holds);
  }

  const Kinds& kinds_;
  const Lowered& grammar_;
  std::vector<Enclosure> found_;
};

}  // namespace

std::vector<Enclosure> find_enclosures(const Kinds& kinds) {
  return EnclosureFinder(kinds).run();
}

bool are_namesakes(const Kinds& kinds, std::uint32_t a, std::uint32_t b) {
  const std::string first = plain_name(kinds.name(a));
  const std::string second = plain_name(kinds.name(b));
  return first.ends_with(second) || second.ends_with(first);
}

}  // namespace coppice::internal
