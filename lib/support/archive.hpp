// Plain data to bytes and back. A struct that is more than its bytes lists its members once, in
// `void transfer(auto& archive)`, for both directions. A container starts with its length.
#pragma once

#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace coppice::internal {

enum class ByteLayout : std::uint8_t {
  native,    // as this build lays values out
  portable,  // every number and length is 8 bytes, least first
};

// Says "cut short" or "damaged".
struct BadArchive : std::runtime_error {
  using std::runtime_error::runtime_error;
};

template <typename Direction, ByteLayout kLayout>
class Archive {
 public:
  template <typename... Values>
  void operator()(Values&... values) {
    (transfer(values), ...);
  }

 private:
  template <typename T>
  static constexpr bool kIsRaw =
      kLayout == ByteLayout::native ? std::is_trivially_copyable_v<T> : std::is_same_v<T, char>;

  template <typename T>
  void transfer(T& value) {
    auto& self = static_cast<Direction&>(*this);
    if constexpr (kIsRaw<T>) {
      self.bytes(&value, sizeof value);
    } else if constexpr (std::is_scalar_v<T>) {
      std::uint64_t number = 0;
      for (unsigned shift = 0; shift < 64; shift += 8) {
        auto byte = static_cast<std::uint8_t>(static_cast<std::uint64_t>(value) >> shift);
        self.bytes(&byte, 1);
        number |= std::uint64_t{byte} << shift;
      }
      value = static_cast<T>(number);
      if (static_cast<std::uint64_t>(value) != number) throw BadArchive("damaged");
    } else if constexpr (requires { value.transfer(self); }) {
      value.transfer(self);
    } else if constexpr (requires { value.second; }) {
      (*this)(value.first, value.second);
    } else if constexpr (requires { typename T::mapped_type; }) {
      std::vector<std::pair<typename T::key_type, typename T::mapped_type>> pairs(value.begin(), value.end());
      transfer(pairs);
      value.insert(pairs.begin(), pairs.end());
    } else {
      auto size =
          static_cast<std::conditional_t<kLayout == ByteLayout::native, std::uint32_t, std::uint64_t>>(
              value.size());
      transfer(size);
      self.expect(size);
      value.resize(size);
      if constexpr (kIsRaw<typename T::value_type>) {
        if (size > 0) self.bytes(value.data(), size * sizeof(typename T::value_type));
      } else {
        for (auto& element : value) transfer(element);
      }
    }
  }
};

template <ByteLayout kLayout = ByteLayout::native>
class Writer : public Archive<Writer<kLayout>, kLayout> {
 public:
  void expect(std::uint64_t /*size*/) const {}
  void bytes(const void* data, std::size_t size) { out_.append(static_cast<const char*>(data), size); }
  [[nodiscard]] const std::string& written() const { return out_; }

 private:
  std::string out_;
};

template <ByteLayout kLayout = ByteLayout::native>
class Reader : public Archive<Reader<kLayout>, kLayout> {
 public:
  explicit Reader(std::string_view in) : in_(in) {}
  void expect(std::uint64_t size) const {
    if (size > in_.size()) throw BadArchive("cut short");
  }
  void bytes(void* data, std::size_t size) {
    expect(size);
    std::memcpy(data, in_.data(), size);
    in_.remove_prefix(size);
  }
  [[nodiscard]] std::string_view rest() const { return in_; }

 private:
  std::string_view in_;
};

}  // namespace coppice::internal
