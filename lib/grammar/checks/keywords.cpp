// Finds the literals that `keywords` stands for in each namespace.
#include <set>
#include <tuple>

#include "grammar/checks/passes.hpp"
#include "grammar/checks/walk.hpp"
#include "text/unicode.hpp"
#include "text/utf8.hpp"

namespace coppice::internal::checks {
namespace {

bool is_word(const std::string& text) {
  const char32_t first = decode_char(text.data()).code;
  const char32_t last = decode_char_before(text.data() + text.size()).code;
  return (first == '_' || is_letter(first)) && (last == '_' || is_letter(last) || is_digit(last));
}

}  // namespace

void collect_keywords(Draft& draft) {
  std::set<std::tuple<std::uint32_t, std::string_view, bool>> seen;
  for (const Module& module : draft.declared.modules) draft.keywords.try_emplace(module.prefix);
  for (const RuleDecl& rule : draft.declared.rules) {
    if (rule.kind != RuleDecl::Kind::syntax) continue;
    const Module& module = draft.declared.modules[rule.name.place.file];
    for (const AlternativeDecl& alternative : rule.alternatives) {
      for_each_part(alternative.pattern, [&](const Pattern& part) {
        if (part.kind == Pattern::Kind::literal && is_word(part.text) &&
            seen.emplace(module.space, part.text, part.ignore_case).second) {
          draft.keywords[module.prefix].push_back(part);
        }
      });
    }
  }
}

}  // namespace coppice::internal::checks
