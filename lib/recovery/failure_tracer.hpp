// Parses up to a known failure, and there without look-ahead. That shows all that could have come, and each
// filter that rejected something.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "glr/graph_parser.hpp"

namespace coppice::internal {

class FailureTracer final : public GraphParser {
 public:
  struct Objection {
    std::string message;
    std::uint32_t start = 0;
    bool is_guard = false;
  };

  // The plain stack must have halted at the failure.
  FailureTracer(Workspace& work, std::uint32_t failure) : GraphParser(work), failure_(failure) {
    parse_region(false, kNone);
  }

  // A filter without which the parse would have gone on. This spoils `last_states`.
  std::optional<Objection> find_objection();

 private:
  struct Rejection {
    Objection objection;
    std::optional<Move> move;  // what would have happened; or else
    Arrival arrival;
  };

  [[nodiscard]] bool is_exact(std::uint32_t position) const override { return position >= failure_; }
  void on_failed_guard(const State::Test& test, Arrival arrival) override;
  void on_filtered(Move move) override;
  void on_left_out(std::uint32_t id, std::uint32_t below, const ForestNode& phrase) override;
  void on_excluded(std::uint32_t nonterminal, Arrival arrival) override;
  // Whether rejections at this position count. Those at earlier ones are dropped.
  bool is_listening();

  std::uint32_t failure_;
  std::uint32_t heard_at_ = kNone;
  std::vector<Rejection> rejections_;
};

}  // namespace coppice::internal
