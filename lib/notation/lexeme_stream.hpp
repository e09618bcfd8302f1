// The reader's place in a grammar file, and how it complains.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "notation/findings.hpp"
#include "notation/lexer.hpp"

namespace coppice::internal {

// Thrown once a mistake has been noted, to give up on one declaration.
struct BadDeclaration {};

class LexemeStream {
 public:
  LexemeStream(std::string_view text, std::uint32_t file, Findings& findings)
      : lexemes_(split_lexemes(text, file, findings)), findings_(findings) {}

  [[nodiscard]] const Lexeme& peek(std::size_t ahead = 0) const {
    return lexemes_[std::min(at_ + ahead, lexemes_.size() - 1)];
  }
  [[nodiscard]] const Lexeme& previous() const { return lexemes_[at_ - 1]; }
  [[nodiscard]] bool sees(std::string_view text, std::size_t ahead = 0) const {
    return peek(ahead).text == text;
  }
  [[nodiscard]] bool sees(Lexeme::Kind kind, std::size_t ahead = 0) const { return peek(ahead).kind == kind; }
  // From `start` through the last lexeme taken.
  [[nodiscard]] Place since(Place start) const { return {start.file, start.start, previous().place.end}; }
  [[nodiscard]] Findings& findings() const { return findings_; }

  const Lexeme& take();
  bool accept(std::string_view text);
  // In these, `expected` completes "expected ...".
  void expect(std::string_view text, std::string_view expected);
  Name expect_name(std::string_view expected);
  Name expect_word(std::string_view expected);  // a name without a namespace
  void expect_closer(std::string_view closer, const Lexeme& opener);
  void expect_semicolon();

  // Whether names and literals lead to `-/-`.
  [[nodiscard]] bool sees_restriction(bool within_line) const;
  // Whether what comes can only be a new declaration, so that a `;` before it is missing.
  [[nodiscard]] bool sees_declaration() const;
  void skip_declaration();

  [[noreturn]] void fail(Place place, std::string message) const;
  [[noreturn]] void fail_expecting(std::string_view expected) const;

 private:
  std::vector<Lexeme> lexemes_;
  Findings& findings_;
  std::size_t at_ = 0;
};

}  // namespace coppice::internal
