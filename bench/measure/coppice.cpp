#include "coppice/coppice.hpp"

#include <utility>
#include <vector>

#include "measure/parser.hpp"

namespace coppice::bench {
namespace {

Grammar load_grammar(const std::string& name, bool plain) {
  const GrammarOptions options{.plain = plain};
  return name.ends_with(".cop") ? Grammar::from_file(name, options) : Grammar::bundled(name, options);
}

class Coppice final : public Parser {
 public:
  explicit Coppice(Grammar grammar) : grammar_(std::move(grammar)) {}

  bool parse(const std::string& text) override { return grammar_.parse(text).status() != Status::error; }

  Outline outline(const std::string& text) override {
    const Tree tree = grammar_.parse(text);
    Outline outline;
    for (const Diagnostic& diagnostic : tree.diagnostics())
      outline.errors += diagnostic.severity == Severity::error ? 1 : 0;
    if (!tree.root()) return outline;
    for (const Node node : Descendants(*tree.root()))
      outline.nodes.push_back({node.kind(), node.start(), node.end()});
    return outline;
  }

  void open(const std::string& text) override { tree_ = grammar_.parse(text); }

  double insert_letter(std::size_t offset) override {
    const double seconds = seconds_for([&] {
      tree_ = reparse(*tree_, {{offset, offset, {kInsertedLetter}}});
    });
    if (tree_->status() != Status::ok) throw std::runtime_error("an edit has broken the text");
    return seconds;
  }

 private:
  Grammar grammar_;
  std::optional<Tree> tree_;
};

std::uint64_t count_leaves(Node root) {
  std::uint64_t leaves = 0;
  std::vector<Node> pending{root};
  while (!pending.empty()) {
    const Node node = pending.back();
    pending.pop_back();
    if (node.is_leaf()) {
      ++leaves;
    } else {
      for (const Node child : node.all_children()) pending.push_back(child);
    }
  }
  return leaves;
}

}  // namespace

std::unique_ptr<Parser> make_coppice(const std::string& grammar, bool plain) {
  return std::make_unique<Coppice>(load_grammar(grammar, plain));
}

std::function<Survey(const std::string&)> make_surveyor(const std::string& grammar) {
  return [loaded = load_grammar(grammar, false)](const std::string& text) {
    const Tree tree = loaded.parse(text);
    const std::uint64_t tokens = tree.status() == Status::ok ? count_leaves(*tree.root()) : 0;
    return Survey{to_string(tree.status()), tree.statistics().forks, tokens};
  };
}

}  // namespace coppice::bench
