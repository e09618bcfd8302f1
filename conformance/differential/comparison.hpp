// One grammar in the reference parser and in each variant of the engine.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/engine.hpp"
#include "reference/parser.hpp"

namespace coppice::differential {

struct Finding {
  reference::Verdict expected;
  std::string difference;  // for a person to read; empty if all agree
};

class Comparison {
 public:
  // Throws GrammarError if the checks refuse the grammar.
  explicit Comparison(const std::string& grammar_text);

  [[nodiscard]] Finding compare(const std::string& input) const;
  [[nodiscard]] const reference::Grammar& grammar() const { return grammar_; }

 private:
  struct Variant {
    std::string name;
    std::unique_ptr<internal::Engine> engine;
  };

  void add_variants();

  internal::Declarations declarations_;
  internal::Model model_;
  reference::Grammar grammar_;
  std::string image_;
  std::vector<Variant> variants_;
  std::string failure_;  // why an engine could not be built
};

}  // namespace coppice::differential
