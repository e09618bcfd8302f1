// One converter of ICU or of the C library, as it is.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "text/codecs.hpp"

namespace coppice::internal {

class Converter {
 public:
  // Null if the library does not know the name.
  static std::unique_ptr<Converter> open(Codec::Library library, const std::string& name);

  Converter() = default;
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  virtual ~Converter() = default;

  // Appends UTF-8. Gives the first bytes that it refuses, as a part of `bytes`, or else an empty view.
  virtual std::string_view decode(std::string_view bytes, std::string& text) = 0;
  // Nothing if it lacks one of the characters.
  virtual std::optional<std::string> encode(std::string_view text) = 0;
};

}  // namespace coppice::internal
