#include "coppice/coppice.hpp"

namespace coppice {

std::string_view version() noexcept {
  return COPPICE_VERSION;
}

}  // namespace coppice
