// Productions in the form that the plain stack reduces by.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "forest/flat_tree.hpp"
#include "forest/trait_filter.hpp"
#include "glr/stack_entry.hpp"
#include "grammar/lowered.hpp"

namespace coppice::internal {

class Reducers {
 public:
  enum class Filter : std::uint8_t { none, two_children, all_children };
  // What a reduction does, beyond its filter and the next row. Each does what those before it do.
  enum class Work : std::uint8_t { rename, pop, write, give_quick_fields, rare };
  struct Field {
    std::uint32_t child;
    std::uint16_t field;
  };

  // The field of a child that is one node, which takes no branch to give. A spare one hits the free node.
  struct QuickField {
    std::uint8_t depth;  // of its entry, below the top of the stack
    std::uint8_t back;   // from the end of that entry's nodes
    std::uint16_t field;
  };

  struct alignas(32) Reducer {
    std::uint32_t length = 0;
    std::uint32_t nonterminal = 0;
    std::uint32_t traits = 0;
    std::uint16_t type = kNoNode;
    Filter filter = Filter::none;
    Work work = Work::rename;
    std::array<QuickField, 2> quick_fields{};  // the deepest first
    std::array<std::uint16_t, 2> watched{};    // the depths of the children that a filter looks at
    std::uint32_t first_field = 0;             // of the others, which end with a field of 0
  };

  // Unless `quick`, no field is quick, and each filter looks at all children.
  Reducers(const Lowered& grammar, TraitFilter& filter, bool quick)
      : grammar_(grammar), filter_(filter), quick_(quick) {
    prepare();
  }

  // A production that is left out is rejected like one that a filter forbids. Null leaves out none.
  void leave_out(const BitSet* productions);
  [[nodiscard]] bool leaves_any_out() const { return !left_out_.empty(); }
  [[nodiscard]] bool is_left_out(std::uint32_t production) const { return left_out_.contains(production); }

  [[nodiscard]] const Reducer* data() const { return reducers_.data(); }
  const Reducer& operator[](std::uint32_t production) const { return reducers_[production]; }

  // Those that are not quick, for the children that follow `below`.
  [[gnu::always_inline]] void give_fields(const Reducer& reducer, const StackEntry* below,
                                          GrowingTree& tree) const {
    for (const Field* next = &fields_[reducer.first_field]; next->field != 0; ++next)
      tree.give_field(below[next->child].nodes, below[next->child + 1].nodes, next->field);
  }
  // The others, for children that may be older than the last checkpoint. Recovery may have added to those.
  static void give_quick_fields_with_care(const Reducer& reducer, const StackEntry* top, GrowingTree& tree);

  // The traits of the phrase whose last child is `top`, or TraitFilter::kRejected.
  [[gnu::always_inline]] std::uint32_t traits(std::uint32_t production, const Reducer& reducer,
                                              const StackEntry* top) {
    if (reducer.filter == Filter::none) return reducer.traits;
    if (reducer.filter == Filter::all_children) [[unlikely]]
      return fold(production, top);
    const std::uint32_t first = (top - reducer.watched[0])->traits;
    const std::uint32_t second = (top - reducer.watched[1])->traits;
    Recent& recent = recent_[(production * 0x9E3779B1U + first * 0x85EBCA6BU + second * 0xC2B2AE35U) >>
                             (32 - kRecentBits)];
    if (recent.production != production || recent.first != first || recent.second != second) [[unlikely]] {
      recent = {production, first, second, fold(production, top)};
    }
    return recent.result;
  }

 private:
  static constexpr std::uint32_t kRecentBits = 10;
  struct Recent {
    std::uint32_t production = kNone;
    std::uint32_t first = 0;
    std::uint32_t second = 0;
    std::uint32_t result = 0;
  };

  void prepare();
  void plan_fields(const Production& production, Reducer& reducer);
  void plan_filter(std::uint32_t id, Reducer& reducer) const;
  std::uint32_t fold(std::uint32_t id, const StackEntry* top);

  const Lowered& grammar_;
  TraitFilter& filter_;
  bool quick_;
  BitSet left_out_;
  std::vector<Reducer> reducers_;
  std::vector<Field> fields_;
  std::array<Recent, 1U << kRecentBits> recent_;
};

}  // namespace coppice::internal
