// Passes a parse between the plain stack and the graph stack, and keeps its checkpoints.
#pragma once

#include <cstdint>
#include <optional>

#include "glr/checkpoints.hpp"
#include "glr/graph_parser.hpp"
#include "glr/reuse.hpp"
#include "glr/trial.hpp"

namespace coppice::internal {

class Driver {
 public:
  explicit Driver(Workspace& work)
      : work_(work), trial_(work), graph_(std::in_place, work), checkpoints_(work) {}

  [[nodiscard]] const GraphParser& graph() const { return *graph_; }
  Checkpoints& checkpoints() { return checkpoints_; }

  // `reuse` may be null. Checkpoints are about `spacing` bytes apart.
  void start(Reuse* reuse, std::uint32_t spacing);

  // Goes on from the plain stack. Gives the position at which the parse failed, or kNone.
  std::uint32_t run();

  // After a failure: parses again from a checkpoint, and leaves the last plain stack that had not looked past
  // the leaf at `position`.
  void halt_at(std::uint32_t position);

 private:
  void plan_pause();
  // True if that ends the parse.
  bool use_pause();
  [[nodiscard]] bool uses_plain_stack() const;

  Workspace& work_;
  Trial trial_;
  std::optional<GraphParser> graph_;  // optional only to be made anew
  Checkpoints checkpoints_;
  Reuse* reuse_ = nullptr;
  std::uint32_t spacing_ = 0;
  std::uint32_t next_try_ = 0;  // after a checkpoint could not be taken
  std::uint32_t next_checkpoint_ = 0;
};

}  // namespace coppice::internal
