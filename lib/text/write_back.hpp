// Carries edits of a decoded text over to the bytes that it came from.
#pragma once

#include <string>
#include <string_view>

#include "text/decode.hpp"
#include "text/edit_map.hpp"

namespace coppice::internal {

// Keeps the encoding, a byte-order mark and every byte outside the edits. Throws std::invalid_argument if
// that cannot be done, as for a character that the encoding lacks.
std::string write_back(std::string_view bytes, const Decoded& decoded, std::string_view edited,
                       const EditMap& map);

}  // namespace coppice::internal
