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

  [[nodiscard]] ParseOutcome parse(const Source& source, const JobOptions& limits = {},
                                   const EarlierParse* earlier = nullptr) const;

  // These two throw LimitReached.
  [[nodiscard]] FragmentOutcome fragment(const Source& source, bool anywhere, std::size_t completions,
                                         const JobOptions& limits = {}) const;
  [[nodiscard]] std::vector<Suggestion> suggest(std::string_view beginning,
                                                const JobOptions& limits = {}) const;

  // The comments in the layout that starts at `offset`. `layout` is the NodeType::layout of the leaf
  // that ends there, or `first_layout()` at the start of the text.
  [[nodiscard]] std::vector<Comment> comments(const Source& source, std::uint32_t layout,
                                              std::uint32_t offset) const;
  [[nodiscard]] std::uint32_t first_layout() const;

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
