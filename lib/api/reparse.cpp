#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <string_view>

#include "api/input.hpp"
#include "coppice/edit.hpp"
#include "forest/difference.hpp"
#include "support/index.hpp"
#include "text/utf8.hpp"
#include "text/validate.hpp"
#include "text/write_back.hpp"

namespace coppice {
namespace {

using internal::size32;

constexpr std::string_view kMark = "\xEF\xBB\xBF";

// Gives the size of the edited text.
std::size_t sort_and_check(const internal::StoredTree& text, std::vector<Edit>& edits) {
  std::ranges::stable_sort(edits, {}, [](const Edit& edit) { return std::pair(edit.start, edit.end); });
  std::size_t size = text.text_size();
  std::size_t free_from = 0;
  for (const Edit& edit : edits) {
    const auto refuse = [&](std::string_view why) {
      throw std::invalid_argument(fmt::format("the edit of bytes {} to {} {}", edit.start, edit.end, why));
    };
    if (edit.start > edit.end) refuse("ends before it starts");
    if (edit.end > text.text_size())
      refuse(fmt::format("goes past the end of the text, which has {} bytes", text.text_size()));
    if (edit.start < free_from) refuse("overlaps another");
    for (const std::size_t at : {edit.start, edit.end}) {
      const auto offset = static_cast<std::uint32_t>(at);
      if (at < text.text_size() && internal::is_continuation_byte(text.text(offset, offset + 1)[0]))
        refuse("splits a character");
    }
    if (internal::valid_utf8_length(edit.text) != edit.text.size()) refuse("has a text that is not UTF-8");
    free_from = edit.end;
    size = size + edit.text.size() - (edit.end - edit.start);
  }
  return size;
}

internal::TextEdits map_edits(const std::vector<Edit>& sorted, std::uint32_t old_size) {
  internal::TextEdits edits{{{0, old_size, 0}}, {}};
  for (const Edit& edit : sorted) {
    edits.kept.back().old_end = static_cast<std::uint32_t>(edit.start);
    edits.kept.push_back(
        {static_cast<std::uint32_t>(edit.end), old_size, edits.kept.back().new_end() + size32(edit.text)});
    edits.inserted.push_back(edit.text);
  }
  return edits;
}

// [from, to) of the new text.
internal::PodVector<char> edited_text(const internal::StoredTree& old, const internal::TextEdits& edits,
                                      std::uint32_t from, std::uint32_t to) {
  internal::PodVector<char> text;
  text.reserve(to - from + internal::Source::kPadding);
  edits.append(from, to, text,
               [&](std::uint32_t start, std::uint32_t end, auto& out) { old.append_text(start, end, out); });
  return text;
}

std::shared_ptr<internal::TreeData> parse_edited(const std::shared_ptr<const internal::TreeData>& old,
                                                 const internal::TextEdits& edits,
                                                 const ParseOptions& options) {
  auto tree = std::make_shared<internal::TreeData>();
  tree->grammar = old->grammar;
  tree->encoding = old->encoding;
  tree->strict = options.strict;
  tree->statistics.bytes = edits.new_size();
  const internal::Engine& engine = old->grammar->engine();
  const internal::JobOptions job = job_for(*old->grammar, options);
  // A parse drops a byte-order mark, which moves all that follows.
  const auto head = edited_text(old->stored, edits, 0, std::min(edits.new_size(), size32(kMark)));
  const std::uint32_t mark = std::ranges::equal(head, kMark) ? size32(kMark) : 0;
  if (mark == 0) {
    tree->origin = old;
    tree->edits = edits.kept;
  }
  if (mark == 0 && (old->stored.chunks() != nullptr || !old->history.checkpoints.empty())) {
    const internal::Chunks& chunks =
        old->stored.chunks([&] { return engine.cut(old->source(), old->flat(), old->history); });
    take_outcome(*tree, engine.reparse(options.path, {chunks, old->history.automaton, edits}, job), options);
  } else {
    tree->stored.set_text(std::make_shared<internal::Source>(
        options.path, edited_text(old->stored, edits, mark, edits.new_size())));
    take_outcome(*tree, engine.parse(tree->source(), job), options);
  }
  return tree;
}

internal::EditMap common_ends(std::string_view old, std::string_view edited) {
  const auto head = static_cast<std::uint32_t>(std::ranges::mismatch(old, edited).in1 - old.begin());
  const auto tail = static_cast<std::uint32_t>(
      std::mismatch(old.rbegin(), old.rend() - head, edited.rbegin(), edited.rend() - head).first -
      old.rbegin());
  return {{0, head, 0}, {size32(old) - tail, size32(old), size32(edited) - tail}};
}

}  // namespace

Tree reparse(const Tree& old, std::vector<Edit> edits, const ParseOptions& options) {
  const internal::TreeData& before = *internal::Access::data(old);
  const bool lacks_text =
      before.stored.text_size() == 0 && !before.has_tree() && before.statistics.bytes == 0;
  if (!before.grammar || before.failure == Failure::encoding || lacks_text) {
    throw std::invalid_argument("this tree cannot be reparsed, since its text was not read");
  }
  if (edits.empty()) edits.emplace_back();
  const std::size_t size = sort_and_check(before.stored, edits);

  ParseOptions named = options;
  if (named.path.empty()) named.path = old.path();
  if (size > std::min(options.limits.input, internal::kLargestInput))
    return internal::parse_input(before.grammar, named, [&] { return internal::refuse_size(named, size); });
  try {
    return internal::Access::tree(
        parse_edited(internal::Access::data(old), map_edits(edits, before.stored.text_size()), named));
  } catch (const std::bad_alloc&) {
    return internal::Access::tree(internal::refuse_for_lack_of_memory(named));
  }
}

std::string edit_bytes(std::string_view bytes, std::vector<Edit> edits, const std::string& encoding) {
  const internal::Decoded decoded = internal::decode("", bytes, {encoding, false});
  if (decoded.failed) throw std::invalid_argument(decoded.diagnostics.back().message);
  internal::StoredTree old;
  old.set_text(decoded.source);
  if (decoded.source->text().size() > internal::kLargestInput ||
      sort_and_check(old, edits) > internal::kLargestInput)
    throw std::invalid_argument("the text is larger than 2 GiB");
  const internal::TextEdits map = map_edits(edits, old.text_size());
  const internal::PodVector<char> edited = edited_text(old, map, 0, map.new_size());
  return internal::write_back(bytes, decoded, {edited.data(), edited.size()}, map.kept);
}

std::vector<Range> changed_ranges(const Tree& old, const Tree& edited) {
  const internal::TreeData& before = *internal::Access::data(old);
  const internal::TreeData& after = *internal::Access::data(edited);
  if (!before.has_tree() || !after.has_tree() || before.grammar->language != after.grammar->language)
    return {{0, after.stored.text_size()}};
  const bool follows = after.origin.lock().get() == &before;
  const std::vector<internal::TextSpan> spans =
      follows && !after.replaced.empty()
          ? changed_spans(*before.stored.chunks(), *after.stored.chunks(), after.replaced, after.vocabulary(),
                          after.edits)
          : changed_spans(before.flat(), after.flat(), after.vocabulary(),
                          follows ? after.edits : common_ends(old.text(), edited.text()));
  std::vector<Range> ranges;
  for (const internal::TextSpan span : spans) ranges.push_back({span.start, span.end});
  return ranges;
}

}  // namespace coppice
