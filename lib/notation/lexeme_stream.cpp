#include "notation/lexeme_stream.hpp"

#include <fmt/core.h>

#include <utility>

#include "notation/names.hpp"
#include "text/quote.hpp"

namespace coppice::internal {
namespace {

// Cures for the habits of other notations.
std::string_view symbol_cure(std::string_view symbol) {
  if (symbol == ".") return "; write `any` for any character";
  if (symbol == "/") return "; write `|` for a choice";
  if (symbol == ",") return "; only space separates items";
  if (symbol == "#") return "; a comment begins with `//`";
  if (symbol == "~" || symbol == "^") return "; write `[^...]` for the characters outside a set";
  if (symbol == "-") return "; subtract sets in a `set` declaration, and other patterns with `!=`";
  if (symbol == "->") return "; a label comes last in an alternative of a syntax rule, outside all brackets";
  if (symbol == "::") return "; a name in a namespace has no spaces, as in `J::Value`";
  if (symbol == "“" || symbol == "‘" || symbol == "`") return "; a literal stands in straight quotes";
  return "";
}

}  // namespace

const Lexeme& LexemeStream::take() {
  const Lexeme& taken = peek();
  if (taken.kind != Lexeme::Kind::end) ++at_;
  return taken;
}

bool LexemeStream::accept(std::string_view text) {
  if (!sees(text)) return false;
  take();
  return true;
}

void LexemeStream::expect(std::string_view text, std::string_view expected) {
  if (!accept(text)) fail_expecting(expected);
}

Name LexemeStream::expect_name(std::string_view expected) {
  if (!sees(Lexeme::Kind::name)) fail_expecting(expected);
  const Lexeme& name = take();
  return {std::string(name.text), name.place};
}

Name LexemeStream::expect_word(std::string_view expected) {
  Name word = expect_name(expected);
  if (!prefix_of(word.text).empty()) {
    fail(word.place,
         fmt::format("expected {}, which has no `::`, but found {}", expected, backquoted(word.text)));
  }
  return word;
}

void LexemeStream::expect_closer(std::string_view closer, const Lexeme& opener) {
  if (accept(closer)) return;
  if (sees(";") || sees(Lexeme::Kind::end) || sees_declaration()) {
    fail(opener.place, fmt::format("this `{}` is never closed; add `{}`", opener.text, closer));
  }
  fail_expecting(backquoted(closer));
}

void LexemeStream::expect_semicolon() {
  if (accept(";")) return;
  const bool word_starts_line = peek().starts_line && sees(Lexeme::Kind::name);
  if (!word_starts_line && !sees(Lexeme::Kind::end) && !sees_declaration()) fail_expecting("`;`");
  const Place last = previous().place;
  findings_.error({last.file, last.end, last.end}, "expected `;` at the end of this declaration");
  if (!sees_declaration()) throw BadDeclaration();
}

bool LexemeStream::sees_restriction(bool within_line) const {
  std::size_t ahead = 0;
  while (sees(Lexeme::Kind::name, ahead) || sees(Lexeme::Kind::literal, ahead) || sees(".", ahead)) {
    ++ahead;
    if (within_line && peek(ahead).starts_line) break;
  }
  return ahead > 0 && sees("-/-", ahead);
}

bool LexemeStream::sees_declaration() const {
  if (sees(Lexeme::Kind::name) && (sees("=", 1) || sees("!=", 1))) return true;
  if ((sees("token") || sees("set") || sees("layout")) && sees(Lexeme::Kind::name, 1) && sees("=", 2))
    return true;
  if (!peek().starts_line) return false;
  if (!sees("priority") || !sees(":", 2)) return sees_restriction(true);
  std::size_t ahead = 3;
  while (!peek(ahead).starts_line &&
         (sees(Lexeme::Kind::name, ahead) || sees("(", ahead) || sees(")", ahead)))
    ++ahead;
  return sees(">", ahead);
}

void LexemeStream::skip_declaration() {
  while (!sees(Lexeme::Kind::end) && take().text != ";") {
  }
}

void LexemeStream::fail(Place place, std::string message) const {
  findings_.error(place, std::move(message));
  throw BadDeclaration();
}

void LexemeStream::fail_expecting(std::string_view expected) const {
  if (sees(Lexeme::Kind::end)) {
    const Place last = previous().place;
    fail({last.file, last.end, last.end}, fmt::format("expected {}, but the file ends", expected));
  }
  fail(peek().place, fmt::format("expected {}, but found {}{}", expected, backquoted(peek().text),
                                 symbol_cure(peek().text)));
}

}  // namespace coppice::internal
