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

inline constexpr char kInsertedLetter = 'q';

template <typename Job>
double seconds_for(Job job) {
  const auto start = std::chrono::steady_clock::now();
  job();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

class Parser {
 public:
  virtual ~Parser() = default;
  // Builds the whole tree and frees it. False if the text has a syntax error or passes a limit.
  virtual bool parse(const std::string& text) = 0;

  // The rest is for parsers that recover and reparse.
  virtual Outline outline(const std::string& /*text*/) {
    throw std::runtime_error("this parser does not recover");
  }

  // Keeps the text's tree, for `insert_letter`.
  virtual void open(const std::string& /*text*/) { throw std::runtime_error("this parser does not reparse"); }
  // Inserts one letter, reparses and frees the old tree. Gives the seconds that the parser took.
  virtual double insert_letter(std::size_t /*offset*/) {
    throw std::runtime_error("this parser does not reparse");
  }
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
