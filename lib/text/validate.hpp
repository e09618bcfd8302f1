// Which bytes are UTF-8. Overlong forms, surrogates and code points past U+10FFFF are not.
#pragma once

#include <cstddef>
#include <string_view>

namespace coppice::internal {

// The length of the character that `bytes` begins with, or 0 if it begins with none.
std::size_t utf8_char_length(std::string_view bytes);

// The length of the longest prefix that is valid.
std::size_t valid_utf8_length(std::string_view bytes);

}  // namespace coppice::internal
