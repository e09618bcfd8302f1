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
  GrammarCache(GrammarOptions options, Console& console) : options_(std::move(options)), console_(console) {}

  // `name` is as for -g. A `start` overrides that of the options. Reports warnings, and throws GrammarError.
  const Grammar& get(const std::string& name, const std::string& start = "");

  [[nodiscard]] std::size_t states_built() const;

 private:
  GrammarOptions options_;
  Console& console_;
  std::map<std::pair<std::string, std::string>, Grammar> grammars_;
};

bool is_bundled(const std::string& name);

}  // namespace coppice::cli
