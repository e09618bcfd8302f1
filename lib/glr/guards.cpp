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
  if (guard.kind != Guard::Kind::text) return column_holds(guard, position, last_child);
  if (queries_[id].id == kNone) {
    BitSet alone;
    alone.insert(id);
    queries_[id] = scanner_.guard_query(std::move(alone));
  }
  Scanner::Reader reader = scanner_.reader();
  return scanner_.verdicts(reader, queries_[id], position) != 0;
}

}  // namespace coppice::internal
