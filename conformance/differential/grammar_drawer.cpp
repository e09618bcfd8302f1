// Each grammar takes only some of the features, since one that has them all accepts nothing. Filters name
// things that the rules hold, so that they have something to remove.
#include "differential/grammar_drawer.hpp"

#include <algorithm>

#include "differential/token_drawer.hpp"

namespace coppice::differential {
namespace {

struct DrawnRule {
  std::string name;
  bool operators = false;
  std::vector<std::string> labels;  // one for each alternative; empty for none
  std::vector<Sketch> bodies;
};

class GrammarDrawer {
 public:
  explicit GrammarDrawer(Dice& dice) : dice_(dice), tokens_(dice, columns_, lexical_) {}

  DrawnGrammar draw() {
    plan_rules();
    for (current_ = 0; current_ < rules_.size(); ++current_) draw_rule();
    for (current_ = 0; current_ < rules_.size(); ++current_) {
      while (exclusions_ && dice_.percent(45)) draw_exclusion();
      if (dice_.percent(rules_[current_].operators ? 85 : 10)) draw_priority();
      if (rules_[current_].operators && dice_.percent(15)) draw_priority();
      while (preferences_ && dice_.percent(55)) draw_preference();
    }
    for (std::size_t count = draw_count(30); count > 0; --count) draw_restriction(false);
    for (std::size_t count = draw_count(30); count > 0; --count) draw_restriction(true);
    if (dice_.percent(4)) declarations_.push_back(word("start " + start_name() + ";"));
    declarations_.insert(declarations_.end(), lexical_.begin(), lexical_.end());
    return {joined(declarations_, "\n"), tokens_.alphabet()};
  }

 private:
  std::size_t draw_count(std::size_t chance) { return dice_.percent(chance) ? dice_.between(1, 2) : 0; }

  std::string start_name() {
    if (!tokens_.tokens().empty() && dice_.percent(70)) return dice_.pick(tokens_.tokens());
    return rules_.back().name;
  }

  void plan_rules() {
    rules_.resize(dice_.between(1, 4));
    for (std::size_t index = 0; index < rules_.size(); ++index) {
      DrawnRule& rule = rules_[index];
      rule.name = std::string(dice_.percent(15) ? "_" : "") + "SABC"[index];
      rule.operators = dice_.percent(28);
      rule.labels.resize(rule.operators ? dice_.between(2, 5) : dice_.between(1, 3));
      for (std::size_t number = 0; number < rule.labels.size(); ++number) {
        const bool labelled = dice_.percent(rule.operators && number > 0 ? 92 : (preferences_ ? 70 : 40));
        if (labelled) rule.labels[number] = "pqrst"[dice_.percent(10) ? 0 : number];
      }
    }
  }

  // Syntax rules

  void draw_rule() {
    DrawnRule& rule = rules_[current_];
    std::vector<Sketch> alternatives;
    for (const std::string& label : rule.labels) {
      // The first alternative names only later rules, so that every rule derives something.
      recursive_ = !alternatives.empty();
      rule.bodies.push_back(rule.operators && recursive_ ? operation() : body());
      alternatives.push_back(wrapped("", rule.bodies.back(), label.empty() ? "" : " -> " + label));
    }
    if (current_ + 1 < rules_.size() && !next_is_used_) {
      const Sketch next =
          word(rules_[current_ + 1].name + dice_.one_of({"", "", "", "+", tame_ ? "+" : "*"}));
      alternatives.push_back(dice_.percent(50) ? next : joined({next, item(1)}));
    }
    next_is_used_ = false;
    declarations_.push_back(wrapped(rule.name + " = ", joined(alternatives, " | "), ";"));
  }

  Sketch body() {
    const DrawnRule& rule = rules_[current_];
    if (dice_.percent(empties_ ? 20 : 1)) return word("()");
    if (!rule.bodies.empty() && dice_.percent(preferences_ ? 20 : 4)) return dice_.pick(rule.bodies);
    if (rule.operators) return dice_.percent(70) ? tokens_.leaf() : item(1);
    if (tame_ && dice_.percent(75)) return joined({tokens_.leaf(), sequence(2, 2)});
    return sequence(2, 3);
  }

