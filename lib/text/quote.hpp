// Users' text inside messages.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace coppice::internal {

// Any bytes, with control characters, bidirectional overrides and invalid UTF-8 shown as escapes.
std::string printable(std::string_view text);

// `printable(text)` in backquotes, cut short with an ellipsis if it is long.
std::string backquoted(std::string_view text);

// Such as "2 GiB" or "100 bytes".
std::string describe_size(std::uint64_t bytes);

// As OutputBuffer::put_json_string writes it.
std::string json_quoted(std::string_view text, bool terminal = false);

}  // namespace coppice::internal
