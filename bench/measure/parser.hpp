// Coppice and its peers behind one interface.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

namespace coppice::bench {

class Parser {
 public:
  virtual ~Parser() = default;
  // Builds the whole tree and frees it. False if the text has a syntax error or passes a limit.
  virtual bool parse(const std::string& text) = 0;
};

// `grammar` is a language's name. Coppice also takes the path of a grammar file.
std::unique_ptr<Parser> make_coppice(const std::string& grammar, bool plain);
std::unique_ptr<Parser> make_tree_sitter(const std::string& grammar);
std::unique_ptr<Parser> make_flex_bison(const std::string& grammar);

// What Coppice finds in one text.
struct Survey {
  std::string_view status;  // as `coppice parse --format status` prints it
  std::uint64_t forks = 0;
  std::uint64_t tokens = 0;
};
std::function<Survey(const std::string& text)> make_surveyor(const std::string& grammar);

}  // namespace coppice::bench
