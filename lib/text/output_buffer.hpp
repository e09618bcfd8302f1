// Gathers small pieces of text and passes them on in large ones.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <functional>
#include <string_view>

namespace coppice::internal {

class OutputBuffer {
 public:
  // The sink gives false once it takes no more, and printers then stop early.
  using Sink = std::function<bool(std::string_view)>;

  // For a terminal, strings also escape the characters beyond ASCII that it would act on.
  explicit OutputBuffer(Sink sink, bool terminal = false) : sink_(std::move(sink)), terminal_(terminal) {}

  void put(char c) {
    if (used_ == bytes_.size()) flush();
    bytes_[used_++] = c;
  }
  void put(std::string_view text) {
    if (text.size() > bytes_.size() - used_) {
      flush();
      open_ = open_ && sink_(text);
    } else if (!text.empty()) {
      std::memcpy(bytes_.data() + used_, text.data(), text.size());
      used_ += text.size();
    }
  }
  void put_number(std::uint64_t number);
  // In quotes. A byte that is not UTF-8 becomes \udc80 to \udcff, as in Python's file names.
  void put_json_string(std::string_view text);

  // The owner calls this at the end.
  void flush();
  [[nodiscard]] bool is_open() const { return open_; }

 private:
  void put_escape(char32_t code);

  Sink sink_;
  bool terminal_;
  bool open_ = true;
  std::size_t used_ = 0;
  std::array<char, std::size_t{1} << 14U> bytes_;
};

}  // namespace coppice::internal
