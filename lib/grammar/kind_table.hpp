// A grammar's kinds of node as users number them, and the fields of each.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "coppice/node.hpp"
#include "grammar/lowered.hpp"

namespace coppice::internal {

// The grammar must outlive it.
class KindTable {
 public:
  explicit KindTable(const Lowered& grammar);

  // The named ones in the order of their names, then those that every grammar has, then the anonymous ones.
  [[nodiscard]] const std::vector<Kind>& all() const { return kinds_; }
  [[nodiscard]] std::size_t own_named() const { return own_named_; }
  // These two are by type.
  [[nodiscard]] const TypeFacts* facts() const { return by_type_.data(); }
  [[nodiscard]] const std::uint8_t* named_types() const { return named_.data(); }
  // The alternative that makes the nodes of this type. Null if there is not just one.
  [[nodiscard]] const Production* maker(std::uint16_t type) const { return makers_[type]; }

  // These throw std::invalid_argument, with a near name. A named kind comes before a literal that is spelt
  // alike.
  [[nodiscard]] KindId kind_id(std::string_view name) const;
  [[nodiscard]] FieldId field_id(std::string_view name) const;
  // Sets the types of this kind or rule.
  void mark(std::string_view name, bool with_anonymous, std::vector<std::uint8_t>& types) const;

 private:
  void number_kinds();
  void find_fields();

  const Lowered& grammar_;
  std::vector<Kind> kinds_;
  std::size_t own_named_ = 0;
  std::vector<TypeFacts> by_type_;
  std::vector<std::uint8_t> named_;
  std::vector<const Production*> makers_;
};

}  // namespace coppice::internal
