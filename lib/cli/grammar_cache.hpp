// Loads each grammar that a run needs, once.
#pragma once

#include <map>
#include <string>
#include <utility>

#include "cli/console.hpp"
#include "coppice/grammar.hpp"

namespace coppice::cli {

class GrammarCache {
 public:
  GrammarCache(GrammarOptions options, Selection selection, Console& console)
      : options_(std::move(options)), selection_(std::move(selection)), console_(console) {}

  // `name` is as for -g. A `start` overrides that of the options. Reports warnings, and throws GrammarError.
  const Grammar& get(const std::string& name, const std::string& start = "");

  // The next `get` of each grammar reads its files again.
  void mark_stale();

  [[nodiscard]] std::size_t states_built() const;

 private:
  struct Entry {
    Grammar grammar;
    bool is_stale = false;
  };

  [[nodiscard]] Grammar load(const std::string& name, const std::string& start) const;

  GrammarOptions options_;
  Selection selection_;
  Console& console_;
  std::map<std::pair<std::string, std::string>, Entry> grammars_;
};

bool is_bundled(const std::string& name);

}  // namespace coppice::cli
