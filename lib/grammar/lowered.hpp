// A grammar as plain productions over terminals, with its filters as data.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "grammar/lexicon.hpp"
#include "grammar/vocabulary.hpp"
#include "support/bit_set.hpp"

namespace coppice::internal {

// What a leaf can be, whatever layout follows it. Look-ahead is in tokens.
struct Token {
  std::uint32_t rule = kNone;  // in the lexicon
  std::string name;            // a literal's text or a set's spelling
  std::string display;         // for messages
  bool is_set = false;
  bool literal = false;
  bool keyword = false;
  BitSet next_chars;  // the ASCII characters that can come right after it in some valid input
  void transfer(auto& archive) { archive(rule, name, display, is_set, literal, keyword, next_chars); }
};
inline constexpr std::uint32_t kEndToken = 0;

// A token and the layout that it owns.
struct Terminal {
  std::uint32_t token = 0;
  std::uint32_t layout = 0;
  std::uint32_t type = 0;
  std::uint32_t missing_type = 0;
  std::uint32_t traits = 0;         // when no layout follows
  std::uint32_t spaced_traits = 0;  // when some does, so that it touches nothing
};

// All that a filter can ask about a phrase, beside its rule and its stretch of text.
struct Traits {
  BitSet refused_by;  // label filters that do not take its alternative
  BitSet left;        // labels whose last child may not have this left edge
  BitSet right;       // labels whose first child may not have this right edge
  BitSet starts;      // tree restrictions whose second side begins where this phrase does
  BitSet ends;        // tree restrictions whose first side ends where this phrase does
  friend auto operator<=>(const Traits&, const Traits&) = default;
  void transfer(auto& archive) { archive(refused_by, left, right, starts, ends); }
};

struct Guard {
  enum class Kind : std::uint32_t { text, aligned, indented, outdented };
  Kind kind = Kind::text;
  std::uint32_t term = kNone;  // for text: a term that consumes nothing
  // A column guard stands at most one child into its production, which begins where the alternative did.
  std::uint32_t children_before = 0;
  std::uint32_t message = 0;  // says what failed
  friend auto operator<=>(const Guard&, const Guard&) = default;
};

// One place in a production. Its index is also the LR item with the dot before it.
struct Step {
  enum class Kind : std::uint8_t { terminal, nonterminal, guard, end };
  Kind kind = Kind::end;
  bool on_left_edge = false;  // the phrase takes over this child's left edge
  bool on_right_edge = false;
  std::uint8_t unused = 0;
  std::uint32_t id = 0;
  std::uint32_t field = 0;
  std::uint32_t label_filter = kNone;
  std::uint32_t first_child_of = kNone;  // the label whose priorities bind this child
  std::uint32_t last_child_of = kNone;
  std::uint32_t production = 0;
  std::uint32_t dead_ends = 0;  // in Lowered::dead_ends

  [[nodiscard]] bool is_child() const { return kind == Kind::terminal || kind == Kind::nonterminal; }
  [[nodiscard]] bool is_filtered() const { return on_left_edge || on_right_edge || label_filter != kNone; }
  friend auto operator<=>(const Step&, const Step&) = default;
};

inline constexpr std::uint32_t kNoNode = 0;  // as a production's node type

struct Production {
  std::uint32_t nonterminal = 0;
  std::uint32_t first_step = 0;
  std::uint32_t first_child = 0;  // in Lowered::child_steps
  std::uint32_t length = 0;       // children
  std::uint32_t type = kNoNode;
  std::uint32_t traits = 0;  // what it adds to those of its children
  std::uint32_t label = kNone;
  Place place{};  // of its alternative, unless it is a helper's
  std::int16_t rank = 0;
  bool excludes = false;    // it derives what its nonterminal may not
  std::uint8_t unused = 0;  // so that an image has no stray bytes
};
inline constexpr std::uint32_t kRootProduction = 0;

// A rule under one layout, or a helper for a list or part of an alternative.
struct Nonterminal {
  std::string name;          // empty for a helper
  std::uint32_t layout = 0;  // that a rule was reached under
  std::vector<std::uint32_t> productions;
  std::uint32_t exclusion_order = kNone;  // kNone without exclusions
  std::uint32_t exclusion_message = 0;
  std::uint32_t missing_type = 0;  // unless it is a helper
  bool is_one_node = false;        // each phrase gives one outermost node, which has no field yet
  bool nullable = false;           // if all guards hold
  bool is_on_cycle = false;        // it may derive itself over the same text
  BitSet first;                    // tokens
  BitSet starts{};                 // the tree restrictions that the traits of its phrases may name
  BitSet ends{};
  void transfer(auto& archive) {
    archive(name, layout, productions, exclusion_order, exclusion_message, missing_type, is_one_node,
            nullable, is_on_cycle, first, starts, ends);
  }
};

// The alternatives of a rule that `Exp.call` or `Exp\comma` takes.
struct LabelFilter {
  std::string name;
  BitSet first{};  // tokens
  void transfer(auto& archive) { archive(name, first); }
};

// A production from some step on.
struct Rest {
  BitSet first;  // tokens
  bool nullable = false;
  BitSet refused;  // if it is empty, its guards let none of these tokens follow
};

struct ModuleInfo {
  std::string path;
  std::vector<std::uint32_t> imports;

