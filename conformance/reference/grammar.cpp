#include "reference/grammar.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "reference/priorities.hpp"
#include "text/utf8.hpp"

namespace coppice::reference {
namespace {

using internal::CharSet;
using internal::Pattern;
using internal::RuleDecl;
using Kind = Item::Kind;
using Written = Pattern::Kind;

// What a literal, a set or a token is in some place.
enum class Mode : std::uint8_t {
  plain,     // text
  carrying,  // text, and a literal carries its restrictions
  syntax,    // a leaf
};

Bits bit(std::size_t number) {
  if (number >= 64)
    throw std::length_error("the reference parser takes 64 labels a rule and 64 restrictions");
  return Bits{1} << number;
}

bool is_word(const std::string& text) {
  static const CharSet first = *CharSet::property("L") | CharSet::of('_');
  static const CharSet last = first | *CharSet::property("Nd");
  return first.contains(internal::decode_char(text.data()).code) &&
         last.contains(internal::decode_char_before(text.data() + text.size()).code);
}

bool is_hidden(const std::string& name) {
  return name.at(name.rfind(':') + 1) == '_';
}

bool may_be_empty(const Item& item) {
  const auto is_empty = [](const Item* part) { return part->may_be_empty; };
  switch (item.kind) {
    case Kind::character:
    case Kind::leaf:
      return false;
    case Kind::not_ahead:
    case Kind::ahead:
      return true;
    case Kind::choice:
      return std::ranges::any_of(item.parts, is_empty);
    case Kind::rule:
      return std::ranges::any_of(item.rule->alternatives, is_empty, &Alternative::body);
    default:
      return std::ranges::all_of(item.parts, is_empty);
  }
}

class Reader {
 public:
  Reader(const internal::Declarations& declarations, Grammar& grammar)
      : declared_(declarations), grammar_(grammar) {}

  void read(const std::string& start_rule) {
    for (const RuleDecl& declaration : declared_.rules) declare(declaration);
    for (const RuleDecl& declaration : declared_.rules) {
      for (const auto& alternative : declaration.alternatives) add(declaration.name.text, alternative);
    }
    for (const auto& exclusion : declared_.exclusions) {
      Rule& rule = grammar_.rules.at(exclusion.rule.text);
      rule.exclusions.push_back(read(exclusion.pattern, rule.syntax ? Mode::syntax : Mode::plain));
    }
    grammar_.layout = find_rule("layout");
    read_start(start_rule);
    for (bool changed = true; changed;) {
      changed = false;
      for (Item& item : grammar_.items) {
        if (!item.may_be_empty && may_be_empty(item)) changed = item.may_be_empty = true;
      }
    }
  }

 private:
  void declare(const RuleDecl& declaration) {
    Rule& rule = grammar_.rules[declaration.name.text];
    rule.syntax = declaration.kind == RuleDecl::Kind::syntax;
    if (rule.item == nullptr) {
      Item* item = make(Kind::rule);
      item->rule = &rule;
      rule.item = item;
    }
    if (!rule.syntax) return;
    for (const auto& alternative : declaration.alternatives) collect_keywords(alternative.pattern);
  }

  void collect_keywords(const Pattern& pattern) {
    if (pattern.kind == Written::literal && is_word(pattern.text)) keywords_.push_back(&pattern);
    for (const Pattern& child : pattern.children) collect_keywords(child);
  }

  [[nodiscard]] const std::string& prefix(const Pattern& pattern) const {
    return declared_.modules.at(pattern.place.file).prefix;
  }

  // For `keywords` or `J::keywords`.
  [[nodiscard]] std::vector<const Pattern*> keywords(const Pattern& pattern) const {
    std::vector<const Pattern*> own = keywords_;
    std::erase_if(own, [&](const Pattern* keyword) { return prefix(*keyword) + "keywords" != pattern.text; });
    return own;
  }

  void read_start(const std::string& start_rule) {
    Pattern start;
    start.kind = Written::name;
    start.text = start_rule;
    if (start.text.empty() && declared_.start) start.text = declared_.start->text;
    if (start.text.empty()) {
      start.text = std::ranges::find(declared_.rules, RuleDecl::Kind::syntax, &RuleDecl::kind)->name.text;
    }
    grammar_.start_name = start.text;
    grammar_.start = read(start, Mode::syntax);
  }

  // Alternatives

  void add(const std::string& name, const internal::AlternativeDecl& written) {
    Rule& rule = grammar_.rules.at(name);
    const std::string label = written.label ? written.label->text : "";
    Alternative alternative;
    if (rule.syntax) {
      alternative = read_syntax_alternative(name, label, written.pattern);
    } else {
      alternative.body = read(written.pattern, Mode::plain);
    }
    const auto is_this = [&](const Pattern& pattern) { return names(pattern, name, label); };
    alternative.body = restricted(alternative.body, is_this, rule.syntax ? Mode::carrying : Mode::plain);
    mark_tree_restrictions(alternative, is_this);
    rule.alternatives.push_back(std::move(alternative));
  }

