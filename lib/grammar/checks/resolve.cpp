#include "grammar/checks/resolve.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "grammar/checks/walk.hpp"
#include "notation/names.hpp"
#include "text/quote.hpp"

namespace coppice::internal::checks {
namespace {

bool carries_restrictions(Setting setting) {
  return setting != Setting::token && setting != Setting::token_successor;
}

// Changes a copy of the pattern in place.
class Resolver {
 public:
  explicit Resolver(Draft& draft) : draft_(draft) {}

  // A whole alternative, exclusion or successor, or a guard in a syntax rule: the reach of a capture.
  void resolve_whole(Pattern& pattern, Setting setting) {
    if (setting != Setting::syntax) check_back_references(pattern);
    resolve_part(pattern, setting);
  }

  void resolve_set_name(Pattern& pattern) {
    const Meaning meaning = draft_.look_up(pattern.text, pattern.place);
    if (meaning.rule != kNone) {
      error(pattern, fmt::format("{} is {}, and only a set may stand here; declare it with `set`",
                                 backquoted(pattern.text), draft_.describe(meaning)));
    }
    if (!pattern.labels.empty()) draft_.look_up_syntax_rule(pattern.text, pattern.place, "labels");
    pattern.kind = Pattern::Kind::set;
    if (meaning.set == kNone) return;
    pattern.chars = draft_.sets[meaning.set].chars;
    draft_.findings.count_growth(pattern.place, footprint(pattern));
  }

 private:
  void error(const Pattern& pattern, std::string message) {
    draft_.findings.error(pattern.place, std::move(message));
  }

  void resolve_part(Pattern& pattern, Setting setting) {
    using enum Pattern::Kind;
    if (!may_stand(pattern, setting)) return;
    if (pattern.kind == name) return resolve_name(pattern, setting);
    if (pattern.kind == literal && carries_restrictions(setting)) return carry_restrictions(pattern);
    if (pattern.kind == not_behind) {
      pattern.children[0] = resolve_set(draft_, pattern.children[0]);
      return;
    }
    if (setting == Setting::syntax && (pattern.kind == ahead || pattern.kind == not_ahead)) {
      return resolve_whole(pattern.children[0], Setting::syntax_guard);
    }
    if (pattern.kind == keywords) spell_out_keywords(pattern);
    if (pattern.kind == with_layout) resolve_layout(pattern);
    for (Pattern& child : pattern.children) resolve_part(child, setting);
  }

  bool may_stand(const Pattern& pattern, Setting setting) {
    using enum Pattern::Kind;
    const Pattern::Kind kind = pattern.kind;
    const auto spelling = [&] { return backquoted(draft_.findings.spelling(pattern.place)); };
    if (setting == Setting::syntax &&
        (pattern.counted || kind == until || kind == backref || kind == keywords)) {
      error(pattern, fmt::format("{} may stand only in a token pattern; {}move it into a `token` rule",
                                 spelling(), pattern.counted ? "write the repetition out, or " : ""));
      return false;
    }
    if (setting != Setting::syntax && kind == with_layout) {
      error(pattern, "`using` may stand only in a syntax rule, since a token pattern skips no layout");
      return false;
    }
    if (setting != Setting::syntax && (kind == aligned || kind == indented || kind == outdented)) {
      error(pattern, fmt::format("{} may stand only in a syntax rule, outside `!` and `&`", spelling()));
      return false;
    }
    return true;
  }

  void resolve_name(Pattern& pattern, Setting setting) {
    if (draft_.meaning(pattern.text).set != kNone) return resolve_set_name(pattern);
    pattern.rule = pattern.labels.empty() ? draft_.look_up(pattern.text, pattern.place).rule
                                          : draft_.look_up_syntax_rule(pattern.text, pattern.place, "labels");
    if (pattern.rule == kNone) return;
    for (const Name& label : pattern.labels) draft_.look_up_label(pattern.rule, label);
    const Rule::Kind kind = draft_.model.rules[pattern.rule].kind;
    if (setting != Setting::syntax && kind == Rule::Kind::syntax) {
      error(pattern,
            fmt::format("{} is a syntax rule, but {}", backquoted(pattern.text), token_cure(setting)));
    } else if (setting == Setting::syntax && kind == Rule::Kind::layout) {
      error(pattern,
            fmt::format("{} is a layout, which is skipped after each leaf; leave it out, or choose it with "
                        "`using {} (...)`",
                        backquoted(pattern.text), pattern.text));
    }
  }

