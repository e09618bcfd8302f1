// Finishes the open phrases of a way, innermost first, with as few missing symbols as it can.
#pragma once

#include <cstdint>

#include "recovery/repair_parser.hpp"

namespace coppice::internal {

class Closer {
 public:
  Closer(Workspace& work, const ShortestYields& yields, RepairParser& parser)
      : work_(work), yields_(yields), parser_(parser) {}

  // A way that is being closed.
  struct Closing {
    Way way;
    std::uint32_t item = kNone;  // that it is finishing
  };

  // Goes on until it has supplied one more missing symbol, or false if it has accepted instead. A way that
  // only an exclusion has kept alive cannot do either.
  bool supply_next(Closing& closing, bool at_end);

 private:
  std::uint32_t choose_item(const Way& way);
  std::uint32_t search(std::uint32_t row, std::uint32_t row_below);

  Workspace& work_;
  const ShortestYields& yields_;
  RepairParser& parser_;
  KeyMap chosen_;
};

}  // namespace coppice::internal