  Sketch operation() {
    const auto operand = [&] { return with_field(mention(rules_[current_])); };
    const auto sign = [&] { return dice_.percent(85) ? tokens_.leaf() : item(1); };
    std::vector<Sketch> items;
    // E is an operand, and `o` an operator.
    for (const char part : std::string(dice_.one_of({"EoE", "EoE", "EoE", "EoE", "oE", "oE", "oE", "Eo", "Eo",
                                                     "Eo", "EE", "oEo", "EoEo", "oEoE", "EoEoE"}))) {
      items.push_back(part == 'E' ? operand() : sign());
    }
    if (guards_ && dice_.percent(20)) items.insert(dice_.percent(50) ? items.begin() : items.end(), guard());
    return dice_.percent(2) ? operand() : joined(items);
  }

  Sketch sequence(int depth, std::size_t longest) {
    std::vector<Sketch> items;
    for (std::size_t count = dice_.between(1, longest); count > 0; --count) {
      if (guards_ && dice_.percent(columns_ ? 25 : 14)) items.push_back(guard());
      items.push_back(item(depth));
    }
    if (guards_ && dice_.percent(12)) items.push_back(guard());
    return joined(items);
  }

  Sketch item(int depth) {
    if (depth == 0 || !dice_.percent(nesting_)) return with_field(atom());
    if (switches_layout_ && dice_.percent(45)) {
      const std::string layout = dice_.pick(tokens_.layouts());
      return wrapped("using " + layout + " (", sequence(depth - 1, 2), ")");
    }
    switch (dice_.below(6)) {
      case 0:
        return with_field(wrapped("(", joined({sequence(depth - 1, 2), option(depth - 1)}, " | "), ")"));
      case 1:
        return with_field({"(", {sequence(depth - 1, 2)}, "", dice_.one_of({")", ")?", ")*", ")+"})});
      case 2:
        return with_field({"{", {atom(), atom()}, " ", dice_.one_of({"}*", "}+"})});
      default:
        return with_field({"", {atom()}, "", dice_.one_of({"?", "?", "*", "+"})});
    }
  }

  Sketch option(int depth) {
    if (dice_.percent(20)) return guards_ ? guard() : word("()");
    return sequence(depth, 2);
  }

  Sketch atom() {
    const std::size_t first = recursive_ ? 0 : current_ + 1;
    if (first == rules_.size() || dice_.percent(55)) return tokens_.leaf();
    const std::size_t index = dice_.between(first, rules_.size() - 1);
    next_is_used_ = next_is_used_ || index == current_ + 1;
    return mention(rules_[index]);
  }

  Sketch mention(const DrawnRule& rule) {
    const std::string label = dice_.pick(rule.labels);
    if (!label_filters_ || label.empty() || dice_.percent(70)) return word(rule.name);
    if (dice_.percent(40)) return wrapped("", word(rule.name), "." + label);
    const std::string second = dice_.pick(rule.labels);
    const bool two = !second.empty() && second != label && dice_.percent(30);
    return wrapped("", word(rule.name), "\\" + label + (two ? "\\" + second : ""));
  }

  Sketch with_field(const Sketch& sketch) {
    return fields_ && dice_.percent(30) ? wrapped(dice_.one_of({"f:", "g:"}), sketch) : sketch;
  }

  Sketch guard() {
    if (!columns_ || dice_.percent(20)) return tokens_.guard();
    return word(dice_.one_of({"@aligned", "@indented", "@outdented"}));
  }

  // Filters

