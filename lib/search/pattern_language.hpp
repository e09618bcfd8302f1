// What all patterns of one grammar share.
#pragma once

#include <memory>

#include "engine/engine.hpp"
#include "search/kinds.hpp"
#include "search/pattern_grammar.hpp"
#include "support/lazy.hpp"

namespace coppice::internal {

// The grammar must outlive it. Safe to use from many threads at once.
class PatternLanguage {
 public:
  explicit PatternLanguage(const Lowered& grammar) : kinds_(grammar) {}

  [[nodiscard]] const Kinds& kinds() const { return kinds_; }

  [[nodiscard]] const Engine& phrases() const {
    return phrases_.get([&] { return phrases_of(""); });
  }
  [[nodiscard]] const Engine& clauses() const {
    return clauses_.get([&] { return engine_for(clause_grammar(kinds_.grammar())); });
  }
  [[nodiscard]] std::unique_ptr<Engine> phrases_of(const std::string& rule) const {
    return engine_for(phrase_grammar(kinds_.grammar(), rule));
  }

 private:
  static std::unique_ptr<Engine> engine_for(Lowered grammar) {
    return std::make_unique<Engine>(std::move(grammar), FastPaths{.whole_table = false});
  }

  Kinds kinds_;
  Lazy<Engine> phrases_;
  Lazy<Engine> clauses_;
};

}  // namespace coppice::internal
