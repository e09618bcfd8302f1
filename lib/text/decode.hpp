// Bytes as people save them, to UTF-8.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "coppice/diagnostic.hpp"
#include "text/source.hpp"

namespace coppice::internal {

struct DecodeOptions {
  std::string encoding;  // empty: detect it
  bool strict = false;   // a guessed encoding is an error, not a warning
};

struct Decoded {
  std::shared_ptr<const Source> source;  // never null; without a byte-order mark
  std::vector<Diagnostic> diagnostics;
  bool failed = false;   // one of the diagnostics is an error
  std::string encoding;  // empty for UTF-8, stray bytes or not
};

// Throws std::invalid_argument if `options.encoding` is not a known name.
Decoded decode(std::string path, std::string_view bytes, const DecodeOptions& options);
// The same, with no copy if the bytes are the text.
Decoded decode(std::string path, PodVector<char> bytes, const DecodeOptions& options);

}  // namespace coppice::internal
