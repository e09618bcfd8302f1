// What search and rewrite need to know about the kinds of a grammar's nodes.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "forest/children.hpp"
#include "grammar/lowered.hpp"

namespace coppice::internal {

struct Brackets {
  std::string open;
  std::string close;
  BitSet kinds;  // that they can hold without changing them
};

// A kind is the first node type with its name, since a leaf has a type for each layout.
class Kinds {
 public:
  explicit Kinds(const Lowered& grammar);

  [[nodiscard]] std::uint32_t of(std::uint16_t type) const { return kinds_[type]; }
  [[nodiscard]] std::size_t size() const { return kinds_.size(); }
  [[nodiscard]] bool is_named(std::uint32_t kind) const {
    return kind <= kRootType || grammar_.vocabulary.types[kind].named;
  }
  [[nodiscard]] bool is_leaf(std::uint32_t kind) const {
    return kind > kRootType && grammar_.vocabulary.types[kind].leaf;
  }
  [[nodiscard]] bool is_literal(std::uint32_t kind) const { return literals_.contains(kind); }
  // Punctuation between the items of a list.
  [[nodiscard]] bool is_separator(std::uint32_t kind) const { return separators_.contains(kind); }
  [[nodiscard]] std::vector<std::string> separators() const;
  [[nodiscard]] const std::vector<Brackets>& brackets() const { return brackets_; }

  // Those that a rule, `Rule.label` or token can give, also through injections. Empty for an unknown name.
  [[nodiscard]] BitSet of_rule(const std::string& name) const;

  // A node's children as patterns see them, in text order: without line breaks, and without separators
  // that no item follows.
  void list_children(const FlatTree& tree, std::string_view text, std::uint32_t parent,
                     std::vector<std::uint32_t>& out) const;

 private:
  [[nodiscard]] const Token* literal_at(const Step& step) const;
  void note_separators(const Production& production);
  void note_brackets(const Production& production);
  // Adds the kinds, and gives the nonterminals on the way.
  BitSet follow_injections(std::uint32_t nonterminal, BitSet& kinds) const;

  void add_filtered(const Step& step, BitSet& kinds) const;

  const Lowered& grammar_;
  std::vector<std::uint32_t> kinds_;
  BitSet literals_;
  BitSet separators_;
  std::vector<Brackets> brackets_;
};

bool is_blank(std::string_view text);

}  // namespace coppice::internal
