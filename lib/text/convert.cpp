#include "text/convert.hpp"

#include <unicode/ucnv.h>
#include <unicode/utf16.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>

#include "text/utf8.hpp"
#include "text/validate.hpp"

namespace coppice::internal {
namespace {

// ICU takes less than 2 GB in one call.
constexpr std::ptrdiff_t kBytesPerCall = 1 << 20;

// Bytes 0x80 to 0x9F. From 0xA0 on, a byte is its own code point.
constexpr std::u16string_view kWindows1252 = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
static_assert(kWindows1252.size() == 32);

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

using Converter = std::unique_ptr<UConverter, decltype(&ucnv_close)>;

// Null if ICU does not know the encoding.
Converter open_converter(const std::string& encoding) {
  // ICU would take these for the locale's encoding, and for the path of a converter's file.
  if (encoding.empty() || encoding.find_first_of(std::string_view("/\0", 2)) != std::string::npos)
    return {nullptr, &ucnv_close};
  UErrorCode status = U_ZERO_ERROR;
  Converter converter(ucnv_open(encoding.c_str(), &status), &ucnv_close);
  // By default, ICU would put a substitute in place of what it cannot convert. After a failure, these do
  // nothing.
  ucnv_setToUCallBack(converter.get(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
  ucnv_setFromUCallBack(converter.get(), UCNV_FROM_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
  if (status == U_MEMORY_ALLOCATION_ERROR) throw std::bad_alloc();
  if (U_FAILURE(status)) converter.reset();
  return converter;
}

std::string invalid_bytes(const UConverter* converter) {
  std::array<char, 32> bytes{};  // the most that ICU keeps
  auto length = static_cast<std::int8_t>(bytes.size());
  UErrorCode status = U_ZERO_ERROR;
  ucnv_getInvalidChars(converter, bytes.data(), &length, &status);
  return {bytes.data(), U_SUCCESS(status) ? static_cast<std::size_t>(length) : 0};
}

}  // namespace

std::optional<Converted> convert(const std::string& encoding, std::string_view bytes) {
  const Converter converter = open_converter(encoding);
  if (!converter) return std::nullopt;

  Converted result;
  std::array<char16_t, 4096> units{};
  char16_t lead = 0;
  const char* at = bytes.data();
  const char* const end = at + bytes.size();
  for (bool done = bytes.empty(); !done;) {
    const char* const stop = at + std::min(end - at, kBytesPerCall);
    char16_t* filled = units.data();
    UErrorCode status = U_ZERO_ERROR;
    ucnv_toUnicode(converter.get(), &filled, units.data() + units.size(), &at, stop, nullptr,
                   static_cast<UBool>(stop == end), &status);
    const bool paired = append_utf16(result.text, {units.data(), filled}, lead);
    done = U_SUCCESS(status) && at == end;
    if (!paired || (done && lead != 0) || (U_FAILURE(status) && status != U_BUFFER_OVERFLOW_ERROR)) {
      result.bad_bytes = invalid_bytes(converter.get());
      if (result.bad_bytes.empty()) result.bad_bytes = at == bytes.data() ? *at : at[-1];
      break;
    }
  }
  return result;
}

std::optional<std::string> encode(const std::string& encoding, std::string_view text) {
  const Converter converter = open_converter(encoding);
  if (!converter) return std::nullopt;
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
    ucnv_fromUnicode(converter.get(), &filled, block.data() + block.size(), &at, stop, nullptr,
                     static_cast<UBool>(stop == end), &status);
    if (U_FAILURE(status) && status != U_BUFFER_OVERFLOW_ERROR) return std::nullopt;
    bytes.append(block.data(), filled);
    done = U_SUCCESS(status) && at == end;
  }
  return bytes;
}

std::string repair_utf8(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size());
  while (true) {
    const std::size_t valid = valid_utf8_length(bytes);
    text += bytes.substr(0, valid);
    if (valid == bytes.size()) return text;
    const auto byte = static_cast<unsigned char>(bytes[valid]);
    append_char(text, byte < 0xA0 ? kWindows1252[byte - 0x80U] : byte);
    bytes.remove_prefix(valid + 1);
  }
}

}  // namespace coppice::internal
