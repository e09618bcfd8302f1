#include "forest/stored_tree.hpp"

#include "support/index.hpp"

namespace coppice::internal {

void StoredTree::set_text(std::shared_ptr<const Source> source) {
  path_ = source->path();
  text_size_ = size32(source->text());
  source_.get([&] { return std::make_unique<std::shared_ptr<const Source>>(std::move(source)); });
}

void StoredTree::set_nodes(FlatTree tree) {
  size_ = size32(tree.nodes);
  is_ambiguous_ = tree.is_ambiguous();
  has_references_ = tree.has_references;
  flat_.get([&] { return std::make_unique<FlatTree>(std::move(tree)); });
}

void StoredTree::set_chunks(Chunks chunks, std::string path) {
  const Chunk::Totals all = chunks.totals();
  path_ = std::move(path);
  text_size_ = all.bytes();
  size_ = all.nodes;
  is_ambiguous_ = all.ambiguities != 0;
  has_references_ = all.has_references;
  chunks_.get([&] { return std::make_unique<Chunks>(std::move(chunks)); });
}

const std::shared_ptr<const Source>& StoredTree::source() const {
  return source_.get([&] {
    PodVector<char> text;
    text.reserve(text_size_ + Source::kPadding);
    append_text(0, text_size_, text);
    return std::make_unique<std::shared_ptr<const Source>>(std::make_shared<Source>(path_, std::move(text)));
  });
}

const FlatTree& StoredTree::flat() const {
  return flat_.get([&] {
    return std::make_unique<FlatTree>(size_ == 0 ? FlatTree()
                                                 : join_chunks(*chunks(), {0, chunks()->size()}).tree);
  });
}

const FlatTree* StoredTree::join_if_cheaper(std::uint64_t questions) const {
  // A question costs about as much as joining this many nodes, or this part of the chunk that it goes
  // through.
  constexpr std::uint32_t kNodesPerQuestion = 32;
  const std::uint32_t cost = std::max(kNodesPerQuestion, chunks()->totals().most_nodes / kNodesPerQuestion);
  const std::uint64_t asked = questions_.fetch_add(questions, std::memory_order_relaxed) + questions;
  return has_references_ || asked * cost > size_ ? &flat() : nullptr;
}

std::unique_ptr<PodVector<StoredTree::Links>> StoredTree::make_links() const {
  const FlatNode* const nodes = flat().nodes.data();
  auto links = std::make_unique<PodVector<Links>>();
  links->resize(size_);
  for (std::uint32_t holder = 0; holder < size_; ++holder) {
    if (nodes[holder].size == 0) continue;
    std::uint32_t next = 0;
    for (std::uint32_t end = holder; end > holder - nodes[holder].size; end -= 1 + nodes[end - 1].size)
      (*links)[end - 1] = {holder, std::exchange(next, end - 1)};
    (*links)[holder - 1].next = next;
  }
  return links;
}

std::pair<std::uint32_t, std::uint16_t> StoredTree::holder_and_field(std::uint32_t index) const {
  return flat_for(1) != nullptr ? indexed().holder_and_field(index) : parent_and_field(*chunks(), index);
}

std::uint32_t StoredTree::next_child(std::uint32_t holder, std::uint32_t child) const {
  if (flat_for(1) != nullptr) return indexed().next_child(holder, child);
  // It is the outermost node that begins there.
  for (std::uint32_t next = child + 1 == holder ? holder - node(holder).size : child + 1;;) {
    const std::uint32_t above = holder_and_field(next).first;
    if (above == holder) return next;
    next = above;
  }
}

std::string_view StoredTree::text(std::uint32_t start, std::uint32_t end) const {
  if (start == end) return "";
  if (source_.peek() == nullptr) {
    const auto [chunk, before] = chunk_at(*chunks(), start);
    if (end - before.bytes() <= chunk->totals.bytes())
      return chunk->own_text().substr(start - before.bytes(), end - start);
  }
  return source()->text().substr(start, end - start);
}

void StoredTree::append_text(std::uint32_t start, std::uint32_t end, PodVector<char>& out) const {
  if (source_.peek() == nullptr) return internal::append_text(*chunks(), start, end, out);
  out.append(source()->text().data() + start, end - start);
}

TextPiece StoredTree::piece(const TextGoal& goal) const {
  // A text's own index is finer, and costs far less than the nodes.
  constexpr std::uint32_t kQuestionsPerPiece = 4;
  if (flat_.peek() != nullptr || chunks() == nullptr || flat_for(kQuestionsPerPiece) != nullptr)
    return source()->piece(goal);
  const auto [chunk, before] =
      chunks()->first(0, [&](const Chunk::Totals& earlier, const Chunk::Totals& run) {
        return goal.lies_before(earlier.extent + run.extent);
      });
  return {before.extent, chunk == nullptr ? "" : chunk->own_text()};
}

std::size_t StoredTree::offset_of(const TextGoal& goal) const {
  const auto offset = static_cast<std::uint32_t>(piece(goal).offset_of(goal));
  const bool splits_line_break = goal.line != 0 && offset > 0 && offset < text_size_ &&
                                 text(offset - 1, offset) == "\r" && text(offset, offset + 1) == "\n";
  return splits_line_break ? offset - 1 : offset;
}

}  // namespace coppice::internal
