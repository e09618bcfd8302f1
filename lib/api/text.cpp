#include "coppice/text.hpp"

#include <utility>

#include "text/decode.hpp"
#include "text/quote.hpp"

namespace coppice {

DecodedText decode_text(std::string_view bytes, const std::string& path, const std::string& encoding) {
  internal::Decoded decoded = internal::decode(path, bytes, {encoding, false});
  return {std::string(decoded.source->text()), std::move(decoded.diagnostics)};
}

std::string escape_text(std::string_view bytes) {
  return internal::printable(bytes);
}

std::string quote_text(std::string_view bytes) {
  return internal::json_quoted(bytes, true);
}

}  // namespace coppice
