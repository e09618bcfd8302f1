// A best-first search in two phases. The first climbs from the fragment's last leaf to the root, finishing
// one production at a time. The second descends along the phrases whose beginning was cut off.
#include "substring/completions.hpp"

#include <algorithm>
#include <boost/container/flat_map.hpp>
#include <map>
#include <queue>
#include <set>
#include <tuple>

#include "text/quote.hpp"

namespace coppice::internal {
namespace {

constexpr std::size_t kMaxSymbolsPerChild = 100;
// Drafts that differ may spell the same, so each place lets through a few more than are wanted.
constexpr std::size_t kSpareDrafts = 4;
// The verdict is known by now, so a forest with too many ways up only shortens the list.
constexpr std::uint64_t kMostSteps = 10'000'000;

// A list that shares its tail. 0 is empty, and equal lists are equal numbers.
class SharedLists {
 public:
  std::uint32_t add(std::uint32_t list, std::uint32_t value) {
    const auto [id, added] = ids_.try_add({list, value}, size32(cells_));
    if (added) cells_.emplace_back(list, value);
    return id;
  }

  // Newest first.
  [[nodiscard]] std::vector<std::uint32_t> values(std::uint32_t list) const {
    std::vector<std::uint32_t> result;
    for (; list != 0; list = cells_[list].first) result.push_back(cells_[list].second);
    return result;
  }

  [[nodiscard]] bool contains(std::uint32_t list, std::uint32_t value) const {
    while (list != 0 && cells_[list].second != value) list = cells_[list].first;
    return list != 0;
  }

 private:
  std::vector<std::pair<std::uint32_t, std::uint32_t>> cells_{1};
  KeyMap ids_;
};

struct Draft {
  std::uint32_t cost = 0;
  std::uint32_t serial = 0;
  std::uint32_t row = kNone;  // on top while it climbs; kNone once it descends
  std::uint32_t below = 0;    // a vertex
  std::uint32_t traits = 0;
  std::uint32_t cut = kNone;  // the forest node whose beginning is still to be spelt
  std::uint32_t wrappers =
      0;                    // the rules that hold just the part of the fragment that the current phrase does
  std::uint32_t outer = 0;  // missing symbols before the fragment, from the climb: the first is the newest
  std::uint32_t inner = 0;  // and from the descent
  std::uint32_t after = 0;

  bool operator>(const Draft& other) const {
    return std::pair(cost, serial) > std::pair(other.cost, other.serial);
  }
};

std::string on_one_line(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r\n\f\v";
  std::string line;
  for (std::size_t at = text.find_first_not_of(kBlanks); at != std::string_view::npos;) {
    const std::size_t end = std::min(text.find_first_of("\r\n", at), text.size());
    const std::string_view piece = text.substr(at, end - at);
    line += (line.empty() ? "" : " ") + printable(piece.substr(0, piece.find_last_not_of(kBlanks) + 1));
    at = text.find_first_not_of(kBlanks, end);
  }
  return line;
}

class Completer {
 public:
  Completer(SubstringParser& parser, const ShortestYields& yields, std::size_t limit)
      : work_(parser.work()),
        grammar_(work_.grammar),
        stacks_(parser.stacks()),
        forest_(parser.forest()),
        yields_(yields),
        limit_(limit) {
    for (const GraphParser::Shifted& last : parser.shifted()) {
      const auto [row, below, leaf] = last.arrival;
      // With no leaf in the fragment, the start rule says all.
      const bool is_cut = forest_.nodes[leaf].start == kOutside;
      if (!is_cut || work_.table.header(row).state == Automaton::kStartState)
        offer({.row = row, .below = below, .traits = forest_.nodes[leaf].traits});
    }
  }

  std::vector<std::string> run() {
    const std::string fragment = on_one_line(work_.text);
    std::vector<std::string> lines;
    const std::uint64_t last_step = work_.budget.spent() + kMostSteps + work_.text.size() * kFreeStepsPerByte;
    while (!drafts_.empty() && lines.size() < limit_) {
      if (work_.budget.spent() > last_step) return lines;
      work_.budget.spend(16);
      work_.budget.check_memory(seen_.size() * 4 * sizeof(Draft));
      const Draft draft = drafts_.top();
      drafts_.pop();
      if (draft.row == kNone && draft.cut == kNone) {
        const std::string line = spell(draft, fragment);
        if (std::ranges::find(lines, line) == lines.end()) lines.push_back(line);
      } else if (is_new(draft)) {
        draft.row == kNone ? descend(draft) : climb(draft);
      }
    }
    if (lines.empty() && limit_ > 0) lines.push_back(fragment);  // it lies inside one token or comment
    return lines;
  }

 private:
  void offer(Draft draft) {
    draft.serial = serial_++;
    drafts_.push(draft);
  }

