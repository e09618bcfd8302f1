// Loads each grammar that a run needs, once.
#pragma once

#include <map>
#include <set>
#include <string>
#include <utility>

#include "cli/console.hpp"
#include "coppice/grammar.hpp"

namespace coppice::cli {

class GrammarCache {
 public:
  GrammarCache(GrammarOptions options, Selection selection, Console& console);
  GrammarCache(const GrammarCache&) = delete;
  GrammarCache& operator=(const GrammarCache&) = delete;

  // `name` is as for -g. A `start` overrides that of the options. Reports warnings, and throws GrammarError.
  const Grammar& get(const std::string& name, const std::string& start = "");

  // Null if it has not been loaded, or has not been since it went stale.
  [[nodiscard]] const Grammar* find(const std::string& name) const;
  // Whether a grammar has come from this file, under any of its names.
  [[nodiscard]] bool has_read(const std::string& path) const;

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
  std::set<std::string> files_;
  std::map<std::pair<std::string, std::string>, Entry> grammars_;
};

bool is_bundled(const std::string& name);

}  // namespace coppice::cli
