#include "glr/columns.hpp"

#include <algorithm>
#include <cstring>

#include "support/index.hpp"
#include "text/utf8.hpp"

namespace coppice::internal {
namespace {

constexpr std::uint32_t kTabWidth = 8;
constexpr std::uint32_t kMilestoneGap = 256;

bool resets_column(char c) {
  return c == '\n' || c == '\r' || c == '\f';
}

}  // namespace

void Columns::set_text(std::string_view text) {
  text_ = text;
  recent_.fill({});
  begin_at(0, 0, {});
}

void Columns::begin_at(std::uint32_t origin, std::uint32_t column, std::vector<std::uint32_t> first_columns) {
  origin_ = origin;
  first_columns_ = std::move(first_columns);
  milestones_.assign(1, column);
}

std::uint32_t Columns::find(std::uint32_t position) {
  if (position < origin_) return first_columns_[position];
  const std::uint32_t lowest = position - std::min(position - origin_, kMilestoneGap);
  std::uint32_t start = position;
  constexpr std::string_view kIndent = "    ";
  while (start >= lowest + kIndent.size() &&
         std::memcmp(&text_[start - kIndent.size()], kIndent.data(), kIndent.size()) == 0)
    start -= size32(kIndent);
  while (start > lowest && text_[start - 1] == ' ') --start;
  if (start > lowest && text_[start - 1] == '\n') return position - start;  // plain indentation
  while (start > lowest && !resets_column(text_[start - 1])) --start;
  if (start > lowest) return count_on(0, start, position);
  const std::uint32_t last = (position - origin_) / kMilestoneGap;
  for (std::uint32_t i = size32(milestones_); i <= last; ++i) {
    const std::uint32_t end = origin_ + i * kMilestoneGap;
    milestones_.push_back(count_on(milestones_.back(), end - kMilestoneGap, end));
  }
  return count_on(milestones_[last], origin_ + last * kMilestoneGap, position);
}

std::uint32_t Columns::count_on(std::uint32_t column, std::uint32_t from, std::uint32_t to) const {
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
