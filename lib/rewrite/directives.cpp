#include "rewrite/directives.hpp"

#include <algorithm>
#include <cctype>
#include <map>

#include "search/characters.hpp"
#include "support/index.hpp"

namespace coppice::internal {
namespace {

enum class Branching : std::uint8_t { none, opens, divides, closes };

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return lower;
}

Branching branching_of(std::string_view text) {
  const std::string word = lower_case(without_first(text, "#%:{(*$ \t").substr(0, 9));
  if (word.starts_with("ifend") || (word.starts_with("end") && !word.starts_with("endregion")))
    return Branching::closes;
  if (word.starts_with("if")) return Branching::opens;
  return word.starts_with("el") ? Branching::divides : Branching::none;
}

class DirectiveCheck {
 public:
  DirectiveCheck(const Site& site, const Outline& outline, const Replacement& replacement,
                 std::span<const Comment> comments)
      : site_(site), outline_(outline), replacement_(replacement) {
    for (const Comment& comment : comments) {
      if (is_directive(outline, comment))
        directives_.push_back({comment.start, branching_of(outline.text_of({comment.start, comment.end}))});
    }
  }

  [[nodiscard]] bool is_crossed() const {
    if (directives_.empty() || site_.is_deleted) return false;
    if (!are_conditionals_whole()) return !keeps_order() || !changes_one_branch();
    return std::ranges::any_of(site_.remarks, &Remark::is_directive) && !keeps_order();
  }

 private:
  struct Directive {
    std::uint32_t start;
    Branching branching;
  };

  [[nodiscard]] bool is_run(std::uint32_t pattern_word) const {
    const Chart& chart = replacement_.pattern.chart();
    return chart.positions[chart.words[pattern_word].position].is_run;
  }

  // The first word of the capture that it goes with, or else the word after its gap, counted apart. A list
  // has the directives at its edges too.
  [[nodiscard]] std::pair<std::uint32_t, bool> zone_of(const Directive& directive) const {
    const std::uint32_t next = outline_.words_in({directive.start, directive.start}).first;
    for (std::uint32_t at = 0; at < site_.places.size(); ++at) {
      const WordRange words = site_.places[at].words;
      const bool is_at_edge =
          is_run(at) && next == (directive.branching == Branching::opens ? words.first : words.end);
      if (!words.empty() && ((words.first < next && next < words.end) || is_at_edge))
        return {words.first, true};
    }
    return {next, false};
  }

  // Each lies within one capture or one gap.
  [[nodiscard]] bool are_conditionals_whole() const {
    std::map<std::pair<std::uint32_t, bool>, int> depths;
    for (const Directive& directive : directives_) {
      if (directive.branching == Branching::none) continue;
      int& depth = depths[zone_of(directive)];
      if (directive.branching != Branching::opens && depth == 0) return false;
      if (directive.branching != Branching::divides)
        depth += directive.branching == Branching::opens ? 1 : -1;
    }
    return std::ranges::all_of(depths, [](const auto& zone) { return zone.second == 0; });
  }

  [[nodiscard]] std::ptrdiff_t count_before(std::uint32_t byte) const {
    return std::ranges::lower_bound(directives_, byte, {}, &Directive::start) - directives_.begin();
  }

  // And each capture keeps its place among them.
  [[nodiscard]] bool keeps_order() const {
    std::ptrdiff_t passed = 0;
    auto remark = site_.remarks.begin();
    for (std::uint32_t word = 0; word <= replacement_.size(); ++word) {
      for (; remark != site_.remarks.end() && remark->gap == word; ++remark) {
        if (remark->is_directive && count_before(remark->span.start) != passed++) return false;
      }
      const std::uint32_t source = word < replacement_.size() ? replacement_.words[word].source : kNone;
      if (source == kNone || site_.places[source].words.empty()) continue;
      const TextSpan span = outline_.span_of(site_.places[source].words);
      if (count_before(span.start) != std::exchange(passed, count_before(span.end))) return false;
    }
    return std::cmp_equal(passed, directives_.size());
  }

  // Without the words that it repeats at either end, the rewrite is of text that no conditional divides.
  [[nodiscard]] bool changes_one_branch() const {
    const auto repeats = [&](std::uint32_t word, std::uint32_t pattern_word) {
      const Replacement::Word& own = replacement_.words[word];
      return (own.source != kNone ? own.source : own.partner) == pattern_word;
    };
    const std::uint32_t count = size32(site_.places);
    const std::uint32_t shorter = std::min(count, replacement_.size());
    std::uint32_t head = 0;
    std::uint32_t tail = 0;
    while (head < shorter && repeats(head, head)) ++head;
    while (head + tail < shorter && repeats(replacement_.size() - 1 - tail, count - 1 - tail)) ++tail;
    TextSpan changed = site_.span;
    for (std::uint32_t at = 0; at < count; ++at) {
      if (site_.places[at].words.empty()) continue;
      const TextSpan span = outline_.span_of(site_.places[at].words);
      if (at < head) changed.start = span.end;
      if (at >= count - tail) changed.end = std::min(changed.end, span.start);
    }
    return std::none_of(directives_.begin() + count_before(changed.start),
                        directives_.begin() + count_before(changed.end),
                        [](const Directive& it) { return it.branching != Branching::none; });
  }

  const Site& site_;
  const Outline& outline_;
  const Replacement& replacement_;
  std::vector<Directive> directives_;
};

}  // namespace

bool is_conditional(std::string_view text) {
  const std::size_t word = text.find_first_not_of("#{(*$");
  return word > 0 && word != std::string_view::npos && (text[word - 1] == '$' || text[word - 1] == '#') &&
         is_word_byte(text[word]) && branching_of(text) != Branching::none;
}

bool is_directive(const Outline& outline, const Comment& comment) {
  const std::string_view text = outline.text_of({comment.start, comment.end});
  return lower_case(outline.kinds.name(comment.type)).find("comment") == std::string::npos ||
         (!text.starts_with('#') && is_conditional(text));
}

bool crosses_directive(const Site& site, const Outline& outline, const Replacement& replacement,
                       std::span<const Comment> comments) {
  return DirectiveCheck(site, outline, replacement, comments).is_crossed();
}

}  // namespace coppice::internal
