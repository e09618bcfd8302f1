#include "analysis/sentences.hpp"

#include <algorithm>

#include "analysis/letters.hpp"
#include "support/index.hpp"
#include "text/utf8.hpp"

namespace coppice::internal::analysis {
namespace {

// A way round a guard is worth a byte or two, since the guard may fail.
constexpr std::uint32_t kCostOfGuard = 2 * Sentences::kCostOfByte;

// The columns at which the next leaf may start.
struct Columns {
  std::uint32_t least = 0;
  std::uint32_t most = kNone;

  void narrow(Guard::Kind kind, std::uint32_t start) {
    if (kind == Guard::Kind::text || start == kNone) return;
    if (kind != Guard::Kind::outdented)
      least = std::max(least, kind == Guard::Kind::aligned ? start : start + 1);
    if (kind != Guard::Kind::indented)
      most = std::min(most, kind == Guard::Kind::aligned ? start : start - 1);
  }
};

std::uint32_t last_column(std::string_view text) {
  const std::string_view line = text.substr(text.find_last_of("\n\r\f") + 1);
  return static_cast<std::uint32_t>(
      std::ranges::count_if(line, [](char c) { return !is_continuation_byte(c); }));
}

// Gives the column that it has reached.
std::uint32_t move_into(Columns columns, std::string& text) {
  std::uint32_t column = last_column(text);
  if (column > columns.most) {
    text.erase(text.find_last_not_of(' ') + 1) += '\n';
    column = 0;
  }
  if (column < columns.least) text.append(columns.least - column, ' ');
  return std::max(column, columns.least);
}

}  // namespace

Sentences::Sentences(const Lowered& grammar, Spellings spellings)
    : grammar_(grammar),
      spellings_(std::move(spellings)),
      symbol_at_(grammar.steps.size(), kNone),
      costs_(grammar.productions.size(), kTooCostly),
      step_counts_(grammar.productions.size()) {
  KeyMap numbers;
  for (std::uint32_t at = 0; at < grammar.steps.size(); ++at) {
    const Step& step = grammar.steps[at];
    if (step.kind != Step::Kind::end) ++step_counts_[step.production];
    if (step.kind != Step::Kind::nonterminal) continue;
    const auto [symbol, is_new] = numbers.try_add({step.id, step.label_filter}, size32(symbols_));
    symbol_at_[at] = symbol;
    if (!is_new) continue;
    symbols_.emplace_back();
    for (const std::uint32_t id : grammar.nonterminals[step.id].productions) {
      const Production& production = grammar.productions[id];
      if (!production.excludes && !grammar.traits[production.traits].refused_by.contains(step.label_filter))
        symbols_.back().options.push_back(id);
    }
  }
  find_costs();
}

// A production costs more than each of its children, so cheapest derivations end.
void Sentences::find_costs() {
  for (bool fell = true; fell;) {
    fell = false;
    for (std::uint32_t symbol = symbol_count(); symbol-- > 0;) {
      for (const std::uint32_t id : symbols_[symbol].options) {
        std::uint32_t cost = 1;
        for (const Step& step : steps_of(id)) cost = std::min(cost + step_cost(index_of(step)), kTooCostly);
        costs_[id] = cost;
        fell = fell || cost < symbols_[symbol].cost;
        symbols_[symbol].cost = std::min(symbols_[symbol].cost, cost);
      }
    }
  }
  for (Symbol& symbol : symbols_) {
    std::erase_if(symbol.options, [&](std::uint32_t id) { return costs_[id] == kTooCostly; });
    std::ranges::stable_sort(symbol.options, {}, [&](std::uint32_t id) { return costs_[id]; });
  }
}

std::span<const Step> Sentences::steps_of(std::uint32_t production) const {
  return {&grammar_.steps[grammar_.productions[production].first_step], step_counts_[production]};
}

std::uint32_t Sentences::index_of(const Step& step) const {
  return static_cast<std::uint32_t>(&step - grammar_.steps.data());
}

std::uint32_t Sentences::step_cost(std::uint32_t at) const {
  const Step& step = grammar_.steps[at];
  if (step.kind == Step::Kind::nonterminal) return symbols_[symbol_at_[at]].cost;
  if (step.kind == Step::Kind::guard)
    return grammar_.guards[step.id].kind == Guard::Kind::text ? kCostOfGuard : 0;
  const std::vector<std::string>& texts = spellings_.tokens[grammar_.terminals[step.id].token];
  return texts.empty() ? kTooCostly : std::min(size32(texts[0]) * kCostOfByte, kTooCostly);
}

bool Sentences::vanishes(std::uint32_t step) const {
  return grammar_.steps[step].kind == Step::Kind::guard || step_cost(step) < kCostOfByte;
}

void Sentences::add_cheapest(std::uint32_t step, Sentence& out) const {
  Chance unused;
  add_random(step, 0, unused, out);
}

void Sentences::add_production(std::uint32_t step, std::uint32_t production, Sentence& out) const {
  out.push_back({step, production});
  for (const Step& child : steps_of(production)) add_cheapest(index_of(child), out);
}

// The choices that are left go to one child, or now and then to several.
void Sentences::add_random(std::uint32_t step, std::uint32_t choices, Chance& chance, Sentence& out) const {
  std::vector<std::pair<std::uint32_t, std::uint32_t>> waiting{{step, choices}};
  while (!waiting.empty()) {
    const auto [at, left] = waiting.back();
    waiting.pop_back();
    if (symbol_at_[at] == kNone) {
      out.push_back({at});
      continue;
    }
    const std::vector<std::uint32_t>& all = options(symbol_at_[at]);
    const std::uint32_t production = all[left == 0 ? 0 : chance.below(all.size())];
    out.push_back({at, production});
    const std::size_t first = waiting.size();
    const std::span<const Step> steps = steps_of(production);
    for (std::size_t i = steps.size(); i-- > 0;) waiting.emplace_back(index_of(steps[i]), 0);
    if (left == 0) continue;
    std::vector<std::size_t> open;
    for (std::size_t i = first; i < waiting.size(); ++i) {
      if (symbol_at_[waiting[i].first] != kNone) open.push_back(i);
    }
    // An injection is hardly a choice.
    const bool is_free = steps.size() == 1 && !chance.one_in(8);
    for (std::uint32_t i = is_free ? 0 : 1; i < left && !open.empty(); ++i)
      ++waiting[open[chance.below(open.size())]].second;
  }
}

std::size_t Sentences::end_of(const Sentence& sentence, std::size_t part) const {
  for (std::size_t missing = 1; missing > 0; --missing, ++part) {
    if (symbol_at_[sentence[part].step] != kNone) missing += step_counts_[sentence[part].choice];
  }
  return part;
}

Sentence Sentences::replaced(const Sentence& sentence, std::size_t part, const Sentence& by) const {
  const std::span<const Part> all(sentence);
  Sentence result;
  result.reserve(sentence.size() + by.size());
  for (const std::span<const Part> piece :
       {all.first(part), std::span(by), all.subspan(end_of(sentence, part))})
    result.insert(result.end(), piece.begin(), piece.end());
  return result;
}

const std::string& Sentences::spelling(const Part& leaf) const {
  return spellings_.tokens[grammar_.terminals[grammar_.steps[leaf.step].id].token][leaf.choice];
}

void Sentences::write(const Sentence& sentence, Written& out) const {
  struct Open {
    std::uint32_t steps_left;
    std::uint32_t column;  // of its first leaf
  };
  std::vector<Open> open{{1, kNone}};
  Columns columns;
  std::string_view gap;
  out.text.clear();
  out.starts.clear();
  for (std::size_t i = 0; i < sentence.size(); ++i) {
    const Step& step = grammar_.steps[sentence[i].step];
    while (open.back().steps_left == 0) open.pop_back();
    --open.back().steps_left;
    if (step.kind == Step::Kind::nonterminal) open.push_back({step_counts_[sentence[i].choice], kNone});
    if (step.kind == Step::Kind::guard) columns.narrow(grammar_.guards[step.id].kind, open.back().column);
    if (step.kind != Step::Kind::terminal) continue;

    out.text += gap;
    const std::uint32_t column = move_into(std::exchange(columns, {}), out.text);
    for (std::size_t k = open.size(); k-- > 0 && open[k].column == kNone;) open[k].column = column;
    out.starts.resize(i + 1, size32(out.text));
    out.text += spelling(sentence[i]);
    const std::vector<std::string>& gaps = spellings_.gaps[grammar_.terminals[step.id].layout];
    gap = gaps[is_blank_byte(out.text.back()) ? kNoGap : sentence[i].gap % gaps.size()];
  }
  out.starts.resize(sentence.size(), size32(out.text));
}

}  // namespace coppice::internal::analysis