  void draw_exclusion() {
    const DrawnRule& rule = rules_[current_];
    recursive_ = false;
    Sketch pattern = sequence(1, 2);
    switch (dice_.below(8)) {
      case 0:
        pattern = joined({word("any*"), tokens_.leaf()});
        break;
      case 1:
        pattern = joined({atom(), word("any*")});
        break;
      case 2:
        pattern = joined({tokens_.leaf(), mention(dice_.pick(rules_))});
        break;
      case 3:
        pattern = joined({mention(rule), tokens_.leaf()});
        break;
      case 4:
        pattern = atom();
        break;
      default:
        break;
    }
    declarations_.push_back(wrapped(rule.name + " != ", pattern, ";"));
  }

  // A rule, perhaps with a label, or a token.
  Sketch named_thing() {
    if (!tokens_.tokens().empty() && dice_.percent(30)) return word(dice_.pick(tokens_.tokens()));
    const DrawnRule& rule = rules_[dice_.below(rules_.size())];
    const std::string label = dice_.pick(rule.labels);
    return wrapped("", word(rule.name), label.empty() || dice_.percent(45) ? "" : "." + label);
  }

  void draw_restriction(bool on_tree) {
    std::vector<Sketch> subjects;
    std::vector<Sketch> successors;
    do {
      if (dice_.percent(75)) {
        subjects.push_back(named_thing());
      } else {
        subjects.push_back(dice_.percent(30) ? word("keywords") : tokens_.literal());
      }
    } while (dice_.percent(20));
    do {
      successors.push_back(on_tree != dice_.percent(5) ? named_thing() : tokens_.lookahead());
    } while (dice_.percent(20));
    declarations_.push_back({"", {joined(subjects), joined(successors, " | ")}, " -/- ", ";"});
  }

  std::vector<std::string> shuffled_labels() {
    std::vector<std::string> labels;
    for (const std::string& label : rules_[current_].labels) {
      if (label.empty() || std::ranges::count(labels, label) > 0) continue;
      labels.insert(labels.begin() + static_cast<long>(dice_.below(labels.size() + 1)), label);
    }
    return labels;
  }

  void draw_priority() {
    std::vector<Sketch> levels;
    for (const std::string& label : shuffled_labels()) {
      if (dice_.percent(10)) continue;
      if (levels.empty() || dice_.percent(72)) {
        levels.push_back(
            {dice_.one_of({"left(", "left(", "right(", "right(", "nonassoc(", "("}), {}, " ", ")"});
      }
      levels.back().parts.push_back(word(label));
    }
    if (levels.empty()) return;
    declarations_.push_back(wrapped("priority " + rules_[current_].name + ": ", joined(levels, " > "), ";"));
  }

  void draw_preference() {
    const std::string label = dice_.pick(rules_[current_].labels);
    const std::string alternative = rules_[current_].name + "." + label;
    if (label.empty() || std::ranges::count(ranked_, alternative) > 0) return;
    ranked_.push_back(alternative);
    declarations_.push_back(word(dice_.one_of({"prefer ", "avoid "}) + alternative + ";"));
  }

  Dice& dice_;
  bool tame_ = dice_.percent(45);  // closer to what people write: most alternatives begin with a leaf
  bool columns_ = dice_.percent(14);
  bool guards_ = columns_ || dice_.percent(30);
  bool empties_ = dice_.percent(35);
  bool fields_ = dice_.percent(35);
  bool label_filters_ = dice_.percent(25);
  bool switches_layout_ = dice_.percent(30);
  bool exclusions_ = dice_.percent(28);
  bool preferences_ = dice_.percent(30);
  std::size_t nesting_ = dice_.between(5, 45);  // the chance that an item is more than an atom

  std::vector<Sketch> lexical_;
  TokenDrawer tokens_;
  std::vector<Sketch> declarations_;
  std::vector<DrawnRule> rules_;
  std::vector<std::string> ranked_;
  std::size_t current_ = 0;
  bool recursive_ = false;  // the pattern being drawn may name any rule
  bool next_is_used_ = false;
};

}  // namespace

DrawnGrammar draw_grammar(Dice& dice) {
  return GrammarDrawer(dice).draw();
}

}  // namespace coppice::differential
