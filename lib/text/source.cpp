#include "text/source.hpp"

#include <algorithm>
#include <utility>

#include "text/quote.hpp"
#include "text/unicode.hpp"
#include "text/utf8.hpp"

namespace coppice::internal {
namespace {

// `position` reads half of a piece on average, and the index is about a ninth of the text.
constexpr std::size_t kPieceBytes = 240;

// An excerpt shows at most this many characters of its line, and at least the second number after the caret.
constexpr std::size_t kExcerptLength = 120;
constexpr std::size_t kExcerptAfter = 40;
constexpr std::string_view kEllipsis = "...";

bool is_line_break(char c) {
  return c == '\n' || c == '\r';
}

// These two move `at` by up to `limit` characters within its line, and give the number that they passed.
std::size_t walk_right(std::string_view text, std::size_t& at, std::size_t limit) {
  std::size_t count = 0;
  for (; count < limit && at < text.size() && !is_line_break(text[at]); ++count) {
    at += decode_char(text.data() + at).length;
  }
  return count;
}

std::size_t walk_left(std::string_view text, std::size_t& at, std::size_t limit) {
  std::size_t count = 0;
  for (; count < limit && at > 0 && !is_line_break(text[at - 1]); ++count) {
    at -= decode_char_before(text.data() + at).length;
  }
  return count;
}

PodVector<char> with_room_for_padding(std::string_view text) {
  PodVector<char> copy = room_for_text(text.size() + Source::kPadding);
  copy.append(text.data(), text.size());
  return copy;
}

std::string excerpt(std::string_view text, std::size_t caret) {
  while (caret > 0 && caret < text.size() && is_continuation_byte(text[caret])) --caret;
  if (caret > 0 && text.substr(caret - 1, 2) == "\r\n") --caret;
  std::size_t first = caret;
  std::size_t last = caret;
  std::size_t room = kExcerptLength - walk_right(text, last, kExcerptAfter);
  room -= walk_left(text, first, room);
  walk_right(text, last, room);

  std::string line(first > 0 && !is_line_break(text[first - 1]) ? kEllipsis : "");
  std::string indent(line.size(), ' ');
  for (std::size_t at = first; at < last;) {
    const auto [code, length] = decode_char(text.data() + at);
    // A tab goes into both lines, so that they agree wherever the terminal has its tab stops.
    const std::string shown = code == '\t' ? "\t" : printable(text.substr(at, length));
    line += shown;
    if (at < caret) {
      indent.append(is_unprintable(code) ? shown.size() : display_width(code), code == '\t' ? '\t' : ' ');
    }
    at += length;
  }
  if (last < text.size() && !is_line_break(text[last])) line += kEllipsis;
  return line + '\n' + indent + '^';
}

}  // namespace

PodVector<char> room_for_text(std::size_t bytes) {
  PodVector<char> room;
  if (!room.borrow(WarmArena::for_text(bytes), bytes, bytes)) room.reserve(bytes);
  return room;
}

Source::Source(std::string path, std::string_view utf8)
    : Source(std::move(path), with_room_for_padding(utf8)) {}

Source::Source(std::string path, PodVector<char> utf8) : path_(std::move(path)), padded_(std::move(utf8)) {
  for (std::size_t i = 0; i < kPadding; ++i) padded_.push_back(static_cast<char>(kEndByte));
}

TextPiece Source::piece(const TextGoal& goal) const {
  const std::vector<Extent>& index = index_.get([&] {
    auto made = std::make_unique<std::vector<Extent>>(text().size() / kPieceBytes + 1);
    for (std::size_t i = 1; i < made->size(); ++i)
      (*made)[i] = (*made)[i - 1] + measure(text().substr((i - 1) * kPieceBytes, kPieceBytes));
    return made;
  });
  const auto is_reached = [&](const Extent& before) { return !goal.lies_before(before); };
  const Extent& before = goal.unit == Unit::bytes && goal.line == 0
                             ? index[std::min(goal.count / kPieceBytes, index.size() - 1)]
                             : *std::prev(std::ranges::partition_point(index, is_reached));
  return {before, text().substr(before.bytes(), kPieceBytes)};
}

Position Source::position(std::size_t offset) const {
  return piece({.count = offset}).extent_to(offset).position(Unit::code_points);
}

Diagnostic Source::diagnostic(Severity severity, std::size_t start, std::size_t end,
                              std::string message) const {
  start = std::min(start, text().size());
  end = std::clamp(end, start, text().size());
  return {severity, path_, position(start), start, end, std::move(message), excerpt(text(), start)};
}

}  // namespace coppice::internal
