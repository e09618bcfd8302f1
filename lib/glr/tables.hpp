// What all the parsers of one grammar share. Each part is built when it is first needed.
#pragma once

#include <atomic>
#include <cstdint>
#include <string>
#include <string_view>

#include "forest/trait_pool.hpp"
#include "glr/fast_paths.hpp"
#include "grammar/open_ends.hpp"
#include "grammar/shortest_yields.hpp"
#include "support/lazy.hpp"
#include "tables/automaton.hpp"

namespace coppice::internal {

// Safe to use from many threads.
class Tables {
 public:
  Tables(Lowered grammar, FastPaths fast_paths) : grammar_(std::move(grammar)), fast_paths_(fast_paths) {}
  // From what `image` gave in this same build. The bytes must outlive the tables.
  explicit Tables(std::string_view image);

  [[nodiscard]] const Lowered& grammar() const { return grammar_; }
  [[nodiscard]] FastPaths fast_paths() const { return fast_paths_; }
  TraitPool& traits() const { return traits_; }

  // For new tables, from those of the grammar before an edit.
  void inherit(const Tables& old);

  // The automaton to parse this many more bytes with. States are built by need until so much text has come
  // that the whole table pays.
  const Automaton& automaton_for(std::uint64_t bytes) const;
  // Always by need, and with look-ahead and pruning whatever the fast paths are.
  const Automaton& lazy_automaton() const;

  const ShortestYields& yields() const {
    return yields_.get([&] { return std::make_unique<ShortestYields>(grammar_); });
  }
  const OpenGrammar& open_grammar(Cuts cuts) const;

  [[nodiscard]] std::size_t states_built() const;
  [[nodiscard]] std::string image() const;

 private:
  [[nodiscard]] TableOptions options(bool whole) const {
    return {fast_paths_.lookahead, fast_paths_.early_filters, whole};
  }

  Lowered grammar_;
  FastPaths fast_paths_;
  mutable TraitPool traits_{grammar_};
  mutable std::atomic<std::uint64_t> bytes_seen_ = 0;
  Lazy<Automaton> lazy_;
  Lazy<Automaton> lazy_without_fast_paths_;
  Lazy<Automaton> whole_;
  Lazy<ShortestYields> yields_;
  std::array<Lazy<OpenGrammar>, 2> open_grammars_;
};

}  // namespace coppice::internal
