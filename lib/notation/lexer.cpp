#include "notation/lexer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "text/utf8.hpp"

namespace coppice::internal {
namespace {

constexpr std::array<std::string_view, 5> kLongSymbols{"-/-", "->", "!=", "!<", "::"};

bool is_number_char(char c) {
  return c >= '0' && c <= '9';
}

bool is_name_char(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || is_number_char(c);
}

class Splitter {
 public:
  Splitter(std::string_view text, std::uint32_t file, Findings& findings)
      : text_(text), file_(file), findings_(findings) {}

  Lexeme next() {
    const std::size_t previous_end = at_;
    skip_blanks_and_comments();
    const std::size_t start = at_;
    const bool starts_line =
        text_.substr(previous_end, start - previous_end).find_first_of("\n\r") != kAbsent;
    const Lexeme::Kind kind = at_ == text_.size() ? Lexeme::Kind::end : scan();
    return {kind, starts_line, text_.substr(start, at_ - start), from(start)};
  }

 private:
  static constexpr std::size_t kAbsent = std::string_view::npos;

  [[nodiscard]] char peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\n';
  }
  [[nodiscard]] bool sees(std::string_view prefix) const { return text_.substr(at_).starts_with(prefix); }
  [[nodiscard]] Place from(std::size_t start) const {
    return {file_, static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(at_)};
  }

  void give_up(std::size_t start, std::string message) {
    findings_.error(from(start), std::move(message));
    findings_.stop_if_failed();
  }

  void skip_blanks_and_comments() {
    while (true) {
      at_ = std::min(text_.find_first_not_of(" \t\n\r\f\v", at_), text_.size());
      if (sees("//")) {
        while (peek() != '\n' && peek() != '\r') ++at_;
      } else if (sees("/*")) {
        const std::size_t close = text_.find("*/", at_ + 2);
        if (close == kAbsent) give_up(at_, "this comment is never closed; end it with `*/`");
        at_ = close + 2;
      } else {
        return;
      }
    }
  }

  Lexeme::Kind scan() {
    const char first = peek();
    if (is_number_char(first)) {
      while (is_number_char(peek())) ++at_;
      return Lexeme::Kind::number;
    }
    if (is_name_char(first)) {
      skip_name();
      return Lexeme::Kind::name;
    }
    if (first == '"' || first == '\'') {
      skip_through(first, "literal");
      if (peek() == 'i' && !is_name_char(peek(1))) ++at_;
      return Lexeme::Kind::literal;
    }
    if (first == '[') {
      skip_through(']', "set");
      return Lexeme::Kind::set;
    }
    const auto symbol =
        std::find_if(kLongSymbols.begin(), kLongSymbols.end(), [&](auto text) { return sees(text); });
    at_ += symbol != kLongSymbols.end() ? symbol->size() : decode_char(text_.data() + at_).length;
    return Lexeme::Kind::symbol;
  }

  // With its namespaces, as in `J::Value`.
  void skip_name() {
    for (;; at_ += 2) {
      while (is_name_char(peek())) ++at_;
      if (!sees("::") || !is_name_char(peek(2)) || is_number_char(peek(2))) return;
    }
  }

  void skip_through(char closer, std::string_view what) {
    const std::size_t start = at_++;
    bool escaped_closer = false;
    for (; peek() != closer; ++at_) {
      if (peek() == '\\') {
        ++at_;
        escaped_closer = escaped_closer || peek() == closer;
      }
      if (peek() == '\n' || peek() == '\r') {
        give_up(start, fmt::format("this {} is not closed on its line; end it with `{}`{}", what, closer,
                                   escaped_closer ? ", and write a backslash as `\\\\`" : ""));
      }
    }
    ++at_;
  }

  std::string_view text_;
  std::uint32_t file_;
  Findings& findings_;
  std::size_t at_ = 0;
};

}  // namespace

std::vector<Lexeme> split_lexemes(std::string_view text, std::uint32_t file, Findings& findings) {
  Splitter splitter(text, file, findings);
  std::vector<Lexeme> lexemes;
  do {
    lexemes.push_back(splitter.next());
  } while (lexemes.back().kind != Lexeme::Kind::end);
  return lexemes;
}

}  // namespace coppice::internal
