#include "rewrite/harms.hpp"

#include "rewrite/directives.hpp"
#include "search/characters.hpp"
#include "text/quote.hpp"

namespace coppice::internal {
namespace {

// Such as the operand of `return`, which is optional only to the grammar.
bool deletes_operand(const Site& site, const Outline& outline, const Replacement& replacement) {
  return site.is_deleted && site.phrase != kNone && !site.has_terminator && site.parent != 0 &&
         replacement.can_be_bracketed(outline.phrases[site.phrase].kind) &&
         !outline.kinds.is_leaf(outline.phrases[site.phrase].kind) &&
         !outline.kinds.has_list(outline.phrases[site.parent].kind);
}

// As in `g(f(k=1))` with `f($A)` to `$A`, where the outer list could take it. Gives that item, or kNone.
std::uint32_t escaping_item(const Site& site, const Outline& outline, const Replacement& replacement) {
  if (replacement.size() != 1 || replacement.words[0].source == kNone || replacement.words[0].is_run ||
      !replacement.can_be_bracketed(outline.innermost_kind(site.phrase)))
    return kNone;
  const std::uint32_t item = outline.phrase_of(site.places[replacement.words[0].source].words);
  const bool escapes = item != kNone && !replacement.can_be_bracketed(outline.innermost_kind(item)) &&
                       !outline.kinds.is_leaf(outline.innermost_kind(item)) &&
                       outline.kinds.has_comma_list(outline.phrases[outline.phrases[item].parent].kind);
  return escapes ? item : kNone;
}

// Under another condition, the next statement would take its place.
bool makes_body_conditional(const Site& site, const Outline& outline, const Replacement& replacement) {
  const std::string_view lead = without_first(replacement.text_of(replacement.gap_before(0)), kBlanks);
  const std::uint32_t parent = site.has_terminator ? outline.phrases[site.parent].parent : site.parent;
  return is_conditional(lead) && parent != 0 && !outline.kinds.has_list(outline.phrases[parent].kind);
}

}  // namespace

std::string harm_of(const Site& site, const Outline& outline, const Replacement& replacement) {
  if (site.crosses_directive) return "code would move across a directive";
  if (makes_body_conditional(site, outline, replacement))
    return "a directive would take away what the " + outline.kinds.name(outline.phrases[site.parent].kind) +
           " needs";
  if (deletes_operand(site, outline, replacement))
    return "the " + outline.kinds.name(outline.phrases[site.parent].kind) + " around it uses its value";
  if (const std::uint32_t item = escaping_item(site, outline, replacement); item != kNone) {
    return "the " + outline.kinds.name(outline.innermost_kind(item)) + " " +
           backquoted(outline.text_of(outline.span_of(outline.phrases[item].words))) +
           " cannot stand for the " + outline.kinds.name(outline.innermost_kind(site.phrase));
  }
  return "";
}

}  // namespace coppice::internal
