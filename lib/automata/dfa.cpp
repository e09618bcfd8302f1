#include "automata/dfa.hpp"

#include <cstring>

namespace coppice::internal {
namespace {

// Some 50 MB in all. A full language needs about a thousand states.
constexpr std::size_t kMaxStates = 30'000;
constexpr std::size_t kMaxCacheEntries = 500'000;

}  // namespace

Dfa::Dfa(const Lowered& grammar, TokenClasses& classes, bool vector_loops)
    : classes_(classes), regexes_(grammar.lexicon), derivatives_(grammar.lexicon, regexes_) {
  if (vector_loops) skip_ = skip_loops().front().loop;
  add_row({});
  edges_.emplace_back().irregular = true;
  for (const Token& token : grammar.tokens) next_chars_.emplace_back(token.next_chars);
  for (char32_t c = 0; c < kAsciiSize; ++c) ascii_behind_bits_[c] = regexes_.behind_bits(c);
}

bool Dfa::is_full() const {
  return states_.size() > kMaxStates ||
         regexes_.size() + derivatives_.size() + other_entries_.size() > kMaxCacheEntries;
}

std::uint32_t Dfa::start(Goal goal, std::vector<Item> items, std::uint32_t behind_bits) {
  return row_of({goal, std::move(items), behind_bits, goal == Goal::layout});
}

std::uint32_t Dfa::row_of(State state) {
  std::vector<std::uint32_t> key{static_cast<std::uint32_t>(state.goal), state.fresh ? 1U : 0U};
  std::uint32_t asked = 0;
  for (const Item& item : state.items) {
    key.insert(key.end(), {item.tag, item.regex});
    asked |= regexes_[item.regex].behind_bits;
    if (state.goal == Goal::layout) asked |= regexes_[item.tag].behind_bits;
  }
  state.behind_bits &= asked;
  key.push_back(state.behind_bits);
  const auto [found, added] = rows_.try_emplace(std::move(key), size32(table_));
  if (added) add_row(std::move(state));
  return found->second;
}

void Dfa::add_row(State state) {
  const std::size_t row = table_.size();
  table_.resize(row + kRowSize);
  std::fill_n(&table_[row], kRowSize, kUnknown);
  table_[row + kStateNumber] = append(states_, std::move(state));
}

void Dfa::watch(std::uint32_t row) {
  states_[table_[row + kStateNumber]].watched = true;
  std::fill_n(&table_[row], kAsciiSize, kUnknown);
}

const Dfa::Edge& Dfa::edge(std::uint32_t row, char32_t c) {
  std::uint32_t entry = kUnknown;
  const bool is_in_row = c < kAsciiSize && !states_[table_[row + kStateNumber]].watched;
  if (is_in_row) {
    entry = table_[row + c];
  } else if (const std::uint32_t* const known = other_entries_.find({row, c})) {
    entry = *known;
  }
  if (entry == kUnknown) {
    if (row == kNoRow || is_full()) return edges_[0];
    if (!is_in_row) {
      entry = other_entries_.try_add({row, c}, encode(build_edge(row, c))).first;
    } else {
      fill_alike(row, c);
      entry = table_[row + c];
      if (entry == row && skip_ != nullptr) make_loop(row);
    }
  }
  if (entry > kLoop) return edges_[entry - kLoop - 1];
  decoded_.next = entry < kFinal ? entry : (entry == kLoop ? row : kNoRow);
  decoded_.result = entry >= kFinal && entry < kLoop ? entry - kFinal : 0;
  return decoded_;
}

std::uint32_t Dfa::encode(const Edge& edge) {
  if (edge.irregular) return kLoop + 1;
  if (edge.conditional.empty()) {
    if (edge.next == kNoRow && edge.result < classes_.dense_limit()) return kFinal + edge.result;
    if (edge.result == 0) return edge.next;
  }
  return kLoop + 1 + append(edges_, edge);
}

// One edge serves all the characters that no test on the way to it told apart.
void Dfa::fill_alike(std::uint32_t row, char32_t c) {
  const std::uint32_t entry = encode(build_edge(row, c));
  table_[row + c] = entry;
  if (entry != kLoop + 1) derivatives_.alike().for_each([&](char32_t other) { table_[row + other] = entry; });
}

void Dfa::make_loop(std::uint32_t row) {
  AsciiSet set{};
  for (char32_t c = 0; c < kAsciiSize; ++c) {
    if (table_[row + c] == kUnknown) fill_alike(row, c);
    if (table_[row + c] == row) set[c % 16] |= static_cast<std::uint8_t>(1U << (c / 16));
  }
  std::replace(&table_[row], &table_[row + kAsciiSize], row, kLoop);
  std::memcpy(&table_[row + kLoopSet], set.data(), set.size());
}

Dfa::Edge Dfa::build_edge(std::uint32_t row, char32_t c) {
  const State state = states_[table_[row + kStateNumber]];
  const Derivatives::Input input{c, state.behind_bits};
  derivatives_.restart();
  try {
    if (state.goal == Goal::tokens) return token_edge(state, input);
    return state.goal == Goal::layout ? layout_edge(state, input) : condition_edge(state, input);
  } catch (const NotRegular&) {
    return edges_[0];
  }
}

Dfa::Edge Dfa::token_edge(const State& state, Derivatives::Input input) {
  Edge edge;
  State next;
  std::vector<std::uint32_t> ended;
  for (const auto [token, regex] : state.items) {
    const std::uint32_t ends = derivatives_.ends_here(regex);
    if (ends != Regexes::kNothing &&
        (input.c >= kAsciiSize || derivatives_.is_among(next_chars_[token], input.c))) {
      const std::uint32_t condition = derivatives_.advance(ends, input);
      if (condition == Regexes::kEmpty) ended.push_back(token);
      if (condition != Regexes::kEmpty && condition != Regexes::kNothing)
        edge.conditional.push_back({token, condition});
    }
    const std::uint32_t rest = derivatives_.derive(regex, input);
    if (rest != Regexes::kNothing) next.items.push_back({token, rest});
  }
  edge.result = classes_.of(std::move(ended));
  if (!next.items.empty()) follow(edge, std::move(next), input.c);
  return edge;
}

// Where one piece certainly ends, the next begins on the same edge, so a run of blanks is one loop.
Dfa::Edge Dfa::layout_edge(const State& state, Derivatives::Input input) {
  const auto [piece, regex] = state.items[0];
  const std::uint32_t ended =
      state.fresh ? Regexes::kNothing : derivatives_.advance(derivatives_.ends_here(regex), input);
  std::uint32_t rest = derivatives_.derive(regex, input);
  if (rest == Regexes::kNothing && ended == Regexes::kEmpty) rest = derivatives_.derive(piece, input);
  Edge edge;
  if (rest != Regexes::kNothing) follow(edge, {Goal::layout, {{piece, rest}}}, input.c);
  if (derivatives_.ends_here(rest) == Regexes::kEmpty) return edge;  // a later end is certain
  if (ended == Regexes::kEmpty || (state.fresh && rest == Regexes::kNothing)) edge.result = 1;
  if (ended != Regexes::kEmpty && ended != Regexes::kNothing) edge.conditional.push_back({0, ended});
  return edge;
}

Dfa::Edge Dfa::condition_edge(const State& state, Derivatives::Input input) {
  const std::uint32_t rest = derivatives_.advance(state.items[0].regex, input);
  Edge edge;
  if (rest == Regexes::kEmpty) edge.result = 1;
  if (rest != Regexes::kEmpty && rest != Regexes::kNothing)
    follow(edge, {Goal::condition, {{0, rest}}}, input.c);
  return edge;
}

void Dfa::follow(Edge& edge, State next, char32_t c) {
  next.behind_bits = behind_bits(c);
  for (const std::uint32_t set : regexes_.behind_sets()) derivatives_.is_in_set(set, c);
  edge.next = row_of(std::move(next));
}

}  // namespace coppice::internal
