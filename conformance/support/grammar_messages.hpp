// What the reader and the checks say about a grammar.
#pragma once

#include <string>
#include <vector>

#include "grammar/model.hpp"
#include "notation/load.hpp"

namespace coppice::internal {

// A failed comparison with this shows the fault, which a failed `empty()` would not.
inline constexpr std::string_view kNoFault;

inline Model model_of(const std::string& grammar, const ImportSearch& search = {},
                      const std::string& start = "") {
  return build_model(load_grammar_text("g", grammar, search), start);
}

// The errors of `load`, or else its warnings, one a line and without excerpts.
template <typename Load>
std::string messages_from(const Load& load) {
  std::vector<Diagnostic> diagnostics;
  try {
    diagnostics = load().warnings;
  } catch (const GrammarError& error) {
    diagnostics = error.diagnostics();
  }
  std::string text;
  for (Diagnostic& diagnostic : diagnostics) {
    diagnostic.excerpt.clear();
    text += to_string(diagnostic);
  }
  return text;
}

inline std::string messages_of(const std::string& grammar, const ImportSearch& search = {},
                               const std::string& start = "") {
  return messages_from([&] { return model_of(grammar, search, start); });
}

// A grammar with one mistake: `‸` marks its place, and `says` is part of the message.
struct Mistake {
  std::string marked;
  std::string says;
};

// Nothing if the grammar gets just that message, or else what it gets.
inline std::string misreport(const Mistake& mistake, const std::string& severity = "error") {
  const std::string mark = "‸";
  const std::size_t offset = mistake.marked.find(mark);
  const std::string grammar = std::string(mistake.marked).erase(offset, mark.size());
  const Position at = Source("g", grammar).position(offset);
  const std::string text = messages_of(grammar);
  const bool right = text.starts_with("g:" + std::to_string(at.line) + ":" + std::to_string(at.column) +
                                      ": " + severity + ": ") &&
                     text.find(mistake.says) != std::string::npos && text.find('\n') == text.size() - 1;
  return right ? "" : mistake.marked + " gets: " + text;
}

inline std::string repeated(const std::string& text, int times) {
  std::string all;
  for (int i = 0; i < times; ++i) all += text;
  return all;
}

}  // namespace coppice::internal
