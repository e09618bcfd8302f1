// Syntax rules to productions, one copy of a rule for each layout under which it is reached.
//
// Options, groups and choices are multiplied out in place, so that they force no early decision on the
// parser. Each derivation as written is exactly one derivation of the productions.
#include <algorithm>
#include <map>
#include <span>

#include "grammar/lowering/catalog.hpp"
#include "grammar/lowering/passes.hpp"
#include "notation/names.hpp"
#include "support/index.hpp"

namespace coppice::internal {
namespace {

using Sequence = std::vector<Step>;
using Variants = std::vector<Sequence>;  // the ways to read part of an alternative

// Past this many variants, a part becomes a helper: thirty options must not make a billion productions.
constexpr std::size_t kMaxVariants = 48;
// For the grammars that are made from this one, such as that of search patterns.
constexpr std::size_t kSpareTypes = 16;

struct Context {
  std::uint32_t layout = 0;
  std::uint32_t field = 0;
};

bool is_column_guard(const Pattern& pattern) {
  using enum Pattern::Kind;
  return pattern.kind == aligned || pattern.kind == indented || pattern.kind == outdented;
}

bool has_column_guard(const Pattern& pattern) {
  return is_column_guard(pattern) || std::ranges::any_of(pattern.children, has_column_guard);
}

std::uint32_t count_children(const Sequence& sequence) {
  return static_cast<std::uint32_t>(std::ranges::count_if(sequence, &Step::is_child));
}

Variants joined(Variants a, const Variants& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

Variants product(const Variants& heads, const Variants& tails) {
  Variants result;
  for (const Sequence& head : heads) {
    for (const Sequence& tail : tails) {
      Sequence& both = result.emplace_back(head);
      both.insert(both.end(), tail.begin(), tail.end());
    }
  }
  return result;
}

Variants just(Step step) {
  return {Sequence{step}};
}

Variants empty_text() {
  return Variants(1);
}

class Expander {
 public:
  Expander(const Model& model, Lowered& grammar)
      : model_(model), grammar_(grammar), catalog_(model, grammar) {}

  void expand_all() {
    grammar_.first_layout = catalog_.layout(model_.layout);
    Pattern start;
    start.kind = Pattern::Kind::name;
    start.rule = model_.start;
    const std::uint32_t root = add_nonterminal();
    add_productions({.nonterminal = root, .type = kRootType}, expand(start, {grammar_.first_layout}));
    while (!pending_.empty()) {
      const Instance instance = pending_.back();
      pending_.pop_back();
      expand_rule(instance);
    }
  }

 private:
  struct Instance {
    std::uint32_t rule;
    std::uint32_t layout;
    std::uint32_t nonterminal;
  };

  void expand_rule(const Instance& instance) {
    const Rule& rule = model_.rules[instance.rule];
    const bool has_priorities = std::ranges::any_of(rule.labels, [](const Label& label) {
      return !label.forbidden_in_first.empty() || !label.forbidden_in_last.empty();
    });
    for (const Alternative& alternative : rule.alternatives)
      expand_alternative(instance, alternative, has_priorities);
    for (const Pattern& exclusion : rule.exclusions) {
      add_productions({.nonterminal = instance.nonterminal, .excludes = true},
                      extend(empty_text(), exclusion, {instance.layout}));
    }
    if (!rule.exclusions.empty()) {
      grammar_.nonterminals[instance.nonterminal].exclusion_order = rule.exclusion_order;
      grammar_.nonterminals[instance.nonterminal].exclusion_message =
          catalog_.exclusion_message(instance.rule);
    }
  }

  void expand_alternative(const Instance& instance, const Alternative& alternative, bool has_priorities) {
    const Rule& rule = model_.rules[instance.rule];
    const Pattern& pattern = alternative.pattern;
    const std::span<const Pattern> items =
        pattern.kind == Pattern::Kind::sequence ? std::span(pattern.children) : std::span(&pattern, 1);
    const auto [first, last] = has_priorities ? operands_of(pattern, instance.rule) : Operands{};
    const bool open_left = first != nullptr;
    const bool open_right = last != nullptr;

    // The first operand stays out of helpers if it can, since the table prunes by it.
    Variants head = empty_text();
    Variants variants = empty_text();
    for (const Pattern& item : items) {
      const bool is_first = &item == first;
      const bool is_last = &item == last;
      if (!is_first && !is_last) {
        variants = extend(std::move(variants), item, {instance.layout});
        continue;
      }
      Step operand = expand(item, {instance.layout})[0][0];
      operand.on_left_edge = is_first;
      operand.on_right_edge = is_last;
      operand.first_child_of = is_first ? alternative.label : kNone;
      operand.last_child_of = is_last ? alternative.label : kNone;
      variants = product(variants, just(operand));
      if (is_first && !has_column_guard(pattern)) head = std::exchange(variants, empty_text());
    }
    for (const TextRestriction& restriction : rule.restrictions) {
      if (restriction.label != kNone && restriction.label != alternative.label) continue;
      variants = product(variants, guard(catalog_.restriction_guard(instance.rule, restriction)));
    }

    const int rank = alternative.label == kNone ? 0 : rule.labels[alternative.label].rank;
    if (rank != 0) grammar_.has_preferences = true;
    add_productions(
        {.nonterminal = instance.nonterminal,
         .type =
             makes_node(rule, alternative) ? catalog_.node_type(instance.rule, alternative.label) : kNoNode,
         .traits = catalog_.traits(instance.rule, alternative.label, open_left, open_right),
         .label = alternative.label,
         .place = pattern.place,
         .rank = static_cast<std::int16_t>(rank)},
        product(head, variants));
  }

  [[nodiscard]] bool makes_node(const Rule& rule, const Alternative& alternative) const {
    if (alternative.label != kNone) return true;
    const Pattern& pattern = alternative.pattern;
    const bool injection =
        pattern.kind == Pattern::Kind::name && model_.rules[pattern.rule].kind != Rule::Kind::literal;
    return !injection && !is_hidden_name(rule.name);
  }

  // `prefix`, which begins where the alternative does, followed by `pattern`. A column guard needs that
  // beginning, so all before the guard becomes one child, and lists around it take the prefix in.
  Variants extend(Variants prefix, const Pattern& pattern, Context context) {
    using enum Pattern::Kind;
    if (!has_column_guard(pattern)) return bounded_product(std::move(prefix), expand(pattern, context));
    if (pattern.kind == sequence || pattern.kind == group || pattern.kind == named ||
        pattern.kind == with_layout) {
      for (const Pattern& child : pattern.children)
        prefix = extend(std::move(prefix), child, inside(pattern, context));
      return prefix;
    }
    if (is_column_guard(pattern)) return before_column_guard(std::move(prefix), pattern);
    if (prefix.size() > 1 || count_children(prefix[0]) > 1) prefix = just(helper(prefix));
    Variants result = pattern.kind != choice && pattern.min == 0 ? prefix : Variants{};
    if (pattern.kind == choice || (pattern.kind == repeat && pattern.max == 1)) {
      for (const Pattern& child : pattern.children)
        result = joined(std::move(result), extend(prefix, child, context));
      return result;
    }
    const Step items = reference(add_nonterminal(context.layout), prefix);
    Variants more = just(items);
    if (pattern.kind == list) more = extend(std::move(more), pattern.children[1], context);
    add_productions({.nonterminal = items.id}, joined(extend(prefix, pattern.children[0], context),
                                                      extend(std::move(more), pattern.children[0], context)));
    return joined(std::move(result), just(items));
  }

  // Variants of one child stay as they are: the guard then decides, where ending a helper would be a guess.
  Variants before_column_guard(Variants prefix, const Pattern& pattern) {
    const bool is_empty = prefix.size() == 1 && count_children(prefix[0]) == 0;
    if (!is_empty &&
        !std::ranges::all_of(prefix, [](const Sequence& variant) { return count_children(variant) == 1; }))
      prefix = just(helper(prefix));
    return product(prefix, guard(catalog_.column_guard(pattern, count_children(prefix[0]))));
  }

  // For a pattern without column guards.
  Variants expand(const Pattern& pattern, Context context) {
    using enum Pattern::Kind;
    if (is_guard(pattern)) return guard(catalog_.text_guard(pattern));
    if (pattern.kind == name || pattern.kind == set) return just(child(pattern, context));
    if (pattern.kind == list || (pattern.kind == repeat && pattern.max != 1)) {
      return joined(Variants(pattern.min == 0 ? 1 : 0), just(list_helper(pattern, context)));
    }
    if (pattern.kind == choice || pattern.kind == repeat) {
      Variants result(pattern.kind == repeat ? 1 : 0);
      for (const Pattern& child : pattern.children)
        result = joined(std::move(result), expand(child, context));
      return result;
    }
    Variants result = empty_text();
    for (const Pattern& child : pattern.children) {
      result = bounded_product(std::move(result), expand(child, inside(pattern, context)));
    }
    return result;
  }

  Context inside(const Pattern& pattern, Context context) {
    if (pattern.kind == Pattern::Kind::named) context.field = catalog_.field(pattern);
    if (pattern.kind == Pattern::Kind::with_layout) context.layout = catalog_.layout(pattern.rule);
    return context;
  }

  Variants bounded_product(Variants heads, Variants tails) {
    while (heads.size() > 1 && tails.size() > 1 && heads.size() * tails.size() > kMaxVariants) {
      Variants& larger = heads.size() >= tails.size() ? heads : tails;
      larger = just(helper(larger));
    }
    return product(heads, tails);
  }

  Step child(const Pattern& pattern, Context context) {
    if (pattern.kind == Pattern::Kind::set || model_.rules[pattern.rule].kind != Rule::Kind::syntax) {
      return {.kind = Step::Kind::terminal,
              .id = catalog_.terminal(pattern, context.layout),
              .field = context.field};
    }
    const auto [found, added] =
        instances_.try_emplace({pattern.rule, context.layout}, size32(grammar_.nonterminals));
    if (added) {
      pending_.push_back({pattern.rule, context.layout, add_nonterminal(context.layout)});
      const Rule& rule = model_.rules[pattern.rule];
      grammar_.nonterminals.back().name = rule.name;
      grammar_.nonterminals.back().missing_type = catalog_.missing_type(rule.name, rule.place);
    }
    return {.kind = Step::Kind::nonterminal,
            .id = found->second,
            .field = context.field,
            .label_filter = catalog_.label_filter(pattern)};
  }

  // Lists that differ only in their field share a helper, so the parser need not tell them apart.
  Step list_helper(const Pattern& pattern, Context context) {
    const Variants items = expand(pattern.children[0], {context.layout});
    const Variants separators =
        pattern.kind == Pattern::Kind::list ? expand(pattern.children[1], {context.layout}) : empty_text();
    const auto [found, added] = lists_.try_emplace({items, separators}, size32(grammar_.nonterminals));
    Step step{.kind = Step::Kind::nonterminal, .id = found->second};
    if (added) {
      add_nonterminal(context.layout);
      add_productions({.nonterminal = step.id},
                      joined(items, product(just(step), bounded_product(separators, items))));
    }
    step.field = context.field;
    return step;
  }

  Step helper(const Variants& variants) {
    const auto [found, added] = helpers_.try_emplace(variants, size32(grammar_.nonterminals));
    if (added) add_productions({.nonterminal = add_nonterminal()}, variants);
    return reference(found->second, variants);
  }

  // A helper that holds an operand passes on its edges.
  static Step reference(std::uint32_t helper, const Variants& contents) {
    return {.kind = Step::Kind::nonterminal,
            .on_left_edge = std::ranges::any_of(contents[0], &Step::on_left_edge),
            .on_right_edge = std::ranges::any_of(contents[0], &Step::on_right_edge),
            .id = helper};
  }

  static Variants guard(std::uint32_t id) { return just({.kind = Step::Kind::guard, .id = id}); }

  std::uint32_t add_nonterminal(std::uint32_t layout = 0) {
    grammar_.nonterminals.emplace_back().layout = layout;
    return size32(grammar_.nonterminals) - 1;
  }

  void add_productions(Production production, const Variants& variants) {
    for (const Sequence& sequence : variants) grammar_.add_production(production, sequence);
  }

  const Model& model_;
  Lowered& grammar_;
  Catalog catalog_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> instances_;
  std::map<std::pair<Variants, Variants>, std::uint32_t> lists_;
  std::map<Variants, std::uint32_t> helpers_;
  std::vector<Instance> pending_;
};

// So that a node tells its alternative. Where a node's 16 bits run out, alternatives go on sharing a type.
void give_alternatives_own_types(Lowered& grammar) {
  std::vector<NodeType>& types = grammar.vocabulary.types;
  std::vector<bool> is_taken(types.size());
  std::map<std::array<std::uint32_t, 3>, std::uint32_t> own_types;
  for (Production& production : grammar.productions) {
    if (production.type <= kErrorType) continue;
    const auto [own, is_new] = own_types.try_emplace(
        {production.type, production.place.file, production.place.start}, production.type);
    if (is_new && is_taken[production.type] && types.size() + kSpareTypes < UINT16_MAX)
      own->second = append(types, NodeType(types[production.type]));
    is_taken[production.type] = true;
    production.type = own->second;
  }
}

}  // namespace

Lowered expand_rules(const Model& model) {
  Lowered grammar;
  for (std::size_t file = 0; file < model.files.size(); ++file)
    grammar.modules.push_back({model.files[file]->path(), model.modules[file].imports});
  Expander(model, grammar).expand_all();
  give_alternatives_own_types(grammar);
  return grammar;
}

}  // namespace coppice::internal
