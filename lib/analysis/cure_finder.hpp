// Finds the declaration that cures an ambiguity, by trying likely ones on the ambiguous text.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "coppice/check.hpp"
#include "engine/engine.hpp"
#include "notation/load.hpp"

namespace coppice::internal::analysis {

CheckReport::Place report_place(const Model& model, std::uint32_t file, std::uint32_t offset);

// Safe to use from many threads. It keeps the grammars that it has tried, for the next text.
class CureFinder {
 public:
  // The model must outlive it.
  CureFinder(Recipe recipe, const Model& model, ImportSearch search);

  // With the cure, the text has exactly one tree as a phrase of `start`, or as a whole input if that is
  // empty.
  std::optional<CheckReport::Cure> cure(std::string_view text, const std::string& start) const;

 private:
  // A name for an alternative that has no label, so that a tree shows it and a declaration can mention it.
  struct NewLabel {
    Place place;
    std::string name;
  };
  using NewLabels = std::map<std::string, NewLabel>;  // by `Rule.name`

  struct Variant {
    Model model;
    std::optional<Engine> engine;
  };

  // Null if the grammar does not load so.
  std::shared_ptr<const Variant> variant(const NewLabels& labels, const std::string& declaration,
                                         const std::string& start) const;
  [[nodiscard]] CheckReport::Cure describe(const NewLabels& labels, const std::string& declaration) const;

  Recipe recipe_;
  const Model& model_;
  ImportSearch search_;
  NewLabels labels_;
  mutable std::mutex mutex_;
  mutable std::map<std::pair<std::string, std::string>, std::shared_ptr<const Variant>> variants_;
};

}  // namespace coppice::internal::analysis
