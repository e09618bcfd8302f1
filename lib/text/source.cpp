#include "text/source.hpp"

#include <algorithm>
#include <utility>

#include "text/quote.hpp"
#include "text/unicode.hpp"
#include "text/utf8.hpp"

namespace coppice::internal {
namespace {

// Bytes between checkpoints: `position` reads half as many on average, and the index is an eighth of the
// text.
constexpr std::size_t kCheckpointStep = 128;

// An excerpt shows at most this many characters of its line, and at least the second number after the caret.
constexpr std::size_t kExcerptLength = 120;
constexpr std::size_t kExcerptAfter = 40;
constexpr std::string_view kEllipsis = "...";

// Reads one byte past `end`, which the padding allows.
Position advance(Position position, const char* at, const char* end) {
  for (; at != end; ++at) {
    if (*at == '\n' || (*at == '\r' && at[1] != '\n')) {
      position = {position.line + 1, 1};
    } else if (!is_continuation_byte(*at)) {
      ++position.column;
    }
  }
  return position;
}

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

Position Source::position(std::size_t offset) const {
  const std::string_view all = text();
  std::call_once(indexed_, [&] {
    checkpoints_.reserve(all.size() / kCheckpointStep + 1);
    checkpoints_.push_back({1, 1});
    for (std::size_t end = kCheckpointStep; end <= all.size(); end += kCheckpointStep) {
      checkpoints_.push_back(
          advance(checkpoints_.back(), all.data() + end - kCheckpointStep, all.data() + end));
    }
  });
  offset = std::min(offset, all.size());
  const char* const at = all.data() + offset;
  return advance(checkpoints_[offset / kCheckpointStep], at - offset % kCheckpointStep, at);
}

std::size_t Source::offset(Position place) const {
  std::size_t at = 0;  // becomes the start of the line
  for (std::size_t end = text().size(); at < end;) {
    const std::size_t middle = at + (end - at) / 2;
    if (position(middle).line < place.line) {
      at = middle + 1;
    } else {
      end = middle;
    }
  }
  if (place.column > 1) walk_right(text(), at, place.column - 1);
  return at;
}

Diagnostic Source::diagnostic(Severity severity, std::size_t start, std::size_t end,
                              std::string message) const {
  start = std::min(start, text().size());
  end = std::clamp(end, start, text().size());
  return {severity, path_, position(start), start, end, std::move(message), excerpt(text(), start)};
}

}  // namespace coppice::internal