  static std::string_view token_cure(Setting setting) {
    if (setting == Setting::token)
      return "a token pattern may name only tokens and sets; declare it with `token`";
    if (setting == Setting::syntax_guard) {
      return "a guard tests the text and may name only tokens and sets; declare it with `token`, or use `!=` "
             "or `-/-`";
    }
    return "this successor tests the text and may name only tokens and sets; a bare name would test the tree";
  }

  void carry_restrictions(Pattern& literal) {
    literal.rule = draft_.literal_rule(literal);
    literal.kind = Pattern::Kind::name;
  }

  void spell_out_keywords(Pattern& pattern) const {
    const std::vector<Pattern>& keywords = draft_.keywords_of(pattern);
    if (keywords.empty()) {
      pattern.kind = Pattern::Kind::set;
      return;
    }
    Pattern choice = make_pattern(Pattern::Kind::choice, pattern.place);
    choice.children = keywords;
    draft_.findings.count_growth(pattern.place, footprint(choice));
    pattern.kind = Pattern::Kind::group;
    pattern.children.push_back(std::move(choice.children.size() == 1 ? choice.children[0] : choice));
  }

  void resolve_layout(Pattern& pattern) {
    const Meaning meaning = draft_.meaning(pattern.text);
    pattern.rule = meaning.rule;
    if (pattern.text == "none" || last_word_of(pattern.text) == "layout") return;
    if (meaning.rule != kNone && draft_.model.rules[meaning.rule].kind == Rule::Kind::layout) return;

    std::vector<std::string_view> layouts{"none", "layout"};
    for (const Rule& rule : draft_.model.rules) {
      if (rule.kind == Rule::Kind::layout) layouts.push_back(rule.name);
    }
    std::string cure = did_you_mean(pattern.text, layouts);
    if (cure.empty()) cure = fmt::format("; declare it with `layout {} = ...;`", pattern.text);
    const bool defined = meaning.rule != kNone || meaning.set != kNone;
    // The name is the first word after `using` that reads so, unless a comment comes between.
    const std::string_view word = last_word_of(pattern.text);
    Place place = pattern.place;
    place.start += static_cast<std::uint32_t>(draft_.findings.spelling(place).find(word, sizeof "using"));
    place.end = place.start + static_cast<std::uint32_t>(word.size());
    draft_.findings.error(
        place, defined ? fmt::format("{} is {}, not a layout{}", backquoted(pattern.text),
                                     draft_.describe(meaning), cure)
                       : fmt::format("the layout {} is not defined{}", backquoted(pattern.text), cure));
  }

  void check_back_references(const Pattern& whole) {
    std::vector<std::string_view> captures;
    for_each_part(whole, [&](const Pattern& part) {
      if (part.kind == Pattern::Kind::named) captures.push_back(part.text);
    });
    std::ranges::sort(captures);
    for_each_part(whole, [&](const Pattern& part) {
      if (part.kind != Pattern::Kind::backref ||
          std::ranges::binary_search(captures, std::string_view(part.text)))
        return;
      const std::string guess = did_you_mean(part.text, captures);
      error(part, fmt::format("this alternative captures no {}{}", backquoted(part.text),
                              guess.empty() ? fmt::format("; put `{}:` before the part to repeat", part.text)
                                            : guess));
    });
  }

  Draft& draft_;
};

}  // namespace

Pattern resolve(Draft& draft, const Pattern& pattern, Setting setting) {
  Pattern resolved = pattern;
  Resolver(draft).resolve_whole(resolved, setting);
  return resolved;
}

Pattern resolve_set(Draft& draft, const Pattern& pattern) {
  Pattern resolved = pattern;
  if (pattern.kind == Pattern::Kind::name) Resolver(draft).resolve_set_name(resolved);
  if (resolved.kind != Pattern::Kind::set) {
    draft.findings.error(pattern.place, "only a set, such as `[a-z]`, or the name of one may stand here");
  }
  return resolved;
}

}  // namespace coppice::internal::checks
