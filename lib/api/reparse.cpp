#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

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

// Gives the size of the edited text.
std::size_t sort_and_check(std::string_view text, std::vector<Edit>& edits) {
  std::ranges::stable_sort(edits, {}, [](const Edit& edit) { return std::pair(edit.start, edit.end); });
  std::size_t size = text.size();
  std::size_t free_from = 0;
  for (const Edit& edit : edits) {
    const auto refuse = [&](std::string_view why) {
      throw std::invalid_argument(fmt::format("the edit of bytes {} to {} {}", edit.start, edit.end, why));
    };
    if (edit.start > edit.end) refuse("ends before it starts");
    if (edit.end > text.size())
      refuse(fmt::format("goes past the end of the text, which has {} bytes", text.size()));
    if (edit.start < free_from) refuse("overlaps another");
    for (const std::size_t at : {edit.start, edit.end}) {
      if (at < text.size() && internal::is_continuation_byte(text[at])) refuse("splits a character");
    }
    if (internal::valid_utf8_length(edit.text) != edit.text.size()) refuse("has a text that is not UTF-8");
    free_from = edit.end;
    size = size + edit.text.size() - (edit.end - edit.start);
  }
  return size;
}

// `edited` may come with a beginning of the text that lies before all edits.
internal::PodVector<char> apply_edits(std::string_view text, const std::vector<Edit>& sorted,
                                      std::size_t size, internal::EditMap& map,
                                      internal::PodVector<char> edited = {}) {
  std::size_t present = edited.size();
  edited.reserve(size + internal::Source::kPadding);
  std::size_t from = 0;
  const auto keep_until = [&](std::size_t end) {
    map.push_back({static_cast<std::uint32_t>(from), static_cast<std::uint32_t>(end),
                   static_cast<std::uint32_t>(edited.size() - present)});
    from += std::exchange(present, 0);
    edited.append(text.data() + from, end - from);
  };
  for (const Edit& edit : sorted) {
    keep_until(edit.start);
    edited.append(edit.text.data(), edit.text.size());
    from = edit.end;
  }
  keep_until(text.size());
  return edited;
}

std::shared_ptr<const internal::Source> bequeathed(internal::Source* source,
                                                   const std::shared_ptr<internal::Estate>& estate) {
  // A weak pointer keeps the deleter, which must not keep the estate.
  return {source, [estate = estate](internal::Source* dying) mutable {
            std::exchange(estate, nullptr)->text.leave(std::move(*dying).release_text());
            delete dying;
          }};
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
  const bool lacks_text = before.source->text().empty() && !before.has_tree() && before.statistics.bytes == 0;
  if (!before.grammar || before.failure == Failure::encoding || lacks_text) {
    throw std::invalid_argument("this tree cannot be reparsed, since its text was not read");
  }
  const std::size_t size = sort_and_check(old.text(), edits);

  ParseOptions named = options;
  if (named.path.empty()) named.path = old.path();
  internal::EditMap map;
  const internal::Claim& claim = before.claim;
  internal::PodVector<internal::FlatNode> spare_nodes;
  if (claim.estate) spare_nodes = claim.estate->nodes.take(claim.same_nodes);
  const internal::EarlierParse earlier{before.flat, before.history, old.text(), map, &spare_nodes};
  const auto edited_input = [&] {
    if (size > std::min(options.limits.input, internal::kLargestInput))
      return internal::refuse_size(named, size);
    auto tree = std::make_shared<internal::TreeData>();
    const std::size_t untouched = edits.empty() ? size : edits.front().start;
    internal::PodVector<char> text;
    if (claim.estate) text = claim.estate->text.take(std::min(claim.same_bytes, untouched));
    text = apply_edits(old.text(), edits, size, map, std::move(text));
    tree->estate = std::make_shared<internal::Estate>();
    tree->source = bequeathed(new internal::Source(named.path, std::move(text)), tree->estate);
    // Recovery changes nodes anywhere.
    if (before.failure == Failure::none) tree->claim = {before.estate, untouched};
    tree->strict = options.strict;
    tree->statistics.bytes = size;
    tree->edited_source = before.source;
    tree->edits = map;
    return tree;
  };
  return internal::parse_input(before.grammar, named, edited_input, &earlier);
}

std::string edit_bytes(std::string_view bytes, std::vector<Edit> edits, const std::string& encoding) {
  const internal::Decoded decoded = internal::decode("", bytes, {encoding, false});
  if (decoded.failed) throw std::invalid_argument(decoded.diagnostics.back().message);
  const std::size_t size = sort_and_check(decoded.source->text(), edits);
  if (std::max(size, decoded.source->text().size()) > internal::kLargestInput)
    throw std::invalid_argument("the text is larger than 2 GiB");
  internal::EditMap map;
  const internal::PodVector<char> edited = apply_edits(decoded.source->text(), edits, size, map);
  return internal::write_back(bytes, decoded, {edited.data(), edited.size()}, map);
}

std::vector<Range> changed_ranges(const Tree& old, const Tree& edited) {
  const internal::TreeData& before = *internal::Access::data(old);
  const internal::TreeData& after = *internal::Access::data(edited);
  if (!before.has_tree() || !after.has_tree() || before.grammar->language != after.grammar->language)
    return {{0, edited.text().size()}};
  const internal::EditMap map =
      after.edited_source.lock() == before.source ? after.edits : common_ends(old.text(), edited.text());
  std::vector<Range> ranges;
  for (const internal::TextSpan span : internal::changed_spans(before.flat, after.flat, map))
    ranges.push_back({span.start, span.end});
  return ranges;
}

}  // namespace coppice
