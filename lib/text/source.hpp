// A named text in valid UTF-8, and the places in it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "coppice/diagnostic.hpp"
#include "support/lazy.hpp"
#include "support/pod_vector.hpp"
#include "text/extent.hpp"

namespace coppice::internal {

// An empty block with at least this capacity.
PodVector<char> room_for_text(std::size_t bytes);

// Immutable, and safe to share between threads.
class Source {
 public:
  // The text is followed in memory by this many bytes of kEndByte, which valid UTF-8 never holds, so
  // that scanning loops need no bounds check and may load a whole vector at the last byte.
  static constexpr std::size_t kPadding = 64;
  static constexpr unsigned char kEndByte = 0xFF;

  Source(std::string path, std::string_view utf8);
  Source(std::string path, PodVector<char> utf8);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::string_view text() const { return {padded_.data(), padded_.size() - kPadding}; }

  // The first call indexes the text; later ones cost little, even on one very long line.
  [[nodiscard]] TextPiece piece(const TextGoal& goal) const;
  [[nodiscard]] Position position(std::size_t offset) const;
  [[nodiscard]] Diagnostic diagnostic(Severity severity, std::size_t start, std::size_t end,
                                      std::string message) const;

 private:
  std::string path_;
  PodVector<char> padded_;
  Lazy<std::vector<Extent>> index_;  // of the text before each piece
};

}  // namespace coppice::internal
