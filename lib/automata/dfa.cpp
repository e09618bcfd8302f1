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
  add_state({});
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
  if (states_.size() == kFinal) return kNoState;
  return state_of({goal, std::move(items), behind_bits, goal == Goal::layout});
}

std::uint32_t Dfa::state_of(Contents contents) {
  std::uint64_t hash = 0;
  std::uint32_t asked = 0;
  for (const Item item : contents.items) {
    hash = mix_hash(hash, std::uint64_t{item.tag} << 32U | item.regex);
    asked |= regexes_[item.regex].behind_bits;
    if (contents.goal == Goal::layout) asked |= regexes_[item.tag].behind_bits;
  }
  contents.behind_bits &= asked;
  const std::uint32_t state =
      ids_.find_or_add(mix_hash(hash, contents.behind_bits), size32(states_), [&](std::uint32_t known) {
        const StoredContents& other = states_[known];
        return other.goal == contents.goal && other.fresh == contents.fresh &&
               other.behind_bits == contents.behind_bits &&
               std::ranges::equal(items_of(other), contents.items);
      });
  if (state == states_.size()) add_state(contents);
  return state;
}

void Dfa::add_state(const Contents& contents) {
  table_.resize(table_.size() + kAsciiSize);
  std::fill_n(entries(size32(states_)), kAsciiSize, kUnknown);
  loop_sets_.push_back({});
  const std::uint32_t first_item = size32(items_);
  items_.append(contents.items.data(), contents.items.size());
  states_.push_back(
      {first_item, size32(items_), contents.behind_bits, kUnknown, contents.goal, contents.fresh});
}

void Dfa::watch(std::uint32_t state) {
  states_[state].watched = true;
  std::fill_n(entries(state), kAsciiSize, kUnknown);
}

void Dfa::run_wide(std::uint32_t& state, const char*& at) const {
  for (;;) {
    transitions().run(state, at);
    if (!is_wide_byte(*at) || states_[state].wide_entry != kLoop || states_[state].watched) return;
    while (is_wide_byte(*at)) ++at;
  }
}

const Dfa::Edge& Dfa::edge(std::uint32_t state, char32_t c) {
  const std::uint32_t found = entry(state, c);
  if (found >= kFirstEdge) return edges_[found - kFirstEdge];
  decoded_.next = found < kFinal ? found : (found == kLoop ? state : kNoState);
  decoded_.result = found >= kFinal && found < kLoop ? found - kFinal : 0;
  return decoded_;
}

std::uint32_t Dfa::entry(std::uint32_t state, char32_t c) {
  if (c < kAsciiSize && entries(state)[c] != kUnknown) return entries(state)[c];
  if (is_wide(c) && states_[state].wide_entry != kUnknown) return states_[state].wide_entry;
  if (const std::uint32_t* const known = other_entries_.find({state, c})) return *known;
  return state == kNoState || is_full() ? kFirstEdge : build_entry(state, c);
}

std::uint32_t Dfa::build_entry(std::uint32_t state, char32_t c) {
  if (c < kAsciiSize && !states_[state].watched) {
    const std::uint32_t found = fill_alike(state, c);
    if (found == state && skip_ != nullptr) make_loop(state);
    return found;
  }
  const std::uint32_t found = encode(build_edge(state, c));
  if (is_wide(c) && found != kFirstEdge && !derivatives_.tells_wide_apart()) {
    states_[state].wide_entry = found == state && skip_ != nullptr ? kLoop : found;
  } else {
    other_entries_.try_add({state, c}, found);
  }
  return found;
}

std::uint32_t Dfa::encode(const Edge& edge) {
  if (edge.irregular) return kFirstEdge;
  if (edge.conditional.empty()) {
    if (edge.next == kNoState && edge.result < std::min(classes_.dense_limit(), kLoop - kFinal))
      return kFinal + edge.result;
    if (edge.result == 0) return edge.next;
  }
  return kFirstEdge + append(edges_, edge);
}

// One edge serves all the characters that no test on the way to it told apart.
std::uint32_t Dfa::fill_alike(std::uint32_t state, char32_t c) {
  const std::uint32_t found = encode(build_edge(state, c));
  const auto store = [&](char32_t alike) {
    if (found <= UINT16_MAX) {
      entries(state)[alike] = static_cast<std::uint16_t>(found);
    } else {
      other_entries_.try_add({state, alike}, found);
    }
  };
  store(c);
  if (found != kFirstEdge) derivatives_.alike().for_each(store);
  return found;
}

void Dfa::make_loop(std::uint32_t state) {
  AsciiSet set{};
  for (char32_t c = 0; c < kAsciiSize; ++c) {
    if (entries(state)[c] == kUnknown && other_entries_.find({state, c}) == nullptr) fill_alike(state, c);
    if (entries(state)[c] == state) set[c % 16] |= static_cast<std::uint8_t>(1U << (c / 16));
  }
  std::replace_if(
      entries(state), entries(state) + kAsciiSize, [state](std::uint32_t next) { return next == state; },
      kLoop);
  loop_sets_[state] = set;
}

Dfa::Edge Dfa::build_edge(std::uint32_t state, char32_t c) {
  const StoredContents stored = states_[state];
  const std::span<const Item> items = items_of(stored);
  const Contents contents{stored.goal, Items(items.begin(), items.end()), stored.behind_bits, stored.fresh};
  const Derivatives::Input input{c, contents.behind_bits};
  derivatives_.restart();
  try {
    if (contents.goal == Goal::tokens) return token_edge(contents, input);
    return contents.goal == Goal::layout ? layout_edge(contents, input) : condition_edge(contents, input);
  } catch (const NotRegular&) {
    return edges_[0];
  }
}

Dfa::Edge Dfa::token_edge(const Contents& contents, Derivatives::Input input) {
  Edge edge;
  Contents next;
  std::vector<std::uint32_t> ended;
  for (const auto [token, regex] : contents.items) {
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
Dfa::Edge Dfa::layout_edge(const Contents& contents, Derivatives::Input input) {
  const auto [piece, regex] = contents.items[0];
  const std::uint32_t ended =
      contents.fresh ? Regexes::kNothing : derivatives_.advance(derivatives_.ends_here(regex), input);
  std::uint32_t rest = derivatives_.derive(regex, input);
  if (rest == Regexes::kNothing && ended == Regexes::kEmpty) rest = derivatives_.derive(piece, input);
  Edge edge;
  if (rest != Regexes::kNothing) follow(edge, {Goal::layout, {{piece, rest}}}, input.c);
  if (derivatives_.ends_here(rest) == Regexes::kEmpty) return edge;  // a later end is certain
  if (ended == Regexes::kEmpty || (contents.fresh && rest == Regexes::kNothing)) edge.result = 1;
  if (ended != Regexes::kEmpty && ended != Regexes::kNothing) edge.conditional.push_back({0, ended});
  return edge;
}

Dfa::Edge Dfa::condition_edge(const Contents& contents, Derivatives::Input input) {
  Contents next{Goal::condition, {}};
  for (const auto [bit, regex] : contents.items) {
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

void Dfa::follow(Edge& edge, Contents next, char32_t c) {
  next.behind_bits = behind_bits(c);
  for (const std::uint32_t set : regexes_.behind_sets()) derivatives_.is_in_set(set, c);
  edge.next = state_of(std::move(next));
}

}  // namespace coppice::internal