  Alternative read_syntax_alternative(const std::string& name, const std::string& label,
                                      const Pattern& pattern) {
    Alternative alternative;
    if (!label.empty()) {
      alternative.label = label_bit(name, label);
      alternative.node_kind = name + "." + label;
    } else if (!is_hidden(name) && (pattern.kind != Written::name || find_rule(pattern.text) == nullptr)) {
      alternative.node_kind = name;
    }
    for (const auto& preference : declared_.preferences) {
      if (preference.rule.text != name || preference.label.text != label) continue;
      alternative.rank = preference.avoid ? -1 : 1;
    }

    alternative.body = read(pattern, Mode::syntax);
    const OpenEnds ends = open_ends(pattern, name);
    const Forbidden forbidden = forbidden_below(declared_, name, label);
    if (ends.first != nullptr) {
      Item* use = uses_.at(ends.first);
      alternative.open_left = use->opens_left = true;
      for (const auto& other : forbidden.in_first) use->refused_on_right_edge |= label_bit(name, other);
    }
    if (ends.last != nullptr) {
      Item* use = uses_.at(ends.last);
      alternative.open_right = use->opens_right = true;
      for (const auto& other : forbidden.in_last) use->refused_on_left_edge |= label_bit(name, other);
    }
    return alternative;
  }

  Bits label_bit(const std::string& rule, const std::string& label) {
    auto& numbers = label_numbers_[rule];
    return bit(numbers.try_emplace(label, numbers.size()).first->second);
  }

  // Adjacency. `is_this` says whether a name or literal in a `-/-` declaration means the thing at hand.

  static bool names(const Pattern& pattern, const std::string& rule, const std::string& label) {
    if (pattern.kind != Written::name || pattern.text != rule) return false;
    if (pattern.labels.empty()) return true;
    const bool listed = std::ranges::count(pattern.labels, label, &internal::Name::text) > 0;
    return listed != pattern.except;
  }

  [[nodiscard]] bool means_literal(const Pattern& subject, const Pattern& literal) const {
    const auto same = [&](const Pattern* other) {
      return other->kind == Written::literal && literal.kind == Written::literal &&
             other->text == literal.text && other->ignore_case == literal.ignore_case &&
             prefix(*other) == prefix(literal);
    };
    return subject.kind == Written::keywords ? std::ranges::any_of(keywords(subject), same) : same(&subject);
  }

  [[nodiscard]] bool tests_tree(const Pattern& successor) const {
    return successor.kind == Written::name && std::ranges::any_of(declared_.rules, [&](const RuleDecl& rule) {
             return rule.name.text == successor.text && rule.kind != RuleDecl::Kind::layout;
           });
  }

  const Item* restricted(const Item* item, const auto& is_this, Mode mode) {
    for (const auto& restriction : declared_.restrictions) {
      if (std::ranges::none_of(restriction.subjects, is_this)) continue;
      for (const Pattern& successor : restriction.successors) {
        if (!tests_tree(successor)) item = pair(item, make(Kind::not_ahead, {read(successor, mode)}));
      }
    }
    return item;
  }

  void mark_tree_restrictions(auto& target, const auto& is_this) const {
    std::size_t number = 0;
    for (const auto& restriction : declared_.restrictions) {
      bool has_tree_test = false;
      for (const Pattern& successor : restriction.successors) {
        if (!tests_tree(successor)) continue;
        has_tree_test = true;
        if (is_this(successor)) target.right_of |= bit(number);
      }
      if (!has_tree_test) continue;
      if (std::ranges::any_of(restriction.subjects, is_this)) target.left_of |= bit(number);
      ++number;
    }
  }

  // Patterns

  const Item* read(const Pattern& pattern, Mode mode) {
    const Mode in_guard = mode == Mode::syntax ? Mode::carrying : mode;
    const auto child = [&](Mode child_mode) { return read(pattern.children.front(), child_mode); };
    switch (pattern.kind) {
      case Written::name:
        if (const Rule* rule = find_rule(pattern.text)) {
          if (rule->syntax) return use(pattern, *rule);
          return mode == Mode::syntax ? leaf(pattern, rule->item) : rule->item;
        }
        [[fallthrough]];
      case Written::set:
      case Written::literal:
        return mode == Mode::syntax ? leaf(pattern, text(pattern, in_guard)) : text(pattern, mode);
      case Written::keywords: {
        Item* choice = make(Kind::choice);
        for (const Pattern* keyword : keywords(pattern)) choice->parts.push_back(read(*keyword, mode));
        return choice;
      }
      case Written::sequence: {
        const Item* rest = nullptr;
        for (auto part = pattern.children.rbegin(); part != pattern.children.rend(); ++part) {
          rest = rest == nullptr ? read(*part, mode) : pair(read(*part, mode), rest);
        }
        return rest == nullptr ? make(Kind::empty) : rest;
      }
      case Written::choice: {
        Item* choice = make(Kind::choice);
        for (const Pattern& part : pattern.children) choice->parts.push_back(read(part, mode));
        return choice;
      }
      case Written::group:
        return child(mode);
      case Written::repeat:
        return repeat(child(mode), pattern.min, pattern.max);
      case Written::list: {
        const Item* element = child(mode);
        const Item* more = pair(read(pattern.children.back(), mode), element);
        return repeat(pair(element, repeat(more, 0, internal::kNone)), pattern.min, 1);
      }
      case Written::not_ahead:
        return make(Kind::not_ahead, {child(in_guard)});
      case Written::ahead:
        return make(Kind::ahead, {child(in_guard)});
      case Written::not_behind:
        return with_chars(Kind::not_behind, chars(pattern.children.front()));
      case Written::until:
        return make(Kind::until, {child(mode)});
      case Written::named:
        return make(mode == Mode::syntax ? Kind::field : Kind::capture, {child(mode)}, pattern.text);
      case Written::backref:
        return make(Kind::backref, {}, pattern.text);
      case Written::with_layout: {
        Item* item = make(Kind::with_layout, {child(mode)});
        item->rule = find_rule(pattern.text);
        return item;
      }
      case Written::aligned:
        return column_guard(Kind::aligned);
      case Written::indented:
        return column_guard(Kind::indented);
      case Written::outdented:
        return column_guard(Kind::outdented);
    }
    throw std::logic_error("unknown kind of pattern");
  }

