#include "search/shapes.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <stdexcept>

#include "support/index.hpp"
#include "text/utf8.hpp"

namespace coppice::internal {
namespace {

constexpr std::size_t kMostReadings = 256;
constexpr std::size_t kDeepestPattern = 1000;

class Shaper {
 public:
  using Run = std::vector<std::uint32_t>;
  using Runs = std::set<Run>;

  Shaper(const FlatTree& forest, std::string_view text, const std::vector<Hole>& holes, const Kinds& kinds)
      : forest_(forest), text_(text), holes_(holes), kinds_(kinds) {}

  Shapes run() {
    Runs readings;
    for (Run run : of_siblings(siblings_under(forest_, root_index(forest_)))) {
      // What only wraps a phrase matches where that phrase does.
      while (run.size() == 1 && all_[run[0]].children.size() == 1 && is_item(all_[run[0]].children[0]))
        run = Run(all_[run[0]].children);
      if (!run.empty() && std::ranges::all_of(run, [&](std::uint32_t shape) { return is_item(shape); }) &&
          count_holes(run) == holes_.size())
        readings.insert(run);
    }
    return {std::move(all_), {readings.begin(), readings.end()}};
  }

 private:
  [[nodiscard]] bool is_item(std::uint32_t shape) const {
    return all_[shape].kind == kNone || kinds_.is_named(all_[shape].kind);
  }

  [[nodiscard]] std::size_t count_holes(Run pending) const {
    std::size_t count = 0;
    while (!pending.empty()) {
      const Shape& shape = all_[pending.back()];
      pending.pop_back();
      count += shape.kind == kNone ? 1 : 0;
      pending.insert(pending.end(), shape.children.begin(), shape.children.end());
    }
    return count;
  }

  std::uint32_t intern(Shape shape) {
    const auto [found, added] = ids_.try_emplace(shape, size32(all_));
    if (added) all_.push_back(std::move(shape));
    return found->second;
  }

  // A range that is reached again from within itself adds nothing.
  Runs of_siblings(Siblings siblings) {
    const auto [entry, is_new] = known_.try_emplace({siblings.begin, siblings.end});
    if (!is_new) return entry->second;
    if (++depth_ > kDeepestPattern) throw std::invalid_argument("the pattern is nested too deeply");
    Runs runs{Run()};
    for_each_sibling(forest_, siblings, [&](std::uint32_t index) {
      Runs longer;
      for (const Run& head : of_node(index)) {
        for (auto tail = runs.begin(); tail != runs.end() && longer.size() < kMostReadings; ++tail) {
          Run both = head;
          both.insert(both.end(), tail->begin(), tail->end());
          longer.insert(std::move(both));
        }
      }
      runs = std::move(longer);
    });
    --depth_;
    return entry->second = std::move(runs);
  }

  Runs of_node(std::uint32_t index) {
    const FlatNode& node = forest_.nodes[index];
    const Siblings below = siblings_under(forest_, index);
    Runs runs;
    if (node.type == kReferenceType || node.type == kReadingType) return of_siblings(below);
    if (node.type == kAmbiguityType) {
      for_each_sibling(forest_, below, [&](std::uint32_t reading) { runs.merge(of_node(reading)); });
    } else if (node.type >= kinds_.size() || kinds_.is_leaf(node.type)) {
      runs = of_leaf(node);
    } else {
      for (const Run& children : of_siblings(below)) runs.insert({of_phrase(kinds_.of(node.type), children)});
    }
    return runs;
  }

  Runs of_leaf(const FlatNode& node) {
    const std::string_view text = text_.substr(node.start, node.end - node.start);
    const DecodedChar first = decode_char(text.data());
    const bool is_named = node.type >= kinds_.size() || kinds_.is_named(node.type);
    if (first.code >= kFirstHoleChar && first.length == text.size() && is_named)
      return {{intern({.hole = first.code - kFirstHoleChar})}};
    if (!is_named && is_blank(text)) return {Run()};
    const std::uint32_t kind = kinds_.of(node.type);
    return {{intern({.kind = kind, .text = std::string(kinds_.is_literal(kind) ? "" : text)})}};
  }

  std::uint32_t of_phrase(std::uint32_t kind, Run children) {
    if (children.size() == 1 && all_[children[0]].kind == kNone) return children[0];
    const auto last_item = std::find_if(children.rbegin(), children.rend(), [&](std::uint32_t shape) {
                             return is_item(shape);
                           }).base();
    children.erase(std::remove_if(last_item, children.end(),
                                  [&](std::uint32_t shape) { return kinds_.is_separator(all_[shape].kind); }),
                   children.end());
    if (children.size() == 1 && all_[children[0]].kind == kNone && holes_[all_[children[0]].hole].is_run)
      return children[0];
    return intern({.kind = kind, .children = std::move(children)});
  }

  const FlatTree& forest_;
  std::string_view text_;
  const std::vector<Hole>& holes_;
  const Kinds& kinds_;
  std::vector<Shape> all_;
  std::map<Shape, std::uint32_t> ids_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, Runs> known_;
  std::size_t depth_ = 0;
};

}  // namespace

Shapes shapes_of(const FlatTree& forest, std::string_view text, const std::vector<Hole>& holes,
                 const Kinds& kinds) {
  return Shaper(forest, text, holes, kinds).run();
}

}  // namespace coppice::internal
