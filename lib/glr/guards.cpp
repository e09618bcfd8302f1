#include "glr/guards.hpp"

#include "text/utf8.hpp"

namespace coppice::internal {
namespace {

constexpr std::uint32_t kTabWidth = 8;
constexpr std::uint32_t kMilestoneGap = 256;

bool resets_column(char c) {
  return c == '\n' || c == '\r' || c == '\f';
}

}  // namespace

void Guards::set_text(std::string_view text) {
  text_ = text;
  recent_.fill({});
  milestones_.assign(1, 0);
}

bool Guards::holds(std::uint32_t id, std::uint32_t position, std::uint32_t last_child) {
  const Guard& guard = grammar_.guards[id];
  if (guard.kind == Guard::Kind::text) {
    if (queries_[id].id == kNone) queries_[id] = scanner_.guard_query(guard.term);
    Scanner::Reader reader = scanner_.reader();
    return scanner_.holds(reader, queries_[id], position);
  }
  if (position == text_.size()) return guard.kind == Guard::Kind::outdented;
  if (guard.children_before == 0) return guard.kind == Guard::Kind::aligned;
  const std::uint32_t here = column(position);
  const std::uint32_t start = column(last_child);
  if (guard.kind == Guard::Kind::aligned) return here == start;
  return guard.kind == Guard::Kind::indented ? here > start : here < start;
}

std::uint32_t Guards::column(std::uint32_t position) {
  Known& known = recent_[position % recent_.size()];
  if (known.position != position) known = {position, find_column(position)};
  return known.column;
}

std::uint32_t Guards::find_column(std::uint32_t position) {
  std::uint32_t start = position;
  while (start > 0 && position - start < kMilestoneGap && text_[start - 1] == ' ') --start;
  if (start > 0 && text_[start - 1] == '\n') return position - start;  // plain indentation
  while (start > 0 && position - start < kMilestoneGap && !resets_column(text_[start - 1])) --start;
  if (position - start < kMilestoneGap) return count_on(0, start, position);
  const std::uint32_t last = position / kMilestoneGap;
  for (std::uint32_t i = size32(milestones_); i <= last; ++i) {
    milestones_.push_back(count_on(milestones_.back(), (i - 1) * kMilestoneGap, i * kMilestoneGap));
  }
  return count_on(milestones_[last], last * kMilestoneGap, position);
}

std::uint32_t Guards::count_on(std::uint32_t column, std::uint32_t from, std::uint32_t to) const {
  for (const char c : text_.substr(from, to - from)) {
    if (resets_column(c)) {
      column = 0;
    } else if (c == '\t') {
      column += kTabWidth - column % kTabWidth;
    } else if (!is_continuation_byte(c)) {
      ++column;
    }
  }
  return column;
}

}  // namespace coppice::internal
