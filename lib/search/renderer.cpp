#include "search/renderer.hpp"

#include <algorithm>

#include "support/index.hpp"

namespace coppice::internal {
namespace {

// Further back than this, a place counts as on a line without indentation.
constexpr std::size_t kLongestLine = 2000;

std::string indentation_at(std::string_view text, std::size_t position) {
  const std::size_t from = position - std::min(position, kLongestLine);
  const std::string_view before = text.substr(from, position - from);
  const std::size_t line_end = before.find_last_of("\r\n");
  if (line_end == std::string_view::npos && from > 0) return "";
  const std::string_view line = before.substr(line_end + 1);
  return std::string(line.substr(0, line.find_first_not_of(" \t")));
}

std::string_view first_line_end(std::string_view text) {
  const std::size_t at = text.find_first_of("\r\n");
  return at == std::string_view::npos ? "\n" : text.substr(at, text.substr(at).starts_with("\r\n") ? 2 : 1);
}

}  // namespace

Renderer::Renderer(const FlatTree& tree, std::string_view text, const Kinds& kinds,
                   const Replacement& replacement, const std::vector<FoundMatch>& matches, Budget& budget)
    : text_(text),
      replacement_(replacement),
      matches_(matches),
      budget_(budget),
      separators_(kinds.separators()),
      line_end_(first_line_end(text)) {
  for (const FlatNode& node : tree.nodes) {
    if (!kinds.is_leaf(node.type) || !has_leaf(node)) continue;
    const std::string_view own = text.substr(node.start, node.end - node.start);
    if (own.find_first_of("\r\n") != std::string_view::npos && (kinds.is_named(node.type) || !is_blank(own)))
      tall_leaves_.push_back({node.start, node.end});
  }
  std::ranges::sort(tall_leaves_, {}, &TextSpan::start);
}

Rendering Renderer::render(const Bracketing& bracketing) {
  out_ = {};
  tasks_.assign(1, {.span = {0, size32(text_)}});
  while (!tasks_.empty()) {
    budget_.spend(1);
    budget_.check_memory(
        8 * (out_.text.size() + out_.filled.size() * sizeof(Rendering::Filled)));  // its tree comes next
    tasks_.back().is_match ? continue_match(bracketing) : continue_copy();
  }
  return std::move(out_);
}

void Renderer::continue_copy() {
  Task& task = tasks_.back();
  const auto starts_before = [&](const FoundMatch& match) {
    return match.whole.span.start < task.span.start;
  };
  auto next = std::partition_point(matches_.begin() + task.next, matches_.end(), starts_before);
  while (next != matches_.end() && next->whole.span.start < task.span.end &&
         next->whole.span.end > task.span.end)
    ++next;
  if (next == matches_.end() || next->whole.span.start >= task.span.end) {
    copy(task.span, task);
    tasks_.pop_back();
    return;
  }
  copy({task.span.start, next->whole.span.start}, task);
  task.span.start = next->whole.span.end;
  const auto match = static_cast<std::uint32_t>(next - matches_.begin());
  if (tasks_.size() == 1) out_.changes.push_back({next->whole.span, {size32(out_.text), 0}});
  tasks_.push_back(
      {.is_match = true, .match = match, .new_indent = indentation_at(out_.text, out_.text.size())});
}

// Closes the hole that has just been filled, if any, and goes on to the next.
void Renderer::continue_match(const Bracketing& bracketing) {
  Task& task = tasks_.back();
  const std::vector<const Brackets*>& brackets = bracketing[task.match];
  const auto open = [&](std::size_t slot) {
    if (brackets[slot] != nullptr) out_.text += brackets[slot]->open;
    return size32(out_.text);
  };
  const auto close = [&](std::uint32_t slot, std::uint32_t start) {
    out_.filled.push_back({task.match, slot, {std::min(start, size32(out_.text)), size32(out_.text)}});
    if (brackets[slot] != nullptr) out_.text += brackets[slot]->close;
  };
  const std::uint32_t holes = size32(replacement_.sources);
  std::string_view piece = replacement_.pieces[task.next];
  if (task.next == 0) {
    task.start = open(holes);
  } else if (out_.text.size() > task.slot_start) {
    close(task.next - 1, task.slot_start);
  } else {
    drop_separator_or_line(task.start, piece);
  }
  put_piece(piece, task.new_indent);
  if (task.next == holes) {
    close(holes, task.start);
    tasks_.pop_back();
    if (tasks_.size() == 1) out_.changes.back().new_span.end = size32(out_.text);
    return;
  }
  task.slot_start = open(task.next);
  const TextSpan span = matches_[task.match].captures[replacement_.sources[task.next++]].span;
  tasks_.push_back({.span = span,
                    .next = task.match + 1,
                    .old_indent = indentation_at(text_, span.start),
                    .new_indent = indentation_at(out_.text, out_.text.size())});
}

// The later lines of a captured phrase move as far as its first has.
void Renderer::copy(TextSpan span, const Task& task) {
  budget_.spend((span.end - span.start) / 64);
  std::uint32_t from = span.start;
  for (std::uint32_t at = from; at < span.end && task.old_indent != task.new_indent; ++at) {
    const std::string_view line = text_.substr(at + 1);
    const bool has_text = !line.empty() && line[0] != '\r' && line[0] != '\n';
    if ((text_[at] != '\n' && text_[at] != '\r') || !has_text || !line.starts_with(task.old_indent) ||
        is_inside_leaf(at))
      continue;
    out_.text.append(text_.substr(from, at + 1 - from)).append(task.new_indent);
    from = std::min(span.end, at + 1 + size32(task.old_indent));
  }
  out_.text += text_.substr(from, span.end - from);
}

void Renderer::put_piece(std::string_view piece, const std::string& indent) {
  for (std::size_t i = 0; i < piece.size(); ++i) {
    if (piece[i] != '\n') {
      out_.text += piece[i];
    } else {
      out_.text.append(line_end_).append(piece.substr(i + 1).starts_with('\n') ? "" : indent);
    }
  }
}

// After an empty run. The replacement began at `start` in the new text.
void Renderer::drop_separator_or_line(std::size_t start, std::string_view& following) {
  const std::size_t end = std::max(start, out_.text.find_last_not_of(" \t\r\n") + 1);
  const std::string_view before = std::string_view(out_.text).substr(start, end - start);
  const std::string_view after =
      following.substr(std::min(following.size(), following.find_first_not_of(" \t\n")));
  const bool has_own_line = out_.text.find_first_of("\r\n", end) != std::string::npos &&
                            (following.empty() || following.starts_with('\n'));
  for (const std::string& separator : separators_) {
    if (separator == ";" || has_own_line) continue;  // which mostly ends a statement
    if (before.ends_with(separator)) return out_.text.resize(end - separator.size());
    if (!after.starts_with(separator)) continue;
    following = after.substr(std::min(after.size(), after.find_first_not_of(" \t", separator.size())));
    return;
  }
  if (has_own_line) out_.text.resize(end);
}

bool Renderer::is_inside_leaf(std::uint32_t position) const {
  const auto after = std::ranges::upper_bound(tall_leaves_, position, {}, &TextSpan::start);
  return after != tall_leaves_.begin() && position < std::prev(after)->end;
}

}  // namespace coppice::internal
