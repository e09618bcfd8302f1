// Finishes the open phrases of a way, innermost first, with as few stand-ins as it can.
#pragma once

#include <cstdint>

#include "recovery/scout.hpp"

namespace coppice::internal {

class Closer {
 public:
  Closer(Workspace& work, const StandIns& stand_ins, Scout& scout)
      : work_(work), stand_ins_(stand_ins), scout_(scout) {}

  // A way that is being closed.
  struct Closing {
    Way way;
    std::uint32_t item = kNone;  // that it is finishing
  };

  // Goes on until it has supplied one more stand-in, or false if it has accepted instead. A way that only an
  // exclusion has kept alive cannot do either.
  bool supply_next(Closing& closing, bool at_end);

 private:
  std::uint32_t choose_item(const Way& way);
  std::uint32_t search(std::uint32_t row, std::uint32_t row_below);

  Workspace& work_;
  const StandIns& stand_ins_;
  Scout& scout_;
  KeyMap chosen_;
};

}  // namespace coppice::internal
