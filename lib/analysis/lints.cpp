#include "analysis/lints.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "analysis/letters.hpp"
#include "analysis/remedies.hpp"
#include "support/index.hpp"
#include "text/quote.hpp"
#include "text/utf8.hpp"

namespace coppice::internal::analysis {
namespace {

Diagnostic warning_at(const Model& model, Place place, std::string message) {
  return model.files[place.file]->diagnostic(Severity::warning, place.start, place.end, std::move(message));
}

struct Split {
  std::string letter;
  std::uint32_t whole;  // the token that matches the spelling and the letter
};

// A word may run on into any named token. Marks often touch on purpose, so one counts only if it runs on
// into itself.
std::optional<Split> find_split(const Lowered& grammar, TokenLogic& logic, const BitSet& free_tokens,
                                std::uint32_t token, const std::string& spelling) {
  for (const char32_t code : logic.tempting_letters(token, spelling)) {
    std::string letter;
    append_char(letter, code);
    const bool is_word = is_word_byte(spelling.back()) && is_word_byte(letter[0]);
    if (is_blank_byte(letter[0])) continue;
    logic.set_text(spelling + letter);
    if (std::ranges::count(logic.token_ends(token, 0), size32(spelling)) == 0) continue;
    for (const std::uint32_t whole : free_tokens.members()) {
      if (grammar.tokens[whole].literal || (!is_word && whole != token)) continue;
      if (std::ranges::count(logic.token_ends(whole, 0), spelling.size() + letter.size()) > 0)
        return Split{letter, whole};
    }
  }
  return std::nullopt;
}

struct Openness {
  bool left = false;
  bool right = false;
};

std::vector<Openness> openness_of_labels(const Model& model, std::uint32_t id) {
  std::vector<Openness> labels(model.rules[id].labels.size());
  for (const Alternative& alternative : model.rules[id].alternatives) {
    if (alternative.label == kNone) continue;
    const auto [first, last] = operands_of(alternative.pattern, id);
    labels[alternative.label].left = labels[alternative.label].left || first != nullptr;
    labels[alternative.label].right = labels[alternative.label].right || last != nullptr;
  }
  return labels;
}

}  // namespace

void warn_of_split_tokens(const Model& model, const Lowered& grammar, TokenLogic& logic,
                          const Spellings& spellings, std::vector<Diagnostic>& warnings) {
  BitSet free_tokens;
  for (const Terminal& terminal : grammar.terminals) {
    if (!grammar.gives_up_layout(terminal) && !grammar.tokens[terminal.token].is_set)
      free_tokens.insert(terminal.token);
  }
  std::set<std::string> cures;
  for (const std::uint32_t id : free_tokens.members()) {
    const Token& token = grammar.tokens[id];
    if (spellings.tokens[id].empty() || (token.literal && !token.keyword)) continue;
    const std::string& spelling = spellings.tokens[id][0];
    const std::optional<Split> split = find_split(grammar, logic, free_tokens, id, spelling);
    if (!split) continue;
    const std::string cure = longest_match(model, token.literal ? "keywords" : token.name,
                                           grammar.tokens[split->whole].name, split->letter);
    const auto rule = std::ranges::find_if(model.rules, [&](const Rule& other) {
      return other.name == token.name && (other.kind == Rule::Kind::literal) == token.literal;
    });
    if (!cures.insert(cure).second) continue;
    warnings.push_back(warning_at(
        model, rule->place,
        fmt::format("{} can be split after {}, since nothing says that {} must take all it can; add `{}`",
                    backquoted(spelling + split->letter), backquoted(spelling),
                    token.literal ? "a word" : backquoted(token.name), printable(cure))));
  }
}

void warn_of_idle_priorities(const Model& model, std::vector<Diagnostic>& warnings) {
  for (std::uint32_t id = 0; id < model.rules.size(); ++id) {
    const Rule& rule = model.rules[id];
    const std::vector<Openness> open = openness_of_labels(model, id);
    BitSet effective;
    for (std::uint32_t parent = 0; parent < open.size(); ++parent) {
      const auto note = [&](const auto& forbidden, bool Openness::*parent_side, bool Openness::*child_side) {
        for (const std::uint32_t child : forbidden) {
          if (!(open[parent].*parent_side && open[child].*child_side)) continue;
          effective.insert(parent);
          effective.insert(child);
        }
      };
      note(rule.labels[parent].forbidden_in_first, &Openness::left, &Openness::right);
      note(rule.labels[parent].forbidden_in_last, &Openness::right, &Openness::left);
    }
    for (std::uint32_t label = 0; label < open.size(); ++label) {
      if (rule.labels[label].priority_place.end == 0 || effective.contains(label)) continue;
      const std::string why = open[label].left || open[label].right
                                  ? "it is ranked against no alternative that could take one of its operands"
                                  : fmt::format(
                                        "it neither begins nor ends with `{}` itself, and priorities do not "
                                        "reach through another rule, a group or a list",
                                        rule.name);
      warnings.push_back(warning_at(
          model, rule.labels[label].priority_place,
          fmt::format("the priority of `{}.{}` has no effect: {}", rule.name, rule.labels[label].name, why)));
    }
  }
}

}  // namespace coppice::internal::analysis
