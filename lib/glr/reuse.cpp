#include "glr/reuse.hpp"

#include <algorithm>

#include "text/source.hpp"

namespace coppice::internal {
namespace {

using Totals = Chunk::Totals;

// A guard looks back at one character, and `reach` is where the last character read begins.
constexpr std::uint32_t kLongestChar = 4;
// The text near the edits goes on for this many chunks after the last. One is mostly enough.
constexpr std::uint32_t kChunksAfterEdits = 3;

// The first from `from` on that has repairs, or depends on the text from `limit` on.
std::uint32_t first_harmed(const Chunks& chunks, std::uint32_t from, std::uint32_t limit) {
  const auto is_harmed = [&](const Totals& before, const Totals& run) {
    return run.has_repairs || before.bytes() + run.reach + kLongestChar > limit;
  };
  return chunks.first(from, is_harmed).before.count;
}

}  // namespace

Reuse::Reuse(const EarlierParse& earlier, bool near_edits, std::uint32_t spacing)
    : old_(earlier), near_edits_(near_edits), shortest_chunk_(spacing / 4), to_(earlier.edits.new_size()) {
  if (!near_edits) return;
  const Chunks& chunks = old_.chunks;
  const KeptText last = old_.edits.kept.back();
  const std::uint32_t end = chunk_at(chunks, last.old_start).before.count + 1 + kChunksAfterEdits;
  to_ = chunks.at(end).before.bytes() + last.shift();
  const std::uint32_t first = end_of_unharmed(0);
  if (first == 0) return;
  const auto [chunk, before] = chunks.at(first - 1);
  const std::uint32_t leaf_end = before.bytes() + chunk->totals.bytes();
  const std::uint32_t entries = chunk->totals.kept + size32(chunk->entries);
  if (leaf_end <= entries + kLongestChar) return;
  from_ = leaf_end - kLongestChar;
  lead_ = entries;
}

PodVector<char> Reuse::text() const {
  PodVector<char> text;
  text.reserve(lead_ + to_ - from_ + Source::kPadding);
  text.resize(lead_);
  std::ranges::fill(text, ' ');
  old_.edits.append(from_, to_, text, [&](std::uint32_t from, std::uint32_t to, PodVector<char>& out) {
    append_text(old_.chunks, from, to, out);
  });
  return text;
}

bool Reuse::start(Workspace& work, Checkpoints& checkpoints) {
  work_ = &work;
  checkpoints_ = &checkpoints;
  const std::uint32_t end = end_of_shared(0);
  if (end != 0) share({0, end});
  return end != 0;
}

std::uint32_t Reuse::end_of_unharmed(std::uint32_t first) const {
  const EditMap& kept = old_.edits.kept;
  return first_harmed(old_.chunks, first, stretch_ + 1 == kept.size() ? kNone : kept[stretch_].old_end);
}

std::uint32_t Reuse::end_of_shared(std::uint32_t first) const {
  const Chunks& chunks = old_.chunks;
  std::uint32_t end = end_of_unharmed(first);
  if (near_edits_ || (end == chunks.size() && !checkpoints_->has_repairs())) return end;
  // Recovery ends the tree its own way, and goes back from a failure, but never into a shared chunk.
  end = std::min(end, chunks.size() - 1);
  const std::uint32_t safe = chunks.at(end).before.bytes();
  const std::uint32_t reach = first == 0 ? 0 : checkpoints_->reach_since_repair();
  if (safe <= kRewind || reach + kRewind >= safe + old_.edits.kept[stretch_].shift()) return first;
  return std::min(end, first_harmed(chunks, first, safe - kRewind));
}

std::uint32_t Reuse::next_meeting(std::uint32_t leaf_end) {
  const std::uint32_t least = std::max(leaf_end, not_before_) - lead_ + from_;
  for (const EditMap& kept = old_.edits.kept; stretch_ < kept.size(); ++stretch_) {
    const KeptText& stretch = kept[stretch_];
    const std::uint32_t start = std::max(least, stretch.new_start + kLongestChar) - stretch.shift();
    const auto [chunk, before] = chunk_at(old_.chunks, start - 1);
    meeting_ = before.count + 1;
    if (meeting_ < old_.chunks.size() && before.bytes() + chunk->totals.bytes() < stretch.old_end)
      return before.bytes() + chunk->totals.bytes() + stretch.shift() - from_ + lead_;
  }
  return kNone;
}

bool Reuse::meet() {
  const std::uint32_t leaf_end = work_->leaf_end;
  const std::uint32_t meeting = next_meeting(leaf_end);
  if (meeting > work_->stack.back().position) return false;
  // Comparing stacks takes a step for each entry, which the text until the next try pays for.
  not_before_ = meeting + size32(work_->stack);
  if (meeting != leaf_end) return false;
  const std::uint32_t end = end_of_shared(meeting_);
  if (end == meeting_ || !stacks_agree()) return false;
  if (checkpoints_->last().leaf_end != leaf_end && !checkpoints_->take()) return false;
  if (!near_edits_ && end != end_of_shared(meeting_)) return false;
  cut_parsed();
  if (!lacks_text_) share({meeting_, end});
  return lacks_text_ || end == old_.chunks.size();
}

bool Reuse::stacks_agree() const {
  const PodVector<StackEntry>& stack = work_->stack;
  const SavedStack old = stack_before(old_.chunks, meeting_);
  if (stack.size() != old.size() ||
      stack.back().position - lead_ + from_ != old.back().position + old_.edits.kept[stretch_].shift())
    return false;
  const bool has_columns = work_->grammar.has_column_guards();
  for (std::size_t i = 0; i < stack.size(); ++i) {
    const StackEntry& now = stack[i];
    const Chunk::Entry& then = old[i];
    if (work_->table.header(now.row).state != then.state || now.traits != then.traits ||
        (has_columns && work_->guards.columns().at(now.position) != then.column))
      return false;
    // The bottom holds only skipped text, which concerns no chunk but the last, and that is then parsed.
    if (i == 0) continue;
    const StackEntry& below = stack[i - 1];
    if ((now.position == below.position) != (then.position == old[i - 1].position) ||
        (now.nodes == below.nodes) != (then.nodes == old[i - 1].nodes) ||
        (placeholder_type(work_->tree, below.nodes, now.nodes) == kErrorType) != (then.type == kErrorType))
      return false;
  }
  return true;
}

void Reuse::cut_parsed() {
  Chunks& chunks = work_->chunks;
  const History history = checkpoints_->release();
  const auto overruns = [&](const Checkpoint& point) {
    return point.reach + kLongestChar > work_->text.size();
  };
  if (to_ < old_.edits.new_size() && std::ranges::any_of(history.checkpoints, overruns)) lacks_text_ = true;
  UncutParse parse{work_->tree, history, work_->text, {}, chunks.size() != 0};
  if (work_->grammar.has_column_guards())
    parse.column_at = [&](std::uint32_t position) { return work_->guards.columns().at(position); };
  if (!lacks_text_) chunks = chunks + cut_into_chunks(parse);
  replaced_.push_back({{open_.before.begin, meeting_}, {open_.after.begin, chunks.size()}});
}

void Reuse::share(ChunkRange old) {
  Chunks& chunks = work_->chunks;
  const Chunks shared = old_.chunks.slice(old.begin, old.end);
  chunks = chunks + shared;
  reused_bytes_ += shared.totals().bytes();
  open_ = {{old.end}, {chunks.size()}};
  work_->budget.check_memory(std::uint64_t{chunks.totals().nodes} * sizeof(FlatNode));
  if (old.end == old_.chunks.size()) return;

  SavedStack stack = stack_before(chunks, chunks.size());
  std::vector<std::uint32_t> columns;
  std::uint32_t below = kNone;
  for (Chunk::Entry& entry : stack) {
    if (entry.position < from_ + kLongestChar && lead_ != 0) {
      if (std::exchange(below, entry.position) != entry.position) columns.push_back(entry.column);
      entry.position = size32(columns) - 1;
    } else {
      entry.position += lead_ - from_;
    }
  }
  if (old.begin == 0 && lead_ != 0)
    work_->guards.columns().begin_at(stack.back().position, stack.back().column, std::move(columns));
  checkpoints_->restart_from(stack, chunks.totals().bytes() - from_ + lead_);
  not_before_ = work_->leaf_end + shortest_chunk_;
}

void Reuse::finish(ParseOutcome& outcome) {
  if (!lacks_text_ && open_.before.begin < old_.chunks.size()) {
    meeting_ = old_.chunks.size();
    cut_parsed();
  }
  if (lacks_text_) return;
  outcome.chunks = std::move(work_->chunks);
  outcome.replaced = std::move(replaced_);
  outcome.reused_bytes = reused_bytes_;
}

}  // namespace coppice::internal
