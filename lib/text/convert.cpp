#include "text/convert.hpp"

#include <algorithm>
#include <unordered_map>

#include "text/converter.hpp"
#include "text/utf8.hpp"
#include "text/validate.hpp"

namespace coppice::internal {
namespace {

// Bytes 0x80 to 0x9F. From 0xA0 on, a byte is its own code point.
constexpr std::u16string_view kWindows1252 = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
static_assert(kWindows1252.size() == 32);

using CharMap = std::unordered_map<char32_t, char32_t>;

std::string with_chars_mapped(std::string text, const CharMap& map) {
  if (map.empty()) return text;
  std::string mapped;
  for (std::size_t at = 0; at < text.size();) {
    const auto [code, length] = decode_char(&text[at]);
    const auto found = map.find(code);
    append_char(mapped, found == map.end() ? code : found->second);
    at += length;
  }
  return mapped;
}

std::string with_all_replaced(std::string_view bytes, std::string_view old, std::string_view replacement) {
  std::string result;
  for (std::size_t at = bytes.find(old); at != std::string_view::npos; at = bytes.find(old)) {
    result.append(bytes.substr(0, at)).append(replacement);
    bytes.remove_prefix(at + old.size());
  }
  return result.append(bytes);
}

// A converter with its codec's corrections.
class Encoding {
 public:
  explicit Encoding(const std::string& name) {
    const Codec* const known = find_codec(name);
    codec_ = known != nullptr ? *known : Codec{"", name};
    converter_ = Converter::open(codec_.library, std::string(codec_.converter));
  }

  [[nodiscard]] bool is_known() const { return converter_ != nullptr; }

  Converted decode(std::string_view bytes) {
    std::string shortened;
    if (!codec_.escape.empty())
      bytes = shortened = with_all_replaced(bytes, codec_.escape, codec_.short_escape);
    CharMap corrections;
    for (std::size_t i = 0; i < codec_.given.size(); ++i) corrections[codec_.given[i]] = codec_.meant[i];
    Converted result;
    while (true) {
      std::string piece;
      const std::string_view bad = converter_->decode(bytes, piece);
      piece = with_chars_mapped(std::move(piece), corrections);
      if (result.text.empty()) result.text.swap(piece);  // which saves a copy of the whole text
      result.text += piece;
      if (bad.empty()) return result;
      bytes.remove_prefix(static_cast<std::size_t>(bad.data() - bytes.data()));
      const std::size_t taken = decode_extra(bytes, result.text);
      if (taken == 0) return {std::move(result.text), std::string(bad)};
      bytes.remove_prefix(taken);
    }
  }

  std::optional<std::string> encode(std::string_view text) {
    CharMap corrections;
    for (std::size_t i = 0; i < codec_.given.size(); ++i) {
      // Where ASCII has a second spelling, it keeps its first.
      const char32_t meant = codec_.meant[i];
      if (meant >= 0x80 || codec_.given.find(meant) != std::u32string_view::npos)
        corrections[meant] = codec_.given[i];
    }
    const std::string given = with_chars_mapped(std::string(text), corrections);
    std::optional<std::string> bytes = converter_->encode(given);
    if (!bytes && !(codec_.extra_chars.empty() && codec_.supplement.empty())) return encode_each_char(given);
    if (!bytes || codec_.escape.empty()) return bytes;
    return with_all_replaced(*bytes, codec_.short_escape, codec_.escape);
  }

 private:
  [[nodiscard]] std::string_view extra_bytes(std::size_t index) const {
    const std::size_t width = codec_.extra_bytes.size() / codec_.extra_chars.size();
    return codec_.extra_bytes.substr(index * width, width);
  }

  // Gives how many bytes it has taken, for one character at most.
  std::size_t decode_extra(std::string_view bytes, std::string& text) const {
    constexpr std::size_t kLongestChar = 4;
    for (std::size_t i = 0; i < codec_.extra_chars.size(); ++i) {
      if (!bytes.starts_with(extra_bytes(i))) continue;
      append_char(text, codec_.extra_chars[i]);
      return extra_bytes(i).size();
    }
    for (std::size_t size = 1; !codec_.supplement.empty() && size <= std::min(kLongestChar, bytes.size());
         ++size) {
      const std::optional<Converted> other = convert(std::string(codec_.supplement), bytes.substr(0, size));
      if (!other || !other->bad_bytes.empty()) continue;
      text += other->text;
      return size;
    }
    return 0;
  }

  std::optional<std::string> encode_each_char(std::string_view text) {
    std::string bytes;
    while (!text.empty()) {
      const auto [code, length] = decode_char(text.data());
      std::optional<std::string> piece = converter_->encode(text.substr(0, length));
      const std::size_t extra = codec_.extra_chars.find(code);
      if (!piece && extra != std::u32string_view::npos) piece = extra_bytes(extra);
      if (!piece) piece = internal::encode(std::string(codec_.supplement), text.substr(0, length));
      if (!piece) return std::nullopt;
      bytes += *piece;
      text.remove_prefix(length);
    }
    return bytes;
  }

  Codec codec_;
  std::unique_ptr<Converter> converter_;
};

}  // namespace

std::optional<Converted> convert(const std::string& encoding, std::string_view bytes) {
  Encoding from(encoding);
  return from.is_known() ? std::optional(from.decode(bytes)) : std::nullopt;
}

std::optional<std::string> encode(const std::string& encoding, std::string_view text) {
  Encoding to(encoding);
  return to.is_known() ? to.encode(text) : std::nullopt;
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
