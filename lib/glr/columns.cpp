#include "glr/columns.hpp"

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
  milestones_.assign(1, 0);
}

std::uint32_t Columns::find(std::uint32_t position) {
  std::uint32_t start = position;
  constexpr std::string_view kIndent = "    ";
  while (start >= kIndent.size() && position - start < kMilestoneGap &&
         std::memcmp(&text_[start - kIndent.size()], kIndent.data(), kIndent.size()) == 0)
    start -= size32(kIndent);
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
