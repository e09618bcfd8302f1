#include "text/converter.hpp"

#include <iconv.h>
#include <unicode/ucnv.h>
#include <unicode/utf16.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>

#include "text/utf8.hpp"

namespace coppice::internal {
namespace {

// ICU takes less than 2 GB in one call.
constexpr std::ptrdiff_t kBytesPerCall = 1 << 20;

// Appends UTF-16 that may stop between the halves of a pair, keeping the first in `lead`. False if a
// half stands alone, which some converters, such as UTF-7's, let through.
bool append_utf16(std::string& text, std::u16string_view units, char16_t& lead) {
  for (const char16_t unit : units) {
    if ((lead != 0) != U16_IS_TRAIL(unit)) return false;
    if (U16_IS_LEAD(unit)) {
      lead = unit;
      continue;
    }
    append_char(text, lead == 0 ? unit : static_cast<char32_t>(U16_GET_SUPPLEMENTARY(lead, unit)));
    lead = 0;
  }
  return true;
}

using IcuHandle = std::unique_ptr<UConverter, decltype(&ucnv_close)>;

// Null if ICU does not know the encoding.
IcuHandle open_in_icu(const std::string& encoding) {
  // ICU would take these for the locale's encoding, and for the path of a converter's file.
  if (encoding.empty() || encoding.find_first_of(std::string_view("/\0", 2)) != std::string::npos)
    return {nullptr, &ucnv_close};
  UErrorCode status = U_ZERO_ERROR;
  IcuHandle converter(ucnv_open(encoding.c_str(), &status), &ucnv_close);
  // By default, ICU would put a substitute in place of what it cannot convert. After a failure, these do
  // nothing.
  ucnv_setToUCallBack(converter.get(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
  ucnv_setFromUCallBack(converter.get(), UCNV_FROM_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
  if (status == U_MEMORY_ALLOCATION_ERROR) throw std::bad_alloc();
  if (U_FAILURE(status)) converter.reset();
  return converter;
}

std::size_t count_invalid_bytes(const UConverter* converter) {
  std::array<char, 32> bytes{};  // the most that ICU keeps
  auto length = static_cast<std::int8_t>(bytes.size());
  UErrorCode status = U_ZERO_ERROR;
  ucnv_getInvalidChars(converter, bytes.data(), &length, &status);
  return U_SUCCESS(status) ? static_cast<std::size_t>(length) : 0;
}

class IcuConverter final : public Converter {
 public:
  explicit IcuConverter(IcuHandle converter) : converter_(std::move(converter)) {}

  std::string_view decode(std::string_view bytes, std::string& text) override;
  std::optional<std::string> encode(std::string_view text) override;

 private:
  IcuHandle converter_;
};

std::string_view IcuConverter::decode(std::string_view bytes, std::string& text) {
  ucnv_reset(converter_.get());
  std::array<char16_t, 4096> units{};
  char16_t lead = 0;
  const char* at = bytes.data();
  const char* const end = at + bytes.size();
  for (bool done = bytes.empty(); !done;) {
    const char* const stop = at + std::min(end - at, kBytesPerCall);
    char16_t* filled = units.data();
    UErrorCode status = U_ZERO_ERROR;
    ucnv_toUnicode(converter_.get(), &filled, units.data() + units.size(), &at, stop, nullptr,
                   static_cast<UBool>(stop == end), &status);
    const bool paired = append_utf16(text, {units.data(), filled}, lead);
    done = U_SUCCESS(status) && at == end;
    if (!paired || (done && lead != 0) || (U_FAILURE(status) && status != U_BUFFER_OVERFLOW_ERROR)) {
      const auto read = static_cast<std::size_t>(at - bytes.data());
      const std::size_t size = std::max<std::size_t>(count_invalid_bytes(converter_.get()), 1);
      return bytes.substr(read - std::min(read, size), size);
    }
  }
  return {};
}

std::optional<std::string> IcuConverter::encode(std::string_view text) {
  ucnv_reset(converter_.get());
  std::u16string units;
  for (std::size_t at = 0; at < text.size();) {
    const auto [code, length] = decode_char(&text[at]);
    units += code > 0xFFFF ? std::u16string{U16_LEAD(code), U16_TRAIL(code)}
                           : std::u16string{static_cast<char16_t>(code)};
    at += length;
  }
  std::string bytes;
  std::array<char, 4096> block{};
  const char16_t* at = units.data();
  const char16_t* const end = at + units.size();
  for (bool done = false; !done;) {
    const char16_t* const stop = at + std::min(end - at, kBytesPerCall);
    char* filled = block.data();
    UErrorCode status = U_ZERO_ERROR;
    ucnv_fromUnicode(converter_.get(), &filled, block.data() + block.size(), &at, stop, nullptr,
                     static_cast<UBool>(stop == end), &status);
    if (U_FAILURE(status) && status != U_BUFFER_OVERFLOW_ERROR) return std::nullopt;
    bytes.append(block.data(), filled);
    done = U_SUCCESS(status) && at == end;
  }
  return bytes;
}

class IconvConverter final : public Converter {
 public:
  explicit IconvConverter(const char* name)
      : decoder_(iconv_open("UTF-8", name)), encoder_(iconv_open(name, "UTF-8")) {}
  ~IconvConverter() override {
    for (const iconv_t direction : {decoder_, encoder_}) {
      if (is_valid(direction)) iconv_close(direction);
    }
  }

  [[nodiscard]] bool is_open() const { return is_valid(decoder_) && is_valid(encoder_); }

  std::string_view decode(std::string_view bytes, std::string& text) override {
    return run(decoder_, bytes, text).substr(0, 1);
  }

  std::optional<std::string> encode(std::string_view text) override {
    std::string bytes;
    return run(encoder_, text, bytes).empty() ? std::optional(bytes) : std::nullopt;
  }

 private:
  static bool is_valid(iconv_t direction) { return reinterpret_cast<std::intptr_t>(direction) != -1; }

  // Gives what is left of the input.
  static std::string_view run(iconv_t direction, std::string_view input, std::string& output) {
    const auto step = [&](char** at, std::size_t* left) {
      std::array<char, 4096> block;
      char* filled = block.data();
      std::size_t room = block.size();
      iconv(direction, at, left, &filled, &room);
      output.append(block.data(), filled);
    };
    // A piece is too small to fill the block. It may end inside a character, where the next one starts.
    constexpr std::size_t kPiece = 256;
    for (std::size_t taken = 1; !input.empty() && taken > 0; input.remove_prefix(taken)) {
      char* at = const_cast<char*>(input.data());
      std::size_t left = std::min(input.size(), kPiece);
      step(&at, &left);
      taken = static_cast<std::size_t>(at - input.data());
    }
    step(nullptr, nullptr);  // writes what it has held back, and returns to the first state
    return input;
  }

  iconv_t decoder_;
  iconv_t encoder_;
};

}  // namespace

std::unique_ptr<Converter> Converter::open(Codec::Library library, const std::string& name) {
  if (library == Codec::Library::iconv) {
    auto converter = std::make_unique<IconvConverter>(name.c_str());
    return converter->is_open() ? std::move(converter) : nullptr;
  }
  IcuHandle handle = open_in_icu(name);
  return handle ? std::make_unique<IcuConverter>(std::move(handle)) : nullptr;
}

}  // namespace coppice::internal
