// Three ways through a tree of any depth, none of which recurses. Like a Node, each is valid while any copy
// of the Tree lives. One of them is for one thread at a time; several may walk the same tree at once.
#pragma once

#include <cstddef>
#include <iterator>
#include <memory>
#include <utility>
#include <vector>

#include "coppice/node.hpp"

namespace coppice {

enum class Leaves { named, all };

/// Moves within the subtree where it starts. A move that is impossible gives false and stays in place.
/// To a cursor an ambiguity has no children.
class COPPICE_API Cursor {
 public:
  explicit Cursor(const Node& top, Leaves leaves = Leaves::named);

  [[nodiscard]] Node node() const;
  /// 0 where it started.
  [[nodiscard]] std::size_t depth() const;

  bool to_first_child();
  bool to_last_child();
  bool to_next_sibling();
  bool to_previous_sibling();
  bool to_parent();

 private:
  struct Level {
    std::vector<Node> siblings;
    std::size_t at;
  };

  std::vector<Level> levels_;
  Leaves leaves_;
};

/// A range, for one pass, of a node and all below it: each node before its children, in text order. After an
/// ambiguity come its alternatives, and a subtree that they share comes once.
class COPPICE_API Descendants {
 public:
  class Iterator {
   public:
    using value_type = Node;
    using difference_type = std::ptrdiff_t;

    explicit Iterator(Descendants* range) : range_(range) {}
    Node operator*() const { return range_->front(); }
    Iterator& operator++() {
      range_->pop_front();
      return *this;
    }
    void operator++(int) { ++*this; }
    bool operator==(std::default_sentinel_t /*end*/) const { return range_->empty(); }

   private:
    Descendants* range_;
  };

  explicit Descendants(const Node& top, Leaves leaves = Leaves::named);
  Descendants(Descendants&& other) noexcept;
  Descendants& operator=(Descendants&& other) noexcept;
  ~Descendants();

  Iterator begin() { return Iterator(this); }
  static std::default_sentinel_t end() { return {}; }
  /// The next step leaves out what is below the current node.
  void skip_children();

 private:
  struct Walk;

  [[nodiscard]] bool empty() const;
  [[nodiscard]] Node front() const;
  void pop_front();

  std::unique_ptr<Walk> walk_;
};

/// Builds a value from the leaves up: `make(node, values)` gets a std::vector<Value> with what it gave for
/// each of the node's children. An ambiguity has no children, so settle those first, with `resolve`.
template <typename Value, typename Make>
Value fold(const Node& top, Make make, Leaves leaves = Leaves::named) {
  Cursor cursor(top, leaves);
  std::vector<std::vector<Value>> open;  // for each node on the path, the values of its children so far
  while (true) {
    do {
      open.emplace_back();
    } while (cursor.to_first_child());
    do {
      Value value = make(cursor.node(), std::move(open.back()));
      open.pop_back();
      if (open.empty()) return value;
      open.back().push_back(std::move(value));
    } while (!cursor.to_next_sibling() && cursor.to_parent());
  }
}

}  // namespace coppice
