#include "glr/guards.hpp"

namespace coppice::internal {

void Guards::set_text(std::string_view text, std::uint32_t first_known, End end) {
  columns_.set_text(text);
  size_ = size32(text);
  first_known_ = first_known;
  end_ = end;
}

bool Guards::holds(std::uint32_t id, std::uint32_t position, std::uint32_t last_child) {
  const Guard& guard = grammar_.guards[id];
  if (guard.kind == Guard::Kind::text) {
    if (queries_[id].id == kNone) queries_[id] = scanner_.guard_query(guard.term);
    Scanner::Reader reader = scanner_.reader();
    return scanner_.holds(reader, queries_[id], position);
  }
  if (position == size_ && end_ != End::known_column)
    return end_ == End::unknown_column || guard.kind == Guard::Kind::outdented;
  if (guard.children_before == 0) return guard.kind == Guard::Kind::aligned;
  if (last_child == kOutside || last_child < first_known_) return true;
  const std::uint32_t here = columns_.at(position);
  const std::uint32_t start = columns_.at(last_child);
  if (guard.kind == Guard::Kind::aligned) return here == start;
  return guard.kind == Guard::Kind::indented ? here > start : here < start;
}

}  // namespace coppice::internal
