// Text as Coppice reads and shows it. These functions may be called from any thread.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "coppice/diagnostic.hpp"

namespace coppice {

struct DecodedText {
  std::string text;                     ///< UTF-8, without a byte-order mark.
  std::vector<Diagnostic> diagnostics;  ///< After an error among them, `text` is not whole.
};

/// Decodes as a parse does. An empty `encoding` is detected; an unknown one throws std::invalid_argument.
COPPICE_API DecodedText decode_text(std::string_view bytes, const std::string& path = {},
                                    const std::string& encoding = {});

/// Any bytes made safe for a terminal: control characters and invalid UTF-8 become escapes.
COPPICE_API std::string escape_text(std::string_view bytes);

/// Any bytes as a JSON string, quotes included, that is safe for a terminal.
COPPICE_API std::string quote_text(std::string_view bytes);

}  // namespace coppice
