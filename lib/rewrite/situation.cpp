#include "rewrite/situation.hpp"

namespace coppice::internal {
namespace {

constexpr int kLevelsSeen = 3;

class SituationNotes {
 public:
  explicit SituationNotes(const Decisions& decisions) : decisions_(decisions), outline_(decisions.outline) {}

  Situation run(const Site& site) {
    add_flags(site.has_terminator, site.is_deleted, site.phrase == kNone,
              outline_.starts_line(site.words.first), outline_.starts_line(site.words.end));
    add_surroundings(site);
    for (const Remark& remark : site.remarks) {
      notes_.push_back(remark.gap);
      add_flags(remark.is_directive, remark.starts_line, remark.ends_line);
    }
    std::uint32_t next = site.words.first;
    for (const Site::Place& place : site.places) {
      const WordRange words = place.words;
      add_flags(words.empty(), place.shares_after, !words.empty() && words.first != next,
                !words.empty() && outline_.starts_line(words.first));
      if (words.empty()) continue;
      add_edges(words);
      next = words.end;
    }
    return std::move(notes_);
  }

 private:
  void add_flags(auto... flags) {
    std::uint32_t bits = 1;
    ((bits = 2 * bits + (flags ? 1U : 0U)), ...);
    notes_.push_back(bits);
  }

  void add_surroundings(const Site& site) {
    WordRange words = site.words;
    const auto deleted_from = [&](std::uint32_t word) {
      return word < outline_.size() ? decisions_.deleted_from(word) : kNone;
    };
    const bool follows_separator = outline_.kinds.is_separator(outline_.kind_of(words.first - 1));
    words.first = std::min({words.first, deleted_from(words.first - 1),
                            follows_separator ? deleted_from(words.first - 2) : kNone});
    notes_.insert(
        notes_.end(),
        {outline_.kind_of(words.first - 1), outline_.kind_of(words.end),
         outline_.kinds.is_separator(outline_.kind_of(words.end)) ? outline_.kind_of(words.end + 1) : kNone});
    add_flags(words.first != site.words.first,
              words.first > 1 && outline_.words[words.first - 2].first_phrase ==
                                     outline_.words[words.first - 1].first_phrase);
    if (site.phrase != kNone)
      notes_.insert(notes_.end(), {outline_.phrases[site.phrase].kind, outline_.phrases[site.phrase].field});
    std::uint32_t parent = site.parent;
    for (int level = 0; level < kLevelsSeen && parent != kNone; ++level) {
      const Outline::Phrase& own = outline_.phrases[parent];
      notes_.push_back(own.kind);
      add_flags(own.words.first >= words.first, own.words.end == words.end,
                outline_.starts_line(own.words.first), decisions_.moves_down(own.words.first),
                site.is_deleted && own.words.size() <= words.size() + 4);
      if (own.words.first < words.first && own.words.end > words.end) break;
      parent = own.parent;
    }
  }

  void add_edges(WordRange words) {
    notes_.insert(notes_.end(), {outline_.words[words.first].kind, outline_.words[words.end - 1].kind});
    const std::uint32_t first = outline_.first_phrase_in(words);
    const std::uint32_t inner = decisions_.first_site_from(words.first);
    add_flags(outline_.phrase_of(words) == kNone, outline_.words[words.end - 1].line > words.first,
              inner + 1 < decisions_.sites.size() && decisions_.sites[inner + 1].words == words,
              inner < decisions_.sites.size() && decisions_.sites[inner].words == words);
    for (std::uint32_t phrase = first;
         first != kNone && phrase < first + kLevelsSeen && phrase < outline_.phrases.size() &&
         outline_.phrases[phrase].words.first == words.first;
         ++phrase)
      notes_.push_back(outline_.phrases[phrase].kind);
    std::uint32_t last = outline_.words[words.end - 1].parent;
    for (int level = 0; level < kLevelsSeen && last != 0 && words.holds(outline_.phrases[last].words);
         ++level) {
      notes_.push_back(outline_.phrases[last].kind);
      last = outline_.phrases[last].parent;
    }
  }

  const Decisions& decisions_;
  const Outline& outline_;
  Situation notes_;
};

}  // namespace

Situation situation_of(const Decisions& decisions, std::uint32_t site) {
  return SituationNotes(decisions).run(decisions.sites[site]);
}

}  // namespace coppice::internal
