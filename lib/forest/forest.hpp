// The shared packed forest of one stretch of general parsing.
//
// A reading holds one child and the rest of its production, so the forest stays cubic however long the
// rules are. Derivations share a node only if no filter can tell them apart.
#pragma once

#include <cstdint>

#include "support/index.hpp"
#include "support/pod_vector.hpp"

namespace coppice::internal {

struct ForestNode {
  enum class Kind : std::uint8_t {
    leaf,    // of the node type `first`
    phrase,  // a nonterminal, whose readings start at `first`
    rest,    // the children of a production from some place on; likewise
    stored,  // what the plain stack has already written: the flat nodes [first, last)
  };
  Kind kind = Kind::leaf;
  bool preferred = false;  // preferences have been applied to it and below it
  std::uint32_t start = 0;
  std::uint32_t end = 0;       // after its layout
  std::uint32_t text_end = 0;  // of its last leaf
  std::uint32_t traits = 0;
  std::uint32_t first = kNone;
  std::uint32_t last = 0;

  [[nodiscard]] bool is_empty() const { return start == end; }
  [[nodiscard]] bool has_readings() const { return kind == Kind::phrase || kind == Kind::rest; }
};

struct Reading {
  std::uint32_t step = 0;       // of the child; for an empty production, any step of it
  std::uint32_t child = kNone;  // kNone for an empty production
  std::uint32_t rest = kNone;   // kNone after the last child
  std::uint32_t next = kNone;   // another reading of the same node
};

struct Forest {
  PodVector<ForestNode> nodes;
  PodVector<Reading> readings;

  void add_reading(std::uint32_t node, Reading reading) {
    reading.next = nodes[node].first;
    nodes[node].first = static_cast<std::uint32_t>(readings.size());
    readings.push_back(reading);
  }
  [[nodiscard]] bool is_ambiguous(std::uint32_t node) const {
    return nodes[node].has_readings() && readings[nodes[node].first].next != kNone;
  }
  [[nodiscard]] std::size_t bytes() const { return nodes.bytes() + readings.bytes(); }
  void clear() {
    nodes.clear();
    readings.clear();
  }
};

}  // namespace coppice::internal
