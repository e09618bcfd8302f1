// Three ways through a tree of any depth, none of which recurses. Like a Node, each is valid while any copy
// of the Tree lives. One of them is for one thread at a time; several may walk the same tree at once.
#pragma once

#include <cstddef>
#include <iterator>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "coppice/grammar.hpp"

namespace coppice {

namespace internal {
struct KindsData;
}

enum class Leaves { named, all };

/// A handle to some kinds of one grammar, which it keeps alive. Any number of threads may use it at once.
class COPPICE_API Kinds {
 public:
  /// Each name is a kind, or `Rule.*` for all the kinds of a rule; so is `Rule`, unless it is a kind itself.
  /// With `Leaves::all`, the name of a named kind also means a literal of that text. Throws
  /// std::invalid_argument for a name that no node can have.
  Kinds(const Grammar& grammar, const std::vector<std::string>& names, Leaves leaves = Leaves::named);

  /// Throws std::invalid_argument for a node of another grammar.
  [[nodiscard]] bool contains(const Node& node) const;

 private:
  friend class Descendants;
  std::shared_ptr<const internal::KindsData> data_;
};

/// Moves within the subtree where it starts. A move that is impossible gives false and stays in place.
/// To a cursor an ambiguity has no children. It allocates nothing of its own.
class COPPICE_API Cursor {
 public:
  explicit Cursor(const Node& top, Leaves leaves = Leaves::named) : node_(top), leaves_(leaves) {}

  [[nodiscard]] Node node() const { return node_; }
  /// 0 where it started.
  [[nodiscard]] std::size_t depth() const { return depth_; }

  bool to_first_child();
  bool to_last_child();
  bool to_next_sibling();
  bool to_previous_sibling();
  bool to_parent();

 private:
  Node node_;
  std::size_t depth_ = 0;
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
    bool operator==(std::default_sentinel_t /*end*/) const { return range_->at_ == nullptr; }

   private:
    Descendants* range_;
  };

  explicit Descendants(const Node& top, Leaves leaves = Leaves::named);
  /// Only those of these kinds. Throws std::invalid_argument if they are of another grammar.
  Descendants(const Node& top, const Kinds& kinds);
  Descendants(Descendants&& other) noexcept;
  Descendants& operator=(Descendants&& other) noexcept;
  ~Descendants();

  Iterator begin() { return Iterator(this); }
  static std::default_sentinel_t end() { return {}; }
  /// The next step leaves out what is below the current node.
  void skip_children() { skipping_ = true; }

 private:
  struct Walk;

  [[nodiscard]] Node front() const {
    Node node = node_;
    if (array_ == nullptr) [[unlikely]]
      return node;
    const internal::FlatNode& entry = array_[*at_];
    std::uint32_t start = 0;
    if (entry.start >= entry.end) [[unlikely]]
      start = start_of_empty();
    node.become(*at_, entry, facts_, start);
    return node;
  }
  void pop_front() {
    if (++at_ == end_ || skipping_) [[unlikely]]
      go_on();
  }
  void begin_walk(const std::uint8_t* wanted_types);
  void go_on();
  [[nodiscard]] std::uint32_t start_of_empty() const;

  // The indexes of the next nodes in the array. Without an array, there is one, which stands for `node_`.
  const std::uint32_t* at_ = nullptr;
  const std::uint32_t* end_ = nullptr;
  const internal::FlatNode* array_ = nullptr;
  const internal::TypeFacts* facts_ = nullptr;
  Node node_;
  bool skipping_ = false;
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
