// What search and rewrite need to know about the kinds of a grammar's nodes.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "forest/children.hpp"
#include "grammar/lowered.hpp"

namespace coppice::internal {

// A kind is the first node type with its name, since a leaf has a type for each layout.
class Kinds {
 public:
  explicit Kinds(const Lowered& grammar);

  [[nodiscard]] const Lowered& grammar() const { return grammar_; }
  [[nodiscard]] std::uint32_t of(std::uint32_t type) const { return kinds_[type]; }
  [[nodiscard]] std::size_t size() const { return kinds_.size(); }
  [[nodiscard]] const std::string& name(std::uint32_t kind) const {
    return grammar_.vocabulary.types[kind].kind;
  }
  [[nodiscard]] bool is_named(std::uint32_t kind) const {
    return kind <= kRootType || grammar_.vocabulary.types[kind].named;
  }
  [[nodiscard]] bool is_leaf(std::uint32_t kind) const {
    return kind > kRootType && grammar_.vocabulary.types[kind].leaf;
  }
  [[nodiscard]] bool is_literal(std::uint32_t kind) const { return literals_.contains(kind); }
  // A line break, or the like: a leaf that patterns treat as layout.
  [[nodiscard]] bool is_layout(const FlatNode& leaf, std::string_view text) const;

  // The kinds of `,` and `;`, or kNone.
  [[nodiscard]] std::uint32_t comma() const { return comma_; }
  [[nodiscard]] std::uint32_t semicolon() const { return semicolon_; }
  [[nodiscard]] bool is_comma_or_semicolon(std::uint32_t kind) const {
    return kind != kNone && (kind == comma_ || kind == semicolon_);
  }
  // These two, and any other punctuation that stands between the items of a list.
  [[nodiscard]] bool is_separator(std::uint32_t kind) const { return separators_.contains(kind); }
  // Whether it goes with an item in a node of that kind. A semicolon may instead end or divide a phrase.
  [[nodiscard]] bool separates(std::uint32_t separator, std::uint32_t parent) const {
    return is_separator(separator) && (separator == comma_ || listed_[parent].contains(separator));
  }
  [[nodiscard]] bool has_list(std::uint32_t kind) const { return listed_[kind].contains(kListMark); }
  [[nodiscard]] bool has_comma_list(std::uint32_t kind) const { return listed_[kind].contains(comma_); }
  // Such a node needs no mark of its own: it can consist of one item.
  [[nodiscard]] bool is_container(std::uint32_t kind) const { return containers_.contains(kind); }

  // Those that a rule, `Rule.label` or token can give, also through injections. Empty for an unknown name.
  [[nodiscard]] BitSet of_rule(const std::string& name) const;
  // Adds the kinds, and gives the nonterminals on the way.
  BitSet follow_injections(std::uint32_t nonterminal, BitSet& kinds) const;

  // Appends a node's children in text order, without line breaks and missing leaves.
  void list_children(const FlatTree& tree, std::string_view text, std::uint32_t parent,
                     std::vector<std::uint32_t>& out) const;

 private:
  static constexpr std::uint32_t kListMark =
      kPoolType;  // among the separators of any list, since no leaf has it

  void note_separator(const Production& production);
  void find_lists();
  void find_containers();
  void add_filtered(const Step& step, BitSet& kinds) const;

  const Lowered& grammar_;
  std::vector<std::uint32_t> kinds_;
  std::uint32_t comma_ = kNone;
  std::uint32_t semicolon_ = kNone;
  BitSet literals_;
  BitSet separators_;
  BitSet containers_;
  std::vector<BitSet> listed_;  // by kind: the separators in its lists
};

// The literal at this step, or null.
const Token* literal_at(const Lowered& grammar, const Step& step);

}  // namespace coppice::internal