  void transfer(auto& archive) { archive(path, imports); }
};

struct Lowered {
  std::vector<ModuleInfo> modules;  // by Place::file
  Lexicon lexicon;
  Vocabulary vocabulary;
  std::vector<Token> tokens;
  std::vector<Terminal> terminals;
  std::vector<std::uint32_t> layouts{kNone};  // lexicon rules; layout 0 skips nothing
  std::uint32_t first_layout = 0;
  std::vector<Guard> guards;
  std::vector<BitSet> refused_tokens;  // by guard: before these it surely fails
  std::vector<BitSet> dead_ends{1};    // guards that fail before all that can follow some child
  std::vector<Step> steps;
  std::vector<std::uint32_t> child_steps;
  std::vector<Production> productions;
  std::vector<Nonterminal> nonterminals;
  std::vector<LabelFilter> label_filters;
  std::vector<Traits> traits{1};  // traits 0 are empty

  // Sentences about filters in the author's words, and which belongs to which.
  std::vector<std::string> messages{""};

  std::vector<std::uint32_t> tree_restriction_messages;

  bool has_preferences = false;

  [[nodiscard]] bool has_tree_restrictions() const { return !tree_restriction_messages.empty(); }
  [[nodiscard]] bool has_column_guards() const {
    return std::ranges::any_of(guards, [](const Guard& guard) { return guard.kind != Guard::Kind::text; });
  }

  // Such a leaf is mostly inside a string or the like, where nearly any text may follow.
  [[nodiscard]] bool gives_up_layout(const Terminal& terminal) const {
    return terminal.layout == 0 && first_layout != 0;
  }

  // How many children of its production stand before a step.
  [[nodiscard]] std::uint32_t children_before(std::uint32_t step) const {
    const Production& production = productions[steps[step].production];
    const std::uint32_t* const first = child_steps.data() + production.first_child;
    return static_cast<std::uint32_t>(std::lower_bound(first, first + production.length, step) - first);
  }

  [[nodiscard]] const Step& child(const Production& production, std::uint32_t index) const {
    return steps[child_steps[production.first_child + index]];
  }
  void add_production(Production production, std::span<const Step> sequence) {
    const auto id = static_cast<std::uint32_t>(productions.size());
    production.first_step = static_cast<std::uint32_t>(steps.size());
    production.first_child = static_cast<std::uint32_t>(child_steps.size());
    production.length = static_cast<std::uint32_t>(std::ranges::count_if(sequence, &Step::is_child));
    for (Step step : sequence) {
      if (step.is_child()) child_steps.push_back(static_cast<std::uint32_t>(steps.size()));
      step.production = id;
      steps.push_back(step);
    }
    steps.push_back({.production = id});
    productions.push_back(production);
    nonterminals[production.nonterminal].productions.push_back(id);
  }

  // Those after its last child.
  [[nodiscard]] std::span<const Step> last_guards(const Production& production) const {
    const Step* const first =
        &steps[production.length == 0 ? production.first_step
                                      : child_steps[production.first_child + production.length - 1] + 1];
    const Step* last = first;
    while (last->kind == Step::Kind::guard) ++last;
    return {first, last};
  }

  [[nodiscard]] Rest rest(std::uint32_t at) const {
    Rest rest;
    for (; steps[at].kind != Step::Kind::end; ++at) {
      const Step& step = steps[at];
      if (step.kind == Step::Kind::guard) {
        rest.refused.insert_all(refused_tokens[step.id]);
      } else if (step.kind == Step::Kind::terminal) {
        if (!rest.refused.contains(terminals[step.id].token)) rest.first.insert(terminals[step.id].token);
        return rest;
      } else {
        const BitSet& first =
            step.label_filter == kNone ? nonterminals[step.id].first : label_filters[step.label_filter].first;
        rest.first.insert_all(first.without(rest.refused));
        if (!nonterminals[step.id].nullable) return rest;
      }
    }
    rest.nullable = true;
    return rest;
  }

  void transfer(auto& archive) {
    archive(modules, lexicon, vocabulary, tokens, terminals, layouts, first_layout, guards, refused_tokens,
            dead_ends, steps, child_steps, productions, nonterminals, traits, messages, label_filters,
            tree_restriction_messages, has_preferences);
  }
};

}  // namespace coppice::internal
