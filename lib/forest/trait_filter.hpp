// The filters that look at a phrase's children: priorities, label filters and adjacency on the tree.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "forest/trait_pool.hpp"
#include "grammar/lowered.hpp"
#include "support/key_map.hpp"

namespace coppice::internal {

// A phrase's traits are folded from those of its children, last child first, starting from traits 0.
class TraitFilter {
 public:
  static constexpr std::uint32_t kRejected = kNone;
  struct Part {
    std::uint32_t traits = 0;
    bool empty = true;
  };
  struct Objection {
    std::string message;
    bool after_child = false;  // it is about what follows the child, not about the child
  };

  TraitFilter(const Lowered& grammar, TraitPool& pool) : grammar_(grammar), pool_(pool) {}

  [[nodiscard]] const TraitPool& pool() const { return pool_; }

  // The traits of the child at the step `at` and the children after it, or kRejected.
  std::uint32_t prepend(std::uint32_t at, Part child, Part rest);
  // Whether it rejects such a child whatever follows.
  [[nodiscard]] bool refuses(const Step& step, std::uint32_t traits) const;
  // The traits of the phrase, from those of all its children.
  std::uint32_t finish(std::uint32_t production, Part children);
  // Why `prepend` rejects these.
  [[nodiscard]] Objection explain(std::uint32_t step, Part child, Part rest) const;

 private:
  std::uint32_t combine(const Step& step, Part child, Part rest);
  [[nodiscard]] std::string operator_name(const Production& production) const;

  const Lowered& grammar_;
  TraitPool& pool_;
  KeyMap known_;
};

}  // namespace coppice::internal
