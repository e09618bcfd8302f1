#include "glr/syntax_error.hpp"

#include <fmt/core.h>

#include <cctype>

#include "glr/expected.hpp"
#include "text/quote.hpp"
#include "text/utf8.hpp"

namespace coppice::internal {
namespace {

class Explainer {
 public:
  Explainer(Workspace& work, const Source& source, std::uint32_t position)
      : work_(work), source_(source), recognizer_(work.scanner.recognizer()), position_(position) {}

  Diagnostic explain(GraphParser& graph) {
    const std::vector<const State*> states = graph.last_states();
    const std::uint32_t end = found_end(position_);
    if (const std::optional<GraphParser::Objection> objection = graph.find_objection()) {
      const std::string prefix = objection->is_guard ? unexpected(position_, end) + ": " : "";
      return error(objection->start, found_end(objection->start), prefix + objection->message);
    }
    const std::string expected = describe_expected(work_.grammar, states);
    const std::string hint = expected.empty() ? "" : "; expected " + expected;
    for (const std::uint32_t id : expected_tokens(states).members()) {
      const Token& token = work_.grammar.tokens[id];
      if (id == kEndToken || token.literal) continue;
      if (std::optional<Diagnostic> flaw = flaw_in_token(token, end, hint)) return *flaw;
    }
    for (const std::uint32_t rule : work_.grammar.layouts) {
      if (rule == kNone || !recognizer_.ends(work_.grammar.lexicon.rules[rule].call, position_).empty())
        continue;
      if (recognizer_.reach() > end) return error(position_, end, "this comment is not closed");
    }
    return error(position_, end, unexpected(position_, end) + hint);
  }

 private:
  // The end of the longest token, of any kind, or else of one character.
  std::uint32_t found_end(std::uint32_t start) {
    if (start == work_.text.size()) return start;
    std::uint32_t end = start + decode_char(&work_.text[start]).length;
    for (std::uint32_t token = 1; token < work_.grammar.tokens.size(); ++token) {
      const std::vector<std::uint32_t>& ends = work_.scanner.token_ends(token, start);
      // A token that takes nearly any text, as the inside of a string does, says nothing about this place.
      const bool is_word =
          !ends.empty() &&
          (work_.grammar.tokens[token].literal || work_.text[start] == '"' || work_.text[start] == '\'' ||
           slice(start, ends.back()).find_first_of(" \t\r\n(),;") == std::string_view::npos);
      if (is_word) end = std::max(end, ends.back());
    }
    return end;
  }

  // Why an expected token that begins well here is no match.
  std::optional<Diagnostic> flaw_in_token(const Token& token, std::uint32_t found_end,
                                          const std::string& hint) {
    const TokenRule& rule = work_.grammar.lexicon.rules[token.rule];
    const std::vector<std::uint32_t> ends = recognizer_.ends(rule.body, position_);
    const std::uint32_t reach = recognizer_.reach();
    if (ends.empty()) {
      if (reach <= position_ || (reach <= found_end && is_token(found_end))) return std::nullopt;
      if (reach == work_.text.size() || work_.text[reach] == '\n' || work_.text[reach] == '\r' ||
          reach <= found_end) {
        return error(position_, reach, fmt::format("this {} is not complete", token.display));
      }
      const std::uint32_t after = reach + decode_char(&work_.text[reach]).length;
      return error(reach, after, fmt::format("{} in {}", unexpected(reach, after), token.display));
    }
    const std::uint32_t end = ends.back();
    if (end < found_end) return std::nullopt;
    const std::string text = backquoted(slice(position_, end));
    if (rule.exclusion != kNone &&
        std::ranges::binary_search(recognizer_.ends(rule.exclusion, position_), end)) {
      const bool is_word = std::isalpha(static_cast<unsigned char>(work_.text[position_])) != 0 ||
                           work_.text[position_] == '_';
      return error(position_, end,
                   (is_word ? text + " is a reserved word"
                            : fmt::format("{} is excluded from {}", text, token.display)) +
                       hint);
    }
    return error(position_, end,
                 fmt::format("the {} {} may not be followed by {}", token.display, text,
                             name(end, this->found_end(end))));
  }

  bool is_token(std::uint32_t end) {
    for (std::uint32_t token = 1; token < work_.grammar.tokens.size(); ++token) {
      if (std::ranges::binary_search(work_.scanner.token_ends(token, position_), end)) return true;
    }
    return false;
  }

  [[nodiscard]] std::string_view slice(std::uint32_t start, std::uint32_t end) const {
    return work_.text.substr(start, end - start);
  }
  [[nodiscard]] std::string name(std::uint32_t start, std::uint32_t end) const {
    if (start == end) return "the end of the input";
    return work_.text[start] == '\n' || work_.text[start] == '\r' ? "the end of the line"
                                                                  : backquoted(slice(start, end));
  }
  [[nodiscard]] std::string unexpected(std::uint32_t start, std::uint32_t end) const {
    const std::string found = name(start, end);
    return "unexpected " + (found.starts_with("the ") ? found.substr(4) : found);
  }
  [[nodiscard]] Diagnostic error(std::uint32_t start, std::uint32_t end, std::string message) const {
    return source_.diagnostic(Severity::error, start, end, std::move(message));
  }

  Workspace& work_;
  const Source& source_;
  Recognizer& recognizer_;
  std::uint32_t position_;
};

}  // namespace

Diagnostic explain_failure(Workspace& work, GraphParser& graph, const Source& source) {
  return Explainer(work, source, graph.position()).explain(graph);
}

}  // namespace coppice::internal
