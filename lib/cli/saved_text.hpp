// A text file that can be written back in the encoding that it was saved in.
#pragma once

#include <string>
#include <string_view>

#include "cli/console.hpp"

namespace coppice::cli {

// Both members that touch the file throw FileError.
class SavedText {
 public:
  SavedText(std::string path, Console& console);

  [[nodiscard]] const std::string& text() const { return text_; }
  void replace(std::string_view text) const;

 private:
  std::string path_;
  std::string bytes_;
  std::string text_;
};

}  // namespace coppice::cli
