// Writes forest nodes into the flat tree.
#pragma once

#include <cstdint>
#include <vector>

#include "forest/flat_tree.hpp"
#include "forest/forest.hpp"
#include "forest/trait_pool.hpp"
#include "grammar/lowered.hpp"
#include "support/budget.hpp"

namespace coppice::internal {

class Flattener {
 public:
  // Without `in_place`, every node goes into a pool, as shared ones always do.
  Flattener(const Lowered& grammar, const TraitPool& traits, Forest& forest, GrowingTree& tree,
            Budget& budget, bool in_place)
      : grammar_(grammar),
        traits_(traits),
        forest_(forest),
        tree_(tree),
        budget_(budget),
        in_place_(in_place) {}

  // The flat nodes from `begin` on must be those of the stored nodes below `node`. They stay where they are.
  void write(std::uint32_t node, std::uint32_t begin);

 private:
  struct Task {
    enum class Kind : std::uint8_t { visit, reading, close, give_field };
    Kind kind;
    std::uint16_t label;  // a field, or for `close` a type
    std::uint32_t node;
    std::uint32_t index;  // a reading, or where the children begin
  };
  struct Sharing {
    std::uint32_t uses = 0;
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
  };

  template <bool kPooled>
  void run(std::size_t tasks_left);
  template <bool kPooled>
  void visit(std::uint32_t id, std::uint16_t field);
  void open(std::uint32_t node);
  [[nodiscard]] bool precedes(const Reading& a, const Reading& b) const;
  void open_reading(std::uint32_t node, std::uint32_t index);
  void write_with_pool(std::uint32_t root);
  void count_uses(std::uint32_t root);
  [[nodiscard]] bool is_pooled(std::uint32_t node) const { return sharing_[node].uses > (in_place_ ? 1 : 0); }
  void push(FlatNode node);

  const Lowered& grammar_;
  const TraitPool& traits_;
  Forest& forest_;
  GrowingTree& tree_;
  Budget& budget_;
  bool in_place_;
  std::uint32_t end_ = 0;  // of what has been written or, for stored nodes, passed
  PodVector<Task> tasks_;
  std::vector<Sharing> sharing_;  // by forest node; blank between pools
  std::vector<std::uint32_t> counted_;
  std::vector<std::uint32_t> references_;  // flat nodes that still name a forest node
};

}  // namespace coppice::internal
