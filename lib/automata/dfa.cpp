#include "automata/dfa.hpp"

#include "text/source.hpp"

namespace coppice::internal {
namespace {

// Some 30 MB in all. A full language needs about a thousand states.
constexpr std::size_t kMaxStates = 30'000;
static_assert(kMaxStates + kAsciiSize < Dfa::kFinal, "a loop builds all its edges, even past the limit");
static_assert(1U << Dfa::kMaxConditions <= TokenClasses::kSpare,
              "or some verdicts would not fit in an entry");
constexpr std::size_t kMaxCacheEntries = 500'000;

bool is_wide(char32_t c) {
  return c >= kAsciiSize && c != kNoChar;
}

// Part of a wide character, and not the padding after the text.
bool is_wide_byte(char byte) {
  return static_cast<unsigned char>(byte) >= kAsciiSize &&
         static_cast<unsigned char>(byte) != Source::kEndByte;
}

}  // namespace

Dfa::Dfa(const Lowered& grammar, TokenClasses& classes, bool vector_loops, bool follow_chars)
    : classes_(classes), regexes_(grammar.lexicon), derivatives_(grammar.lexicon, regexes_) {
  if (vector_loops) skip_ = skip_loops().front().loop;
  add_row({});
  edges_.emplace_back().irregular = true;
  for (const Token& token : grammar.tokens) {
    if (follow_chars) next_chars_.emplace_back(token.next_chars);
  }
  for (char32_t c = 0; c < kAsciiSize; ++c) ascii_behind_bits_[c] = regexes_.behind_bits(c);
}

bool Dfa::is_full() const {
  return states_.size() > kMaxStates ||
         regexes_.size() + derivatives_.size() + other_entries_.size() > kMaxCacheEntries;
}

std::uint32_t Dfa::start(Goal goal, Items items, std::uint32_t behind_bits) {
  if (states_.size() == kFinal) return kNoRow;
  return row_of({goal, std::move(items), behind_bits, goal == Goal::layout});
}

std::uint32_t Dfa::row_of(State state) {
  std::uint64_t hash = 0;
  std::uint32_t asked = 0;
  for (const Item item : state.items) {
    hash = mix_hash(hash, std::uint64_t{item.tag} << 32U | item.regex);
    asked |= regexes_[item.regex].behind_bits;
    if (state.goal == Goal::layout) asked |= regexes_[item.tag].behind_bits;
  }
  state.behind_bits &= asked;
  const std::uint32_t row =
      rows_.find_or_add(mix_hash(hash, state.behind_bits), size32(states_), [&](std::uint32_t known) {
        const StoredState& other = states_[known];
        return other.goal == state.goal && other.fresh == state.fresh &&
               other.behind_bits == state.behind_bits && std::ranges::equal(items_of(other), state.items);
      });
  if (row == states_.size()) add_row(state);
  return row;
}

void Dfa::add_row(const State& state) {
  table_.resize(table_.size() + kAsciiSize);
  std::fill_n(entries(size32(states_)), kAsciiSize, kUnknown);
  loop_sets_.push_back({});
  const std::uint32_t first_item = size32(items_);
  items_.append(state.items.data(), state.items.size());
  states_.push_back({first_item, size32(items_), state.behind_bits, kUnknown, state.goal, state.fresh});
}

void Dfa::watch(std::uint32_t row) {
  states_[row].watched = true;
  std::fill_n(entries(row), kAsciiSize, kUnknown);
}

void Dfa::run_wide(std::uint32_t& row, const char*& at) const {
  for (;;) {
    rows().run(row, at);
    if (!is_wide_byte(*at) || states_[row].wide_entry != kLoop || states_[row].watched) return;
    while (is_wide_byte(*at)) ++at;
  }
}

const Dfa::Edge& Dfa::edge(std::uint32_t row, char32_t c) {
  const std::uint32_t found = entry(row, c);
  if (found >= kFirstEdge) return edges_[found - kFirstEdge];
  decoded_.next = found < kFinal ? found : (found == kLoop ? row : kNoRow);
  decoded_.result = found >= kFinal && found < kLoop ? found - kFinal : 0;
  return decoded_;
}

std::uint32_t Dfa::entry(std::uint32_t row, char32_t c) {
  if (c < kAsciiSize && entries(row)[c] != kUnknown) return entries(row)[c];
  if (is_wide(c) && states_[row].wide_entry != kUnknown) return states_[row].wide_entry;
  if (const std::uint32_t* const known = other_entries_.find({row, c})) return *known;
  return row == kNoRow || is_full() ? kFirstEdge : build_entry(row, c);
}

std::uint32_t Dfa::build_entry(std::uint32_t row, char32_t c) {
  if (c < kAsciiSize && !states_[row].watched) {
    const std::uint32_t found = fill_alike(row, c);
    if (found == row && skip_ != nullptr) make_loop(row);
    return found;
  }
  const std::uint32_t found = encode(build_edge(row, c));
  if (is_wide(c) && found != kFirstEdge && !derivatives_.tells_wide_apart()) {
    states_[row].wide_entry = found == row && skip_ != nullptr ? kLoop : found;
  } else {
    other_entries_.try_add({row, c}, found);
  }
  return found;
}

std::uint32_t Dfa::encode(const Edge& edge) {
  if (edge.irregular) return kFirstEdge;
  if (edge.conditional.empty()) {
    if (edge.next == kNoRow && edge.result < std::min(classes_.dense_limit(), kLoop - kFinal))
      return kFinal + edge.result;
    if (edge.result == 0) return edge.next;
  }
  return kFirstEdge + append(edges_, edge);
}

// One edge serves all the characters that no test on the way to it told apart.
std::uint32_t Dfa::fill_alike(std::uint32_t row, char32_t c) {
  const std::uint32_t found = encode(build_edge(row, c));
  const auto store = [&](char32_t alike) {
    if (found <= UINT16_MAX) {
      entries(row)[alike] = static_cast<std::uint16_t>(found);
    } else {
      other_entries_.try_add({row, alike}, found);
    }
  };
  store(c);
  if (found != kFirstEdge) derivatives_.alike().for_each(store);
  return found;
}

void Dfa::make_loop(std::uint32_t row) {
  AsciiSet set{};
  for (char32_t c = 0; c < kAsciiSize; ++c) {
    if (entries(row)[c] == kUnknown && other_entries_.find({row, c}) == nullptr) fill_alike(row, c);
    if (entries(row)[c] == row) set[c % 16] |= static_cast<std::uint8_t>(1U << (c / 16));
  }
  std::replace_if(
      entries(row), entries(row) + kAsciiSize, [row](std::uint32_t next) { return next == row; }, kLoop);
  loop_sets_[row] = set;
}

Dfa::Edge Dfa::build_edge(std::uint32_t row, char32_t c) {
  const StoredState stored = states_[row];
  const std::span<const Item> items = items_of(stored);
  const State state{stored.goal, Items(items.begin(), items.end()), stored.behind_bits, stored.fresh};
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
    if (ends != Regexes::kNothing && (input.c >= kAsciiSize || next_chars_.empty() ||
                                      derivatives_.is_among(next_chars_[token], input.c))) {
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
  State next{Goal::condition, {}};
  for (const auto [bit, regex] : state.items) {
    const std::uint32_t rest = derivatives_.advance(regex, input);
    if (rest != Regexes::kNothing) next.items.push_back({bit, rest});
  }
  Edge edge;
  if (std::ranges::all_of(next.items, [](Item item) { return item.regex == Regexes::kEmpty; })) {
    for (const Item item : next.items) edge.result |= item.tag;
  } else {
    follow(edge, std::move(next), input.c);
  }
  return edge;
}

void Dfa::follow(Edge& edge, State next, char32_t c) {
  next.behind_bits = behind_bits(c);
  for (const std::uint32_t set : regexes_.behind_sets()) derivatives_.is_in_set(set, c);
  edge.next = row_of(std::move(next));
}

}  // namespace coppice::internal
