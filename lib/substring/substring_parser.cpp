#include "substring/substring_parser.hpp"

#include <algorithm>

#include "substring/catch_alls.hpp"

namespace coppice::internal {

SubstringParser::SubstringParser(const Tables& tables, std::optional<Cuts> cuts)
    : OwnWorkspace{{cuts ? tables.open_grammar(*cuts).lowered : tables.grammar(), tables.lazy_automaton(),
                    tables.traits(), FastPaths()}},
      GraphParser(own_work),
      tables_(tables),
      open_(cuts ? &tables.open_grammar(*cuts) : nullptr),
      cuts_anywhere_(cuts == Cuts::anywhere),
      sure_layouts_(cuts ? size32(tables.grammar().layouts) : 0) {}

std::uint32_t SubstringParser::check_stretch(Start start, std::uint32_t stop) {
  seeds_.clear();
  add_leaf_seeds(start);
  return run(stop);
}

std::uint32_t SubstringParser::check_fragment(std::string_view text) {
  // Only a line break tells the column, and only the first character hides what is before it.
  const std::size_t line_end = work_.grammar.has_column_guards() ? text.find_first_of("\n\r\f") : 0;
  first_known_ = static_cast<std::uint32_t>(std::min(line_end, text.size()) + 1);
  work_.set_text(text);
  work_.guards.set_text(text, first_known_, Guards::End::unknown_column);
  seeds_.clear();
  add_start_seeds();
  add_leaf_seeds({});
  return run(size32(text));
}

std::uint32_t SubstringParser::check_beginning(std::string_view text, std::uint32_t start) {
  work_.set_text(text);
  first_known_ = 0;
  work_.guards.set_text(text, 0, Guards::End::known_column);
  seeds_.clear();
  if (start == 0) {
    add_start_seeds();
  } else {
    add_leaf_seeds({start, false});
  }
  return run(size32(text));
}

std::uint32_t SubstringParser::bottom_row(bool with_catch_alls) {
  std::uint32_t& row = bottom_rows_[with_catch_alls ? 1 : 0];
  if (row == 0)
    row = work_.table.row(tables_.lazy_automaton().anywhere_state(
        with_catch_alls ? BitSet() : catch_all_productions(tables_.grammar())));
  return row;
}

bool SubstringParser::is_in_catch_all(const State& state) {
  const std::vector<std::uint32_t>& usual = work_.table.state(bottom_row(false)).kernel;
  return std::ranges::none_of(state.kernel, [&](std::uint32_t item) {
    return item == 0 || std::ranges::binary_search(usual, item - 1);
  });
}

void SubstringParser::add_seeds(std::uint32_t row, std::uint32_t layout, std::uint32_t position) {
  const std::uint32_t end = work_.scanner.skip_layout(work_.scanner.layout_query(layout), position);
  const std::uint32_t sure_end =
      work_.scanner.skip_layout(work_.scanner.layout_query(layout + sure_layouts_), position);
  seeds_.push_back({row, end});
  if (sure_end != end) seeds_.push_back({row, sure_end});
}

void SubstringParser::add_start_seeds() {
  if (work_.grammar.nonterminals[work_.grammar.productions[kRootProduction].nonterminal].productions.empty())
    return;
  const std::uint32_t row = work_.table.row(Automaton::kStartState);
  const std::uint32_t layout = work_.grammar.first_layout;
  add_seeds(row, layout, 0);
  add_remainder_seeds(row, layout, tables_.grammar().layouts[layout]);
}

void SubstringParser::add_leaf_seeds(Start start) {
  bottom_row_ = bottom_row(start.may_be_in_catch_all);
  for (const State::Shift& shift : work_.table.state(bottom_row_).shifts) {
    const std::uint32_t row = work_.table.row_after(shift);
    const std::uint32_t layout = work_.grammar.terminals[shift.terminal].layout;
    add_seeds(row, layout, start.position);
    add_remainder_seeds(row, layout, tables_.grammar().tokens[shift.token].rule);
    add_remainder_seeds(row, layout, tables_.grammar().layouts[layout]);
  }
}

// For a text that begins inside a match of the rule.
void SubstringParser::add_remainder_seeds(std::uint32_t row, std::uint32_t layout, std::uint32_t rule) {
  if (!cuts_anywhere_ || rule == kNone) return;
  // Once one seed is at the end, the text is a fragment.
  if (!seeds_.empty() && seeds_.front().position == work_.text.size()) return;
  for (const std::uint32_t end : std::vector(work_.scanner.recognizer().ends(open_->remainders[rule], 0))) {
    if (end == 0) continue;
    add_seeds(row, layout, end);
    if (end == work_.text.size()) std::swap(seeds_.front(), seeds_.back());
  }
}

std::uint32_t SubstringParser::run(std::uint32_t stop) {
  if (seeds_.empty()) return 0;
  if (cuts_anywhere_ && seeds_.front().position == stop) seeds_.resize(1);
  work_.scanner.take_reach();
  work_.stack.clear();
  work_.stack.push_back({bottom_row_, kOutside, 0, 0});
  const std::uint32_t bottom = restart();
  std::vector<Shifted> leaves;
  for (const auto [row, end] : seeds_)
    leaves.push_back({end, {row, bottom, add_node({.start = kOutside, .end = end, .text_end = kOutside})}});
  start_from(std::move(leaves));
  while (!shifted().empty() && shifted().front().position < stop) {
    take_arrivals();
    reduce_all();
    if (has_accepted()) return kNone;
    shift_all();
  }
  return shifted().empty() ? position() : kNone;
}

// Once the parse has looked at the end of a text that is cut off, the whole might go on otherwise.
bool SubstringParser::can_be_excluded(const ForestNode& phrase) const {
  return phrase.start != kOutside && phrase.start >= first_known_ &&
         (open_ == nullptr || work_.scanner.reach() < work_.text.size());
}

void SubstringParser::shift(const State::Shift& shift, std::uint32_t vertex, std::uint32_t end) {
  GraphParser::shift(shift, vertex, end);
  if (sure_layouts_ == 0) return;
  const std::uint32_t layout = work_.grammar.terminals[shift.terminal].layout;
  const std::uint32_t usual = leaf(shift.terminal, end, layout);
  const std::uint32_t other = leaf(shift.terminal, end, layout + sure_layouts_);
  if (forest().nodes[other].end != forest().nodes[usual].end)
    push_shifted({work_.table.row_after(shift), vertex, other});
}

std::vector<const State*> SubstringParser::states_before(std::uint32_t token) {
  begin_position(size32(work_.text));
  suppose(token);
  for (const Shifted& leaf : shifted()) arrive(leaf.arrival);
  reduce_all();
  std::vector<const State*> states = last_states();
  std::erase_if(states, [&](const State* state) { return state->shifts_of(token).empty(); });
  return states;
}

bool SubstringParser::is_worth_keeping() const {
  return !work_.scanner.is_worn() && bytes() < kMaxKeptBytes;
}

}  // namespace coppice::internal
