// What a state does before one class of tokens.
#pragma once

#include <cstdint>

namespace coppice::internal {

class Action {
 public:
  enum class Kind : std::uint32_t {
    unknown = 0,
    shift = 1,     // to the row `value`
    reduce = 2,    // by the production `value`
    test = 4,      // ActionTable::test
    fork = 8,      // ActionTable::choices
    sieve = 12,    // a fork that ActionTable::sift may narrow
    general = 16,  // only the graph stack can go on
    error = 20,
    accept = 24,
  };

  Action() = default;
  explicit Action(std::uint32_t bits) : bits_(bits) {}
  explicit Action(Kind kind, std::uint32_t value = 0)
      : bits_(static_cast<std::uint32_t>(kind) | value << (kind <= Kind::reduce ? 2U : 5U)) {}

  // The two common kinds have a bit each, and leave more room for their value.
  [[nodiscard]] bool is_shift() const { return (bits_ & 1U) != 0; }
  [[nodiscard]] bool is_reduce() const { return (bits_ & 2U) != 0; }
  [[nodiscard]] std::uint32_t target() const { return bits_ >> 2U; }
  // For all other kinds.
  [[nodiscard]] Kind kind() const { return static_cast<Kind>(bits_ & 31U); }
  [[nodiscard]] std::uint32_t value() const { return bits_ >> 5U; }
  [[nodiscard]] std::uint32_t bits() const { return bits_; }

  friend bool operator==(Action, Action) = default;

 private:
  std::uint32_t bits_ = 0;
};

}  // namespace coppice::internal