  bool is_new(const Draft& draft) {
    return seen_
               .insert(
                   {draft.row, draft.below, draft.traits, draft.cut, draft.outer, draft.inner, draft.after})
               .second &&
           ++visits_[{draft.row, draft.below, draft.traits, draft.cut}] <= limit_ + kSpareDrafts;
  }

  void climb(const Draft& draft) {
    // By rule and children so far.
    boost::container::flat_map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> shortest;
    const auto beginning = [&](std::uint32_t item) {
      return std::pair(grammar_.productions[grammar_.steps[item].production].nonterminal,
                       grammar_.children_before(item));
    };
    // Under a phrase that was cut, productions of a rule have different beginnings, which stay apart.
    const bool is_cut = stacks_[draft.below].position == kOutside;
    std::vector<std::pair<Draft, std::uint32_t>> finished;
    for (const std::uint32_t item : work_.table.state(draft.row).kernel) {
      const std::size_t before = finished.size();
      if (!grammar_.productions[grammar_.steps[item].production].excludes) finish(draft, item, finished);
      if (finished.size() == before) continue;
      std::uint32_t& least = shortest.try_emplace(beginning(item), kNone).first->second;
      least = std::min(least, yields_.count_from(item));
    }
    for (const auto& [next, item] : finished) {
      if (yields_.count_from(item) == shortest[beginning(item)] ||
          (is_cut && !has_shorter_twin(draft.row, item)))
        offer(next);
    }
  }

  // Whether the state has an item of the same rule with the same children so far, and fewer to come.
  [[nodiscard]] bool has_shorter_twin(std::uint32_t row, std::uint32_t item) const {
    const Production& own = grammar_.productions[grammar_.steps[item].production];
    const std::uint32_t children = grammar_.children_before(item);
    return std::ranges::any_of(work_.table.state(row).kernel, [&](std::uint32_t other) {
      const Production& twin = grammar_.productions[grammar_.steps[other].production];
      if (twin.nonterminal != own.nonterminal || grammar_.children_before(other) != children ||
          yields_.count_from(other) >= yields_.count_from(item))
        return false;
      for (std::uint32_t i = 0; i < children; ++i) {
        if (symbol(grammar_.child(own, i)) != symbol(grammar_.child(twin, i))) return false;
      }
      return true;
    });
  }

  // Supplies the children after the item, and walks down the stacks over those before it.
  void finish(Draft draft, std::uint32_t item, std::vector<std::pair<Draft, std::uint32_t>>& finished) {
    const std::uint32_t id = grammar_.steps[item].production;
    const Production& production = grammar_.productions[id];
    std::uint32_t child = grammar_.children_before(item);
    supply(draft, draft.after, production, child, production.length, false);
    if (id == kRootProduction) {
      draft.row = kNone;
      draft.below = draft.traits = draft.wrappers = 0;
      finished.emplace_back(draft, item);
      return;
    }
    draft.traits = work_.filter.prepend(step_of(production, --child), {draft.traits, false}, {0, false});
    std::vector<Draft> walks{draft};
    for (; !walks.empty(); --child) {
      std::vector<Draft> lower;
      for (const Draft& walk : walks) {
        if (walk.traits == TraitFilter::kRejected) continue;
        if (child > 0 && stacks_[walk.below].position != kOutside) {
          walk_down(walk, step_of(production, child - 1), lower);
        } else if (!lists_.contains(walk.wrappers, production.nonterminal)) {
          finished.emplace_back(close(walk, id, child), item);
        }
      }
      walks = std::move(lower);
    }
  }

  void walk_down(const Draft& from, std::uint32_t step, std::vector<Draft>& lower) {
    for (std::uint32_t link = stacks_.first_link(from.below); link != kNone; link = stacks_.link(link).next) {
      work_.budget.spend(1 + lower.size());
      const ForestNode& node = forest_.nodes[stacks_.link(link).node];
      Draft next = from;
      next.below = stacks_.link(link).below;
      next.traits = work_.filter.prepend(step, {node.traits, node.is_empty()}, {from.traits, false});
      if (node.text_end == kOutside) {
        supply_before(next, step);
      } else if (!node.is_empty()) {
        next.wrappers = 0;
        if (node.start == kOutside) next.cut = stacks_.link(link).node;
      }
      const auto is_same = [&](const Draft& other) {
        return std::tie(other.below, other.traits, other.cut, other.wrappers) ==
               std::tie(next.below, next.traits, next.cut, next.wrappers);
      };
      if (std::ranges::none_of(lower, is_same)) lower.push_back(next);
    }
  }

  // The children before `child` lie before the fragment.
  Draft close(Draft draft, std::uint32_t id, std::uint32_t child) {
    const Production& production = grammar_.productions[id];
    supply(draft, draft.outer, production, 0, child, true);
    draft.wrappers = lists_.add(draft.wrappers, production.nonterminal);
    draft.traits = work_.filter.finish(id, {draft.traits, false});
    draft.row = work_.table.row_after(stacks_[draft.below].row, production.nonterminal);
    return draft;
  }

