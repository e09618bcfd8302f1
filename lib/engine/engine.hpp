// A grammar that is ready to parse with: the one door from the fronts into the engine.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "glr/fast_paths.hpp"
#include "glr/job.hpp"
#include "grammar/lowered.hpp"
#include "grammar/model.hpp"
#include "text/source.hpp"

namespace coppice::internal {

class Tables;

// Safe to use from many threads at once.
class Engine {
 public:
  // Throws GrammarError if the grammar passes a limit of size. If it is an edit of an `old` grammar, it takes
  // over the states that the edit has not touched.
  Engine(const Model& model, FastPaths fast_paths, const Engine* old = nullptr);
  Engine(Lowered grammar, FastPaths fast_paths);
  // From what `image` gave in this same build. The bytes must outlive the engine.
  explicit Engine(std::string_view image);
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  ~Engine();

  // Builds the whole table now, and not only once much text has come.
  void prepare() const;

  [[nodiscard]] ParseOutcome parse(const Source& source, const JobOptions& limits = {}) const;
  // What `parse` gave, in the form that `reparse` takes. The history must have checkpoints.
  [[nodiscard]] Chunks cut(const Source& source, const FlatTree& tree, const History& history) const;
  [[nodiscard]] ParseOutcome reparse(const std::string& path, const EarlierParse& earlier,
                                     const JobOptions& limits = {}) const;

  // These two throw LimitReached.
  [[nodiscard]] FragmentOutcome fragment(const Source& source, bool anywhere, std::size_t completions,
                                         const JobOptions& limits = {}) const;
  [[nodiscard]] std::vector<Suggestion> suggest(std::string_view beginning,
                                                const JobOptions& limits = {}) const;

  // As leaves, in text order. Derivations may disagree about what is layout, so this follows the first.
  [[nodiscard]] std::vector<FlatNode> comments(const Source& source, const FlatTree& tree) const;

  [[nodiscard]] const Vocabulary& vocabulary() const;
  [[nodiscard]] const Lowered& grammar() const;
  [[nodiscard]] const Tables& tables() const;
  [[nodiscard]] std::size_t states_built() const;

  // The lowered grammar and its tables, ready-made.
  [[nodiscard]] std::string image() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace coppice::internal
