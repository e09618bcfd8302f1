#include "text/decode.hpp"

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

#include "text/convert.hpp"
#include "text/quote.hpp"
#include "text/sniff.hpp"
#include "text/validate.hpp"

namespace coppice::internal {
namespace {

constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

std::string_view without_mark(std::string_view text) {
  return text.substr(text.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0);
}

// "the byte 0xE9 is", "the bytes 0x00 0xD8 are"
std::string the_bytes_are(std::string_view bytes) {
  std::string list;
  for (const char byte : bytes) list += fmt::format(" 0x{:02X}", static_cast<unsigned char>(byte));
  return bytes.size() == 1 ? "the byte" + list + " is" : "the bytes" + list + " are";
}

class Decoder {
 public:
  // `block` may hold the bytes, to be taken over.
  Decoder(std::string path, bool strict, PodVector<char> block)
      : path_(std::move(path)), strict_(strict), block_(std::move(block)) {}

  Decoded read(const std::string& encoding, std::string_view bytes) {
    return encoding.empty() ? detect(bytes) : read_as(encoding, bytes);
  }

 private:
  Decoded read_as(const std::string& encoding, std::string_view bytes) {
    if (names_utf8(encoding)) {
      const std::size_t valid = valid_utf8_length(bytes);
      take(without_mark(bytes.substr(0, valid)), bytes.substr(valid, 1), encoding);
    } else if (const auto converted = convert(encoding, bytes)) {
      take(without_mark(converted->text), converted->bad_bytes, encoding);
      result_.encoding = encoding;
    } else {
      throw std::invalid_argument("unknown encoding " + backquoted(encoding));
    }
    return std::move(result_);
  }

  Decoded detect(std::string_view bytes) {
    if (bytes.starts_with(kByteOrderMark)) {
      read_utf8(without_mark(bytes));
    } else if (const std::string_view marked = marked_wide_encoding(bytes); !marked.empty()) {
      return read_as(std::string(marked), bytes);
    } else if (!read_unmarked_wide(bytes)) {
      read_by_comment(bytes);
    }
    return std::move(result_);
  }

  void take(std::string_view text) {
    const bool is_block = text.data() == block_.data() && text.size() == block_.size() &&
                          block_.capacity() >= text.size() + Source::kPadding;
    result_.source = is_block ? std::make_shared<const Source>(path_, std::move(block_))
                              : std::make_shared<const Source>(path_, text);
  }

  void take(std::string_view text, std::string_view bad_bytes, std::string_view encoding) {
    take(text);
    if (bad_bytes.empty()) return;
    report(Severity::error, text.size(), 0,
           fmt::format("{} not valid {}; name the right encoding with --encoding", the_bytes_are(bad_bytes),
                       printable(encoding)));
  }

  void report(Severity severity, std::size_t start, std::size_t length, std::string message) {
    result_.diagnostics.push_back(
        result_.source->diagnostic(severity, start, start + length, std::move(message)));
    result_.failed = result_.failed || severity == Severity::error;
  }

  void report_guess(std::size_t start, std::size_t length, std::string_view cause, std::string_view guess) {
    report(strict_ ? Severity::error : Severity::warning, start, length,
           fmt::format("{}{}; name the encoding with --encoding", cause,
                       strict_ ? "" : fmt::format(", so {}", guess)));
  }

  bool read_unmarked_wide(std::string_view bytes) {
    const std::string encoding(guessed_wide_encoding(bytes));
    if (encoding.empty()) return false;
    const auto converted = convert(encoding, bytes);
    if (!converted || !converted->bad_bytes.empty()) return false;
    take(converted->text);
    result_.encoding = encoding;
    report_guess(0, 0, fmt::format("the file looks like {} without a byte-order mark", encoding),
                 "it is read as such");
    return true;
  }

  void read_by_comment(std::string_view bytes) {
    const std::optional<CodingComment> comment = find_coding_comment(bytes);
    if (!comment || names_utf8(comment->encoding)) return read_utf8(bytes);
    // The comment was read as ASCII, so it cannot be right about an encoding in which it reads otherwise.
    const auto name = convert(comment->encoding, comment->name);
    if (name && name->text == comment->name) {
      result_ = read_as(comment->encoding, bytes);
      return;
    }
    read_utf8(bytes);
    if (!comment->certain || result_.source->text().empty()) return;
    report_guess(repair_utf8({bytes.data(), comment->name.data()}).size(), comment->name.size(),
                 (name ? "the file is not in " : "unknown encoding ") + backquoted(comment->name),
                 "the file is read as UTF-8");
  }

  void read_utf8(std::string_view bytes) {
    const std::size_t valid = valid_utf8_length(bytes);
    if (looks_binary(bytes, valid == bytes.size())) {
      take("");
      result_.diagnostics.push_back(
          {Severity::error,
           path_,
           {},
           0,
           0,
           "this is a binary file; if it is text after all, name its encoding with --encoding",
           ""});
      result_.failed = true;
    } else if (valid == bytes.size()) {
      take(bytes);
    } else {
      take(repair_utf8(bytes));
      report_guess(valid, utf8_char_length(result_.source->text().substr(valid)),
                   the_bytes_are(bytes.substr(valid, 1)) + " not valid UTF-8",
                   "such bytes are read as Windows-1252");
    }
  }

  std::string path_;
  bool strict_;
  PodVector<char> block_;
  Decoded result_;
};

}  // namespace

Decoded decode(std::string path, std::string_view bytes, const DecodeOptions& options) {
  return Decoder(std::move(path), options.strict, {}).read(options.encoding, bytes);
}

Decoded decode(std::string path, PodVector<char> bytes, const DecodeOptions& options) {
  const std::string_view view(bytes.data(), bytes.size());
  return Decoder(std::move(path), options.strict, std::move(bytes)).read(options.encoding, view);
}

}  // namespace coppice::internal