  void descend(const Draft& draft) {
    const ForestNode& node = forest_.nodes[draft.cut];
    for (std::uint32_t i = node.first; i != kNone; i = forest_.readings[i].next) {
      const Reading& reading = forest_.readings[i];
      const Production& production = grammar_.productions[grammar_.steps[reading.step].production];
      const ForestNode& child = forest_.nodes[reading.child];
      const std::uint32_t place = grammar_.children_before(reading.step);
      const bool ends_here = child.text_end == kOutside;
      const Step& last = grammar_.child(production, production.length - 1);
      const bool wraps_itself =
          ends_here && place + 2 == production.length && last.kind == Step::Kind::nonterminal &&
          (last.id == production.nonterminal || lists_.contains(draft.wrappers, last.id));
      if (wraps_itself || lists_.contains(draft.wrappers, production.nonterminal)) continue;
      Draft next = draft;
      next.cut = ends_here ? kNone : reading.child;
      next.wrappers =
          child.text_end == node.text_end ? lists_.add(draft.wrappers, production.nonterminal) : 0;
      supply(next, next.inner, production, 0, ends_here ? place + 1 : place, false);
      offer(next);
    }
  }

  void supply_before(Draft& draft, std::uint32_t step) {
    const std::uint32_t child = grammar_.children_before(step);
    supply(draft, draft.outer, grammar_.productions[grammar_.steps[step].production], child, child + 1, true);
  }

  void supply(Draft& draft, std::uint32_t& list, const Production& production, std::uint32_t begin,
              std::uint32_t end, bool backwards) {
    std::vector<std::uint32_t> steps;
    for (std::uint32_t i = begin; i < end; ++i)
      yields_.list(step_of(production, i), kMaxSymbolsPerChild, steps);
    if (backwards) std::ranges::reverse(steps);
    for (const std::uint32_t step : steps) {
      list = lists_.add(list, symbol(grammar_.steps[step]));
      draft.cost += cost(grammar_.steps[step]);
    }
  }

  // The number of missing symbols decides, and then the length of literals. A leaf that gives up the usual
  // layout mostly opens a string or the like, which could hold any fragment, so it counts for more.
  [[nodiscard]] std::uint32_t cost(const Step& step) const {
    constexpr std::uint32_t kOne = 256;
    if (step.kind == Step::Kind::nonterminal) return kOne;
    const Terminal& terminal = grammar_.terminals[step.id];
    const Token& token = grammar_.tokens[terminal.token];
    return (grammar_.gives_up_layout(terminal) ? 8 * kOne : kOne) +
           (token.literal ? std::min(size32(token.name), 8U) : 0);
  }

  [[nodiscard]] std::uint32_t step_of(const Production& production, std::uint32_t child) const {
    return grammar_.child_steps[production.first_child + child];
  }

  // A token, or after all those, a nonterminal.
  [[nodiscard]] std::uint32_t symbol(const Step& step) const {
    return step.kind == Step::Kind::terminal ? grammar_.terminals[step.id].token
                                             : size32(grammar_.tokens) + step.id;
  }

  [[nodiscard]] std::string spell(std::uint32_t symbol) const {
    if (symbol >= grammar_.tokens.size())
      return "<" + grammar_.nonterminals[symbol - grammar_.tokens.size()].name + ">";
    const Token& token = grammar_.tokens[symbol];
    return token.literal ? printable(token.name) : "<" + printable(token.name) + ">";
  }

  [[nodiscard]] std::string spell(const Draft& draft, const std::string& fragment) const {
    std::string line;
    const auto put = [&](const std::string& word) {
      line += (line.empty() || word.empty() ? "" : " ") + word;
    };
    const auto put_oldest_first = [&](std::uint32_t list) {
      const std::vector<std::uint32_t> symbols = lists_.values(list);
      std::for_each(symbols.rbegin(), symbols.rend(), [&](std::uint32_t symbol) { put(spell(symbol)); });
    };
    for (const std::uint32_t symbol : lists_.values(draft.outer)) put(spell(symbol));
    put_oldest_first(draft.inner);
    put(fragment);
    put_oldest_first(draft.after);
    return line;
  }

  Workspace& work_;
  const Lowered& grammar_;
  StackGraph& stacks_;
  const Forest& forest_;
  const ShortestYields& yields_;
  std::size_t limit_;
  SharedLists lists_;
  std::priority_queue<Draft, std::vector<Draft>, std::greater<>> drafts_;
  std::uint32_t serial_ = 0;
  std::set<std::array<std::uint32_t, 7>> seen_;
  std::map<std::array<std::uint32_t, 4>, std::size_t> visits_;
};

}  // namespace

std::vector<std::string> list_completions(SubstringParser& parser, const ShortestYields& yields,
                                          std::size_t limit) {
  return Completer(parser, yields, limit).run();
}

}  // namespace coppice::internal
