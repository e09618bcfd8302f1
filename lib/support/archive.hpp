// Plain data to bytes and back, in the layout of this build. A struct that is more than its bytes lists
// its members once, in `void transfer(auto& archive)`, for both directions.
#pragma once

#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

namespace coppice::internal {

template <typename Direction>
class Archive {
 public:
  template <typename... Values>
  void operator()(Values&... values) {
    (transfer(values), ...);
  }

 private:
  template <typename T>
  void transfer(T& value) {
    auto& self = static_cast<Direction&>(*this);
    if constexpr (std::is_trivially_copyable_v<T>) {
      self.bytes(&value, sizeof value);
    } else if constexpr (requires { value.transfer(self); }) {
      value.transfer(self);
    } else {
      auto size = static_cast<std::uint32_t>(value.size());
      transfer(size);
      value.resize(size);
      if constexpr (std::is_trivially_copyable_v<typename T::value_type>) {
        if (size > 0) self.bytes(value.data(), size * sizeof(typename T::value_type));
      } else {
        for (auto& element : value) transfer(element);
      }
    }
  }
};

class Writer : public Archive<Writer> {
 public:
  void bytes(const void* data, std::size_t size) { out_.append(static_cast<const char*>(data), size); }
  [[nodiscard]] const std::string& written() const { return out_; }

 private:
  std::string out_;
};

class Reader : public Archive<Reader> {
 public:
  explicit Reader(std::string_view in) : in_(in) {}
  void bytes(void* data, std::size_t size) {
    if (size > in_.size()) throw std::runtime_error("the grammar's tables are cut short");
    std::memcpy(data, in_.data(), size);
    in_.remove_prefix(size);
  }
  [[nodiscard]] std::string_view rest() const { return in_; }

 private:
  std::string_view in_;
};

}  // namespace coppice::internal
