#include "coppice/coppice.hpp"

#include <benchmark/benchmark.h>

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

  double type(std::size_t offset, std::size_t removed, const std::string& inserted) override {
    return seconds_for([&] {
      const Tree edited = reparse(*tree_, {{offset, offset + removed, inserted}});
      benchmark::DoNotOptimize(changed_ranges(*tree_, edited));
      const Node node = edited.root()->descendant_at(offset - 1).value();
      benchmark::DoNotOptimize(node.start_position());
      benchmark::DoNotOptimize(node.parent());
      tree_ = edited;
    });
  }

  [[nodiscard]] bool has_errors() const override { return tree_->has_errors(); }

  ReadingCosts read(const std::string& text) override {
    ReadingCosts costs;
    std::size_t sum = 0;
    costs.parse = seconds_for([&] { open(text); });
    costs.walk = seconds_for([&] {
      for (const Node node : Descendants(*tree_->root(), Leaves::all)) sum += node.kind_id() + node.start();
    });
    costs.cursor_walk = seconds_for([&] {
      Cursor cursor(*tree_->root(), Leaves::all);
      for (bool more = true; more;) {
        sum += cursor.node().kind_id() + cursor.node().start();
        if (cursor.to_first_child()) continue;
        while (more && !cursor.to_next_sibling()) more = cursor.to_parent();
      }
    });
    costs.comments = seconds_for([&] { sum += tree_->comments().size(); });
    costs.parse += seconds_for([&] { tree_.reset(); });
    benchmark::DoNotOptimize(sum);
    return costs;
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
