// Coppice and its peers behind one interface.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace coppice::bench {

// The named nodes of a tree, broken or not.
struct Outline {
  struct Node {
    std::string_view kind;
    std::size_t start;
    std::size_t end;

    friend auto operator<=>(const Node&, const Node&) = default;
  };

  std::vector<Node> nodes;
  std::size_t errors = 0;
};

template <typename Job>
double seconds_for(Job job) {
  const auto start = std::chrono::steady_clock::now();
  job();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

// Seconds for one text. A walk reads the kind and the start of every node, anonymous leaves too.
struct ReadingCosts {
  double parse = 0;  // with freeing the tree
  double walk = 0;
  double cursor_walk = 0;
  double comments = 0;
};

class Parser {
 public:
  virtual ~Parser() = default;
  // Builds the whole tree and frees it. False if the text has a syntax error or passes a limit.
  virtual bool parse(const std::string& text) = 0;

  // The rest is for parsers that recover and reparse.
  virtual Outline outline(const std::string& /*text*/) {
    throw std::runtime_error("this parser does not recover");
  }

  virtual ReadingCosts read(const std::string& /*text*/) {
    throw std::runtime_error("this parser has no walk");
  }

  // Keeps the text's tree, for `type`.
  virtual void open(const std::string& /*text*/) { throw std::runtime_error("this parser does not reparse"); }
  // Replaces `removed` bytes, and does what an editor then does: reparses, lists the changed ranges, finds
  // the node there with its line and its parent, and frees the old tree. Gives the seconds that the parser
  // took.
  virtual double type(std::size_t /*offset*/, std::size_t /*removed*/, const std::string& /*inserted*/) {
    throw std::runtime_error("this parser does not reparse");
  }
  [[nodiscard]] virtual bool has_errors() const { return false; }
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
