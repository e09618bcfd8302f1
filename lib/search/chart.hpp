// All readings of a text with holes, as a chart: which kinds of node can cover which stretch of its tokens.
//
// Readings are never listed, so their number does not matter. A tree fits the chart if its leaves are the
// tokens, each hole takes whole nodes, and each other node is an edge.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/engine.hpp"
#include "forest/sharing.hpp"
#include "search/holes.hpp"
#include "search/kinds.hpp"

namespace coppice::internal {

struct Chart {
  // A node or leaf from one position to another.
  struct Edge {
    std::uint32_t start = 0;
    std::uint32_t kind = 0;
    std::uint32_t end = 0;
    std::uint32_t last_byte = 0;   // of a leaf: where its text ends
    bool is_root = false;          // it is the whole text, and no mere wrapper
    bool is_listed = false;        // a root that a list would read so
    bool is_item = false;          // it stands at the top of a reading as several nodes
    bool needs_two_items = false;  // it is no reading of a list hole as one
  };

  // The place where a token starts.
  struct Position {
    std::uint32_t byte = 0;
    std::uint32_t hole = kNone;
    bool is_run = false;
    bool begins_phrase = false;     // on its line, as a part of it that the rest cannot do without
    bool takes_literals = false;    // as the only way to read it: it is all between two brackets
    bool is_item = false;           // for a hole, as for an edge
    std::uint32_t literal = kNone;  // its kind, if it is one
    std::vector<Edge> edges{};      // sorted by kind and end
    std::vector<Edge> owners{};     // its parents, if it is punctuation that a tree may lack
  };

  // A tree may tell these apart from each other, and from the layout between them. A word is one token, or
  // all those that overlap.
  struct Word {
    TextSpan span;
    std::uint32_t position = 0;
    bool is_one_token = true;
  };

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(positions.size()); }
  // The first at or after this byte.
  [[nodiscard]] std::uint32_t position_at(std::uint32_t byte) const;
  [[nodiscard]] std::span<const Edge> edges(std::uint32_t start, std::uint32_t kind) const;
  [[nodiscard]] const Edge* edge(std::uint32_t start, std::uint32_t kind, std::uint32_t end) const;
  [[nodiscard]] bool is_owned_by(std::uint32_t position, std::uint32_t kind) const;
  [[nodiscard]] std::string_view text_of(TextSpan span) const {
    return std::string_view(text).substr(span.start, span.end - span.start);
  }

  std::string text;         // with a character for each hole
  std::string parsed_text;  // with blanks for the middle holes of a long row
  std::vector<Position> positions;
  std::vector<Word> words;
  bool has_root = false;
  // Where a reading as several nodes ends, or 0 if there is none. A separator after the last is left out.
  std::uint32_t run_end = 0;
  bool is_clause = false;  // such a reading has other literals than separators
  // Under the grammar's first layout it can only be several nodes.
  bool is_natively_a_run = false;
};

// Empty if the text has no reading. Throws std::invalid_argument if it has too many.
std::optional<Chart> make_chart(const Engine& engine, const Kinds& kinds, const std::string& text,
                                const std::vector<Hole>& holes);

}  // namespace coppice::internal
