// Numbers the traits that parses find. All parsers of a grammar share it, so one may go on from another's
// checkpoint.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <mutex>

#include "grammar/lowered.hpp"
#include "support/index.hpp"

namespace coppice::internal {

// Safe to use from many threads. The grammar's own traits keep their numbers.
class TraitPool {
 public:
  explicit TraitPool(const Lowered& grammar) : own_(grammar.traits) {}

  const Traits& operator[](std::uint32_t id) const {
    if (id < own_.size()) return own_[id];
    const std::lock_guard lock(mutex_);
    return found_[id - own_.size()];
  }

  std::uint32_t intern(const Traits& traits) {
    const std::lock_guard lock(mutex_);
    for (; indexed_ < own_.size(); ++indexed_) ids_.emplace(own_[indexed_], indexed_);
    if (const auto known = ids_.find(traits); known != ids_.end()) return known->second;
    return ids_.emplace(traits, size32(own_) + append(found_, traits)).first->second;
  }

 private:
  const std::vector<Traits>& own_;
  mutable std::mutex mutex_;
  std::uint32_t indexed_ = 0;
  std::deque<Traits> found_;
  std::map<Traits, std::uint32_t> ids_;
};

}  // namespace coppice::internal
