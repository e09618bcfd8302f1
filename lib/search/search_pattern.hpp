// A pattern, parsed and ready to match.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "search/chart.hpp"
#include "search/pattern_language.hpp"

namespace coppice::internal {

// Immutable. The language must outlive it.
class SearchPattern {
 public:
  // Throws std::invalid_argument.
  SearchPattern(const PatternLanguage& language, std::string_view text, const std::string& rule);

  [[nodiscard]] const PatternLanguage& language() const { return language_; }
  [[nodiscard]] const Kinds& kinds() const { return language_.kinds(); }
  [[nodiscard]] const Chart& chart() const { return chart_; }
  [[nodiscard]] const HoledText& text() const { return text_; }
  [[nodiscard]] const std::vector<Hole>& holes() const { return text_.holes; }
  // The one that read it.
  [[nodiscard]] const Engine& engine() const { return *engine_; }

  // The first hole with this one's name, whose capture it must equal.
  [[nodiscard]] std::uint32_t owner(std::uint32_t hole) const { return owners_[hole]; }
  // Empty if it takes any.
  [[nodiscard]] const BitSet& kinds_of(std::uint32_t hole) const { return hole_kinds_[hole]; }

 private:
  void read(const std::string& rule);
  [[noreturn]] void refuse(const std::string& rule) const;

  const PatternLanguage& language_;
  HoledText text_;
  std::unique_ptr<Engine> own_engine_;
  const Engine* engine_ = nullptr;
  Chart chart_;
  std::vector<std::uint32_t> owners_;
  std::vector<BitSet> hole_kinds_;
};

}  // namespace coppice::internal
