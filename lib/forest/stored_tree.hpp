// A tree and its text, in whichever forms have been asked for.
//
// A parse gives one array and one text, and its first reparse cuts them into chunks. A reparse gives chunks.
// Those answer a few questions as they are, and are joined once the questions have cost as much as that does.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "forest/children.hpp"
#include "forest/chunks.hpp"
#include "support/lazy.hpp"
#include "text/source.hpp"

namespace coppice::internal {

// An array, and what its order does not tell at once. StoredTree describes the calls.
struct IndexedTree {
  struct Links {
    std::uint32_t holder;
    std::uint32_t next;
  };
  const FlatNode* nodes;
  const Links* links;

  [[nodiscard]] const FlatNode& node(std::uint32_t index) const { return nodes[index]; }
  [[nodiscard]] std::pair<std::uint32_t, std::uint16_t> holder_and_field(std::uint32_t index) const {
    return {links[index].holder, nodes[index].field};
  }
  [[nodiscard]] std::uint32_t next_child(std::uint32_t /*holder*/, std::uint32_t child) const {
    return links[child].next;
  }
};

// Once it has been set, safe to use from many threads.
class StoredTree {
 public:
  // Each of these at most once. With chunks, the text is optional.
  void set_text(std::shared_ptr<const Source> source);
  void set_nodes(FlatTree tree);
  void set_chunks(Chunks chunks, std::string path);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::uint32_t text_size() const { return text_size_; }
  [[nodiscard]] std::uint32_t size() const { return size_; }
  [[nodiscard]] bool is_ambiguous() const { return is_ambiguous_; }
  [[nodiscard]] bool has_references() const { return has_references_; }

  // The first call of each may take linear time.
  [[nodiscard]] const std::shared_ptr<const Source>& source() const;
  [[nodiscard]] const FlatTree& flat() const;
  [[nodiscard]] IndexedTree indexed() const {
    const Links* const links = links_.get([&] { return make_links(); }).data();
    return {flat_.peek()->nodes.data(), links};
  }
  [[nodiscard]] const Chunks& chunks(auto cut) const {
    return chunks_.get([&] { return std::make_unique<Chunks>(cut()); });
  }
  // Null until there are some.
  [[nodiscard]] const Chunks* chunks() const { return chunks_.peek(); }
  // The array, unless this many questions to the chunks are still cheaper than making it.
  [[nodiscard]] const FlatTree* flat_for(std::uint64_t questions) const {
    const FlatTree* const joined = flat_.peek();
    return joined != nullptr ? joined : join_if_cheaper(questions);
  }

  // These take constant time on average. The first that needs it indexes the array.
  //
  // Its field may be missing.
  [[nodiscard]] FlatNode node(std::uint32_t index) const {
    const FlatTree* const joined = flat_for(1);
    return joined != nullptr ? joined->nodes[index] : node_at(*chunks(), index);
  }
  // The entry of the array that it is a child of, and its own field. It must not be the last.
  [[nodiscard]] std::pair<std::uint32_t, std::uint16_t> holder_and_field(std::uint32_t index) const;
  // The child of `holder` that comes after this one. After the last comes the first.
  [[nodiscard]] std::uint32_t next_child(std::uint32_t holder, std::uint32_t child) const;

  [[nodiscard]] std::string_view text(std::uint32_t start, std::uint32_t end) const;
  void append_text(std::uint32_t start, std::uint32_t end, PodVector<char>& out) const;
  // Of the text before this offset.
  [[nodiscard]] Extent extent_to(std::size_t offset) const {
    return piece({.count = offset}).extent_to(offset);
  }
  // A place past the end of its line, or of the text, gives that end.
  [[nodiscard]] std::size_t offset_of(const TextGoal& goal) const;

 private:
  using Links = IndexedTree::Links;

  [[nodiscard]] const FlatTree* join_if_cheaper(std::uint64_t questions) const;
  [[nodiscard]] std::unique_ptr<PodVector<Links>> make_links() const;
  [[nodiscard]] TextPiece piece(const TextGoal& goal) const;

  std::string path_;
  std::uint32_t text_size_ = 0;
  std::uint32_t size_ = 0;
  bool is_ambiguous_ = false;
  bool has_references_ = false;
  Lazy<std::shared_ptr<const Source>> source_;
  Lazy<FlatTree> flat_;
  Lazy<Chunks> chunks_;
  Lazy<PodVector<Links>> links_;
  mutable std::atomic<std::uint64_t> questions_ = 0;
};

}  // namespace coppice::internal
