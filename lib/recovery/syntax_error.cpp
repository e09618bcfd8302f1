#include "recovery/syntax_error.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "glr/awaited.hpp"
#include "glr/lexemes.hpp"
#include "recovery/expected.hpp"
#include "recovery/failure_tracer.hpp"
#include "recovery/nouns.hpp"
#include "text/quote.hpp"
#include "text/utf8.hpp"

namespace coppice::internal {
namespace {

std::string describe_found(std::string_view text, std::uint32_t start, std::uint32_t end) {
  if (start == end) return "the end of the input";
  return text[start] == '\n' || text[start] == '\r' ? "the end of the line"
                                                    : backquoted(text.substr(start, end - start));
}

class Explainer {
 public:
  Explainer(Workspace& work, const Source& source, std::uint32_t position)
      : work_(work),
        text_(work.text),
        source_(source),
        recognizer_(work.scanner.recognizer()),
        position_(position),
        end_(lexeme_end(work, position)) {}

  Explanation explain(FailureTracer& tracer) {
    const std::vector<const State*> states = tracer.last_states();
    const std::string unexpected = describe_unexpected(text_, position_, end_);
    if (const std::optional<FailureTracer::Objection> objection = tracer.find_objection()) {
      return error(objection->start, lexeme_end(work_, objection->start),
                   (objection->is_guard ? unexpected + ": " : "") + objection->message);
    }
    const std::string expected = describe_expected(work_.grammar, states);
    const std::string hint = expected.empty() ? "" : "; expected " + expected;
    for (const std::uint32_t id : awaited_tokens(states).members()) {
      const Token& token = work_.grammar.tokens[id];
      if (id == kEndToken || token.literal || token.is_set) continue;
      if (std::optional<Explanation> flaw = flaw_in_token(token, hint)) return *flaw;
    }
    for (const std::uint32_t rule : work_.grammar.layouts) {
      if (rule == kNone || !recognizer_.ends(work_.grammar.lexicon.rules[rule].call, position_).empty())
        continue;
      const std::uint32_t reach = recognizer_.reach();
      if (reach > end_ && (reach == text_.size() || is_line_end(reach)))
        return broken_token(position_, end_, reach, "this comment is not closed");
    }
    Explanation plain = error(position_, end_, unexpected + hint);
    plain.lacks_token = true;
    return plain;
  }

 private:
  // Why an expected token that begins well here is no match.
  std::optional<Explanation> flaw_in_token(const Token& token, const std::string& hint) {
    const TokenRule& rule = work_.grammar.lexicon.rules[token.rule];
    const std::string noun = noun_for(token.name);
    const std::vector<std::uint32_t> ends = recognizer_.ends(rule.body, position_);
    const std::uint32_t reach = recognizer_.reach();
    if (ends.empty()) {
      if (reach <= position_ || (reach <= end_ && is_token(end_))) return std::nullopt;
      if (reach == text_.size() || is_line_end(reach)) {
        return broken_token(
            position_, reach, reach,
            fmt::format("this {} is not {}", noun, is_word(position_) ? "complete" : "closed"));
      }
      if (reach <= end_) return std::nullopt;
      const std::uint32_t after = reach + decode_char(&text_[reach]).length;
      return broken_token(reach, after, reach,
                          fmt::format("{} in this {}", describe_unexpected(text_, reach, after), noun));
    }
    const std::uint32_t end = ends.back();
    if (end < end_) return std::nullopt;
    const std::string found = backquoted(text_.substr(position_, end - position_));
    if (rule.exclusion != kNone &&
        std::ranges::binary_search(recognizer_.ends(rule.exclusion, position_), end)) {
      return error(position_, end,
                   (is_word(position_) ? found + " is a reserved word"
                                       : fmt::format("{} cannot be {}", found, with_article(noun))) +
                       hint);
    }
    return error(position_, end,
                 fmt::format("the {} {} may not be followed by {}", noun, found,
                             describe_found(text_, end, lexeme_end(work_, end))));
  }

  bool is_token(std::uint32_t end) {
    for (std::uint32_t token = 1; token < work_.grammar.tokens.size(); ++token) {
      if (std::ranges::binary_search(work_.scanner.token_ends(token, position_), end)) return true;
    }
    return false;
  }

  [[nodiscard]] bool is_word(std::uint32_t start) const {
    return word_start(text_, start + decode_char(&text_[start]).length) <= start;
  }
  [[nodiscard]] bool is_line_end(std::uint32_t at) const { return text_[at] == '\n' || text_[at] == '\r'; }

  [[nodiscard]] Explanation error(std::uint32_t start, std::uint32_t end, std::string message) const {
    return {source_.diagnostic(Severity::error, start, end, std::move(message)),
            position_ == text_.size() ? kNone : std::max(end, end_)};
  }

  // What the token has read cannot be told from code, nor can the rest of that line.
  [[nodiscard]] Explanation broken_token(std::uint32_t start, std::uint32_t end, std::uint32_t reach,
                                         std::string message) const {
    const std::size_t line_end = text_.find_first_of("\r\n", reach);
    Explanation explanation = error(start, end, std::move(message));
    explanation.resume = line_end == std::string_view::npos ? kNone : static_cast<std::uint32_t>(line_end);
    return explanation;
  }

  Workspace& work_;
  std::string_view text_;
  const Source& source_;
  Recognizer& recognizer_;
  std::uint32_t position_;
  std::uint32_t end_;  // of what stands there
};

}  // namespace

std::string describe_unexpected(std::string_view text, std::uint32_t start, std::uint32_t end) {
  const std::string found = describe_found(text, start, end);
  return "unexpected " + (found.starts_with("the ") ? found.substr(4) : found);
}

Explanation explain_failure(Workspace& work, std::uint32_t failure, const Source& source) {
  const std::uint64_t forks = work.forks;
  FailureTracer tracer(work, failure);
  work.forks = forks;
  return Explainer(work, source, tracer.position()).explain(tracer);
}

}  // namespace coppice::internal