  // A literal or a set.
  const Item* text(const Pattern& pattern, Mode mode) {
    if (pattern.kind != Written::literal) return with_chars(Kind::character, chars(pattern));
    const Item* item = nullptr;
    for (std::size_t end = pattern.text.size(); end > 0;) {
      const auto [code, length] = internal::decode_char_before(pattern.text.data() + end);
      const Item* character =
          with_chars(Kind::character, pattern.ignore_case ? CharSet::case_variants(code) : CharSet::of(code));
      item = item == nullptr ? character : pair(character, item);
      end -= length;
    }
    if (mode == Mode::plain) return item;
    return restricted(
        item, [&](const Pattern& subject) { return means_literal(subject, pattern); }, Mode::plain);
  }

  [[nodiscard]] CharSet chars(const Pattern& pattern) const {
    if (pattern.kind == Written::set) return pattern.chars;
    if (pattern.kind == Written::literal) {
      const char32_t code = internal::decode_char(pattern.text.data()).code;
      return pattern.ignore_case ? CharSet::case_variants(code) : CharSet::of(code);
    }
    CharSet result;
    for (const auto& set : declared_.sets) {
      if (set.name.text != pattern.text) continue;
      for (const auto& term : set.terms) {
        result = term.subtract ? result - chars(term.operand) : result | chars(term.operand);
      }
    }
    return result;
  }

  const Item* leaf(const Pattern& pattern, const Item* text) {
    const bool token = text->kind == Kind::rule;
    Item* item = make(Kind::leaf, {text}, token && !is_hidden(pattern.text) ? pattern.text : "");
    mark_tree_restrictions(*item, [&](const Pattern& other) {
      return token ? names(other, pattern.text, "") : means_literal(other, pattern);
    });
    return item;
  }

  const Item* use(const Pattern& pattern, const Rule& rule) {
    Item* item = make(Kind::use, {rule.item});
    for (const auto& label : pattern.labels) {
      (pattern.except ? item->refused_labels : item->required_labels) |= label_bit(pattern.text, label.text);
    }
    return uses_[&pattern] = item;
  }

  const Item* repeat(const Item* element, std::uint32_t min, std::uint32_t max) {
    if (max == 0) return make(Kind::empty);
    const bool endless = max == internal::kNone;
    if (min > 0) return pair(element, repeat(element, min - 1, endless ? max : max - 1));
    Item* choice = make(Kind::choice, {make(Kind::empty)});
    choice->parts.push_back(pair(element, endless ? choice : repeat(element, 0, max - 1)));
    return choice;
  }

  const Item* column_guard(Kind kind) {
    grammar_.has_column_guards = true;
    return make(kind);
  }

  const Item* pair(const Item* first, const Item* second) { return make(Kind::pair, {first, second}); }

  const Item* with_chars(Kind kind, CharSet chars) {
    Item* item = make(kind);
    item->chars = std::move(chars);
    return item;
  }

  Item* make(Kind kind, std::vector<const Item*> parts = {}, std::string name = "") {
    Item& item = grammar_.items.emplace_back();
    item.kind = kind;
    item.parts = std::move(parts);
    item.name = std::move(name);
    return &item;
  }

  [[nodiscard]] const Rule* find_rule(const std::string& name) const {
    const auto found = grammar_.rules.find(name);
    return found == grammar_.rules.end() ? nullptr : &found->second;
  }

  const internal::Declarations& declared_;
  Grammar& grammar_;
  std::vector<const Pattern*> keywords_;
  std::map<std::string, std::map<std::string, std::size_t>> label_numbers_;
  std::map<const Pattern*, Item*> uses_;
};

}  // namespace

Grammar::Grammar(const internal::Declarations& declarations, const std::string& start_rule) {
  Reader(declarations, *this).read(start_rule);
}

}  // namespace coppice::reference
