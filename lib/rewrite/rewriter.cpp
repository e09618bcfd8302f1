#include "rewrite/rewriter.hpp"

#include <algorithm>

#include "rewrite/harms.hpp"
#include "rewrite/planner.hpp"
#include "support/index.hpp"
#include "text/utf8.hpp"

namespace coppice::internal {
namespace {

// By word, how many of those before it are in doubt: skipped by recovery, beside what it has skipped or
// supplied, or after a quote that it has skipped, up to the end of the line.
std::vector<std::uint32_t> count_doubtful_words(const Outline& outline) {
  std::vector<bool> is_doubtful(outline.size() + 1);
  const auto ends_statement = [&](std::uint32_t word) {
    return outline.text_of(word) == ";" || outline.text_of(word) == "}" || outline.text_of(word) == "{";
  };
  std::uint32_t quoted_line = kNone;
  for (std::uint32_t word = 0; word <= outline.size(); ++word) {
    const bool follows_gap = word == outline.size() ? outline.ends_in_gap : outline.words[word].follows_gap;
    const bool is_skipped = outline.kind_of(word) == kErrorType;
    if (word > 0 && !ends_statement(word - 1) && (follows_gap || (is_skipped && !outline.starts_line(word))))
      is_doubtful[word - 1] = true;
    if (word == outline.size()) break;
    const bool follows_flaw = follows_gap || outline.kind_of(word - 1) == kErrorType;
    if (is_skipped && outline.text_of(word).find_first_of("\"'`") != std::string_view::npos)
      quoted_line = outline.words[word].line;
    is_doubtful[word] = is_skipped || outline.words[word].line == quoted_line ||
                        (follows_flaw && !outline.starts_line(word) && !ends_statement(word - 1));
  }
  std::vector<std::uint32_t> counts{0};
  for (std::uint32_t word = 0; word < outline.size(); ++word)
    counts.push_back(counts.back() + (is_doubtful[word] ? 1 : 0));
  return counts;
}

// By word, how many of those before it follow something that recovery has supplied.
std::vector<std::uint32_t> count_gaps(const Outline& outline) {
  std::vector<std::uint32_t> counts{0};
  for (const Outline::Word& word : outline.words)
    counts.push_back(counts.back() + (word.follows_gap ? 1 : 0));
  return counts;
}

bool is_inside_character(std::string_view text, std::size_t at) {
  return at < text.size() &&
         (is_continuation_byte(text[at]) || (at > 0 && text[at] == '\n' && text[at - 1] == '\r'));
}

// One edit for each outermost match, with what has changed in the layout beside it.
class EditList {
 public:
  EditList(std::string_view old_text, std::string_view new_text) : old_(old_text), new_(new_text) {}

  void pass(TextSpan old_span, TextSpan new_span, bool is_match) {
    add_between(old_span.start, new_span.start);
    const std::string_view text = new_.substr(new_span.start, new_span.end - new_span.start);
    if (is_match && text != old_.substr(old_span.start, old_span.end - old_span.start)) {
      add({old_span.start, old_span.end, std::string(text)}, !ends_in_match_);
      ends_in_match_ = true;
    }
    old_at_ = old_span.end;
    new_at_ = new_span.end;
  }

  std::vector<Edit> finish() {
    add_between(old_.size(), new_.size());
    return std::move(edits_);
  }

 private:
  void add_between(std::size_t old_end, std::size_t new_end) {
    const std::string_view before = old_.substr(old_at_, old_end - old_at_);
    const std::string_view after = new_.substr(new_at_, new_end - new_at_);
    if (before == after) return;
    auto head = static_cast<std::size_t>(std::ranges::mismatch(before, after).in1 - before.begin());
    while (head > 0 && (is_inside_character(before, head) || is_inside_character(after, head))) --head;
    std::size_t tail = 0;
    while (head + tail < std::min(before.size(), after.size()) &&
           before[before.size() - 1 - tail] == after[after.size() - 1 - tail])
      ++tail;
    while (tail > 0 && (is_inside_character(before, before.size() - tail) ||
                        is_inside_character(after, after.size() - tail)))
      --tail;
    add({old_at_ + head, old_end - tail, std::string(after.substr(head, after.size() - head - tail))}, true);
    ends_in_match_ = false;
  }

  void add(Edit edit, bool may_join) {
    if (!may_join || edits_.empty() || edits_.back().end != edit.start)
      return edits_.push_back(std::move(edit));
    edits_.back().end = edit.end;
    edits_.back().text += edit.text;
  }

  std::string_view old_;
  std::string_view new_;
  std::size_t old_at_ = 0;
  std::size_t new_at_ = 0;
  bool ends_in_match_ = false;
  std::vector<Edit> edits_;
};

std::vector<Edit> edits_of(const Outline& outline, const Draft& draft) {
  EditList edits(outline.text, draft.text);
  auto change = draft.changes.begin();
  const auto pass_changes = [&](std::uint32_t end) {
    for (; change != draft.changes.end() && change->new_span.start < end; ++change)
      edits.pass(change->old_span, change->new_span, true);
  };
  for (const Draft::Word& word : draft.words) {
    if (!word.is_context) continue;
    pass_changes(word.span.start);
    edits.pass(outline.words[word.origin].span, word.span, false);
  }
  pass_changes(kNone);
  return edits.finish();
}

}  // namespace

RewriteOutcome rewrite_matches(const RewriteJob& job, const Replacement& replacement, Budget& budget) {
  const std::vector<FoundMatch> matches = find_matches(replacement.pattern, job.tree, job.text, budget);
  RewriteOutcome outcome{matches.size()};
  if (matches.empty() || replacement.is_the_pattern) return outcome;

  const Outline outline(job.tree, job.text, replacement.pattern.kinds());
  Comments comments(job.list_comments);
  std::vector<Site> sites = find_sites(matches, outline, replacement);
  const std::vector<std::uint32_t> doubtful = count_doubtful_words(outline);
  const std::vector<std::uint32_t> gaps = count_gaps(outline);
  std::vector<std::string> obstacles;
  for (Site& site : sites) {
    budget.spend(site.places.size());
    place_remarks(site, outline, replacement, comments);
    const bool is_clear = doubtful[site.words.first] == doubtful[site.words.end] &&
                          gaps[site.words.first + 1] == gaps[site.words.end];
    obstacles.push_back(is_clear ? harm_of(site, outline, replacement) : "it is too near a syntax error");
  }

  Decisions decisions(outline, replacement, comments, std::move(sites));
  Settlement settlement = settle(decisions, std::move(obstacles), job.parse, budget);
  outcome.edits = edits_of(outline, settlement.draft);
  std::vector<std::uint32_t>& met = settlement.draft.sites;
  std::ranges::sort(met);
  met.erase(std::unique(met.begin(), met.end()), met.end());
  for (const std::uint32_t index : met) {
    const Site& site = decisions.sites[index];
    if (decisions.plan(index)) {
      outcome.dropped_comments.insert(outcome.dropped_comments.end(), site.dropped_comments.begin(),
                                      site.dropped_comments.end());
    } else {
      outcome.left_alone.push_back({site.span, std::move(settlement.obstacles[index])});
    }
  }
  return outcome;
}

}  // namespace coppice::internal
