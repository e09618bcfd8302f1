#include "automata/scanner.hpp"

#include <boost/container/flat_map.hpp>

#include "text/utf8.hpp"

namespace coppice::internal {
namespace {

// A scan that fails far from its start counts as work, since a text can make every scan do so.
constexpr std::uint32_t kBytesPerStep = 8;
// The memo slows some states down for good, so it waits until scans have wasted the text this many times.
constexpr std::uint64_t kRereadsBeforeMemo = 8;
constexpr std::uint32_t kLongScan = 4096;

}  // namespace

Scanner::Scanner(const Lowered& grammar, Budget& budget, Options options)
    : grammar_(grammar),
      budget_(budget),
      automata_(options.automata),
      classes_(grammar),
      dfa_(grammar, classes_, options.vector_loops, options.follow_chars),
      recognizer_(grammar.lexicon, budget, options.scan_memo),
      may_use_memo_(options.scan_memo),
      layout_queries_(grammar.layouts.size()) {
  for (std::uint32_t token = 0; automata_ && token < grammar.tokens.size(); ++token) {
    if (token == kEndToken || grammar.tokens[token].keyword) always_scanned_.insert(token);
  }
}

void Scanner::set_text(std::string_view text) {
  text_ = text;
  wasted_bytes_ = 0;
  recognizer_.set_text(text);
}

Scanner::Query Scanner::token_query(BitSet tokens) {
  tokens.insert_all(always_scanned_);
  const auto [found, added] = token_queries_.try_emplace(std::move(tokens));
  if (added) found->second = add_question({Dfa::Goal::tokens, &found->first, {}});
  return found->second;
}

Scanner::Query Scanner::layout_query(std::uint32_t layout) {
  std::optional<Query>& query = layout_queries_[layout];
  if (!query) {
    const std::uint32_t rule = grammar_.layouts[layout];
    const std::uint32_t piece = rule == kNone ? Regexes::kNothing : dfa_.regexes().of_rule(rule);
    query = add_question({Dfa::Goal::layout,
                          nullptr,
                          {piece, piece},
                          rule == kNone ? kNone : grammar_.lexicon.rules[rule].call});
  }
  return *query;
}

Scanner::Query Scanner::longest_match_query(std::uint32_t term) {
  return add_question({Dfa::Goal::layout, nullptr, {Regexes::kNothing, dfa_.regexes().of_term(term)}, term});
}

Scanner::Query Scanner::guard_query(BitSet guards) {
  const auto [found, added] = guard_queries_.try_emplace(std::move(guards));
  if (added) found->second = add_question({Dfa::Goal::condition, &found->first, {}});
  return found->second;
}

std::uint32_t Scanner::token_regex(std::uint32_t token) {
  Regexes& regexes = dfa_.regexes();
  return token == kEndToken ? regexes.negation(regexes.starts(Regexes::kAny))
                            : regexes.of_rule(grammar_.tokens[token].rule);
}

Dfa::Items Scanner::items_of(const Question& question) {
  if (question.members == nullptr) return {question.item};
  Dfa::Items items;
  question.members->for_each([&](std::uint32_t member) {
    if (question.goal == Dfa::Goal::tokens) return items.push_back({member, token_regex(member)});
    items.push_back({1U << items.size(), dfa_.regexes().of_term(grammar_.guards[member].term)});
  });
  return items;
}

Scanner::Query Scanner::add_question(Question question) {
  Dfa::Items items = items_of(question);
  for (const Dfa::Item& item : items) question.behind_bits |= dfa_.regexes()[item.regex].behind_bits;
  const bool fixed = automata_ && question.behind_bits == 0;
  const std::uint32_t state = fixed ? dfa_.start(question.goal, std::move(items), 0) : Dfa::kNoState;
  return {state, append(questions_, question)};
}

std::uint32_t Scanner::start_state(std::uint32_t id, std::uint32_t position) {
  if (!automata_) return Dfa::kNoState;
  const Question& question = questions_[id];
  std::uint32_t bits = position == 0 ? 0 : question.behind_bits;
  if (bits != 0) bits &= dfa_.behind_bits(decode_char_before(text_.data() + position).code);
  if (const std::uint32_t* const known = start_states_.find({id, bits})) return *known;
  return start_states_.try_add({id, bits}, dfa_.start(question.goal, items_of(question), bits)).first;
}

std::uint32_t Scanner::lone_start_state(Dfa::Goal goal, Dfa::Item item, std::uint32_t position) {
  const auto [id, added] =
      lone_questions_.try_add({static_cast<std::uint32_t>(goal), item.tag, item.regex}, size32(questions_));
  if (added) add_question({goal, nullptr, item});
  return start_state(id, position);
}

// Runs up to the next edge that needs a look, and over it.
Scanner::Crossing Scanner::cross(std::uint32_t& state, const char*& at) {
  dfa_.run_wide(state, at);
  if (uses_memo_) {
    const ScanMemo::Spot spot = recognizer_.memo().pass({state, offset(at)});
    jumped_bytes_ += spot.position - offset(at);
    state = spot.state;
    at = text_.data() + spot.position;
  }
  const std::uint32_t before = offset(at);
  note_reach(before);
  const DecodedChar c = before == text_.size() ? DecodedChar{kNoChar, 0} : decode_char(at);
  const Dfa::Edge& edge = dfa_.edge(state, c.code);
  if (uses_memo_ && (edge.next == Dfa::kNoState || edge.result != 0 || !edge.conditional.empty()))
    recognizer_.memo().arrive({state, before});
  last_state_ = std::exchange(state, edge.next);
  at += c.length;
  return {&edge, before, before + c.length};
}

void Scanner::charge_for_reading(std::uint32_t bytes) {
  bytes -= std::min(bytes, std::exchange(jumped_bytes_, 0));
  budget_.spend(bytes / kBytesPerStep);
  if (!may_use_memo_ || bytes < kLongScan || (wasted_bytes_ += bytes) < kRereadsBeforeMemo * text_.size())
    return;
  uses_memo_ = true;
  budget_.check_memory(recognizer_.memo().bytes());
  dfa_.watch(last_state_);
}

Match Scanner::finish_scan(Query reached, std::uint32_t position, const char* at) {
  collect(reached, position, at);
  if (matches_.empty()) return {};
  if (matches_.size() == 1 && matches_[0].token_class < classes_.dense_limit()) return matches_[0];
  return {TokenClasses::kSeveral, position};
}

const std::vector<Match>& Scanner::scan_all(Query query, std::uint32_t position) {
  collect(query, position, text_.data() + position);
  return matches_;
}

void Scanner::collect(Query reached, std::uint32_t position, const char* at) {
  matches_.clear();
  if (reached.state == Dfa::kNoState) reached.state = start_state(reached.id, position);
  if (!collect_by_dfa(reached.state, at)) collect_one_by_one(reached.id, position);
}

bool Scanner::collect_by_dfa(std::uint32_t state, const char* at) {
  std::uint32_t last_end = offset(at);
  do {
    const auto [edge, before, after] = cross(state, at);
    if (edge->irregular) return false;
    std::uint32_t token_class = edge->result;
    if (!edge->conditional.empty()) {
      std::vector<std::uint32_t> tokens = classes_.tokens(token_class);
      for (const auto [token, condition] : std::vector(edge->conditional)) {
        const std::optional<bool> verdict = decide_condition(condition, after);
        if (!verdict) return false;
        if (*verdict) tokens.push_back(token);
      }
      token_class = classes_.of(std::move(tokens));
    }
    if (token_class != TokenClasses::kNoMatch) {
      matches_.push_back({token_class, before});
      last_end = before;
    }
  } while (state != Dfa::kNoState);
  budget_.spend(matches_.size());
  charge_for_reading(offset(at) - last_end);
  return true;
}

// So that one irregular token does not send all others to the recognizer.
void Scanner::collect_one_by_one(std::uint32_t question, std::uint32_t position) {
  boost::container::flat_map<std::uint32_t, std::vector<std::uint32_t>> tokens_by_end;
  for (const Dfa::Item item : items_of(questions_[question])) {
    matches_.clear();
    if (collect_by_dfa(lone_start_state(Dfa::Goal::tokens, item, position), text_.data() + position)) {
      for (const Match match : matches_) tokens_by_end[match.end].push_back(item.tag);
    } else {
      for (const std::uint32_t end : token_ends(item.tag, position)) tokens_by_end[end].push_back(item.tag);
    }
  }
  matches_.clear();
  for (auto& [end, tokens] : tokens_by_end) matches_.push_back({classes_.of(std::move(tokens)), end});
}

const std::vector<std::uint32_t>& Scanner::token_ends(std::uint32_t token, std::uint32_t position) {
  if (token != kEndToken)
    return recognizer_.ends(grammar_.lexicon.rules[grammar_.tokens[token].rule].call, position);
  end_of_input_.assign(position == text_.size() ? 1 : 0, position);
  return end_of_input_;
}

std::uint32_t Scanner::finish_layout(Query reached, std::uint32_t position, const char* at) {
  const std::uint32_t term = questions_[reached.id].term;
  if (term == kNone && !automata_) return position;
  const bool is_one_piece = questions_[reached.id].item.tag == Regexes::kNothing;
  std::uint32_t state = reached.state == Dfa::kNoState ? start_state(reached.id, position) : reached.state;
  for (std::uint32_t end = position;;) {
    const auto [edge, before, after] = cross(state, at);
    std::optional<bool> ended = edge->result != 0;
    if (*ended && state == Dfa::kNoState) return before;
    if (edge->irregular) {
      ended.reset();
    } else if (!edge->conditional.empty()) {
      ended = decide_condition(edge->conditional[0].regex, after);
    }
    if (!ended && term == kNone) return position;
    if (!ended && !is_one_piece) return recognizer_.skip_pieces(term, position);
    if (!ended) {
      const std::vector<std::uint32_t>& ends = recognizer_.ends(term, position);
      return ends.empty() ? position : ends.back();
    }
    if (*ended) end = before;
    if (state != Dfa::kNoState) continue;
    // A longer piece failed: the next one begins where the last one ended.
    charge_for_reading(before - end);
    if (end == position || is_one_piece) return end;
    position = end;
    at = text_.data() + position;
    state = start_state(reached.id, position);
  }
}

std::uint32_t Scanner::finish_guards(Query reached, std::uint32_t position, const char* at) {
  const std::optional<std::uint32_t> together =
      decide(reached.state == Dfa::kNoState ? start_state(reached.id, position) : reached.state, at);
  if (together) return *together;
  // So that one irregular guard does not send all others to the recognizer.
  const std::vector<std::uint32_t> guards = questions_[reached.id].members->members();
  std::uint32_t bits = 0;
  for (std::size_t i = 0; i < guards.size(); ++i) {
    const std::uint32_t term = grammar_.guards[guards[i]].term;
    std::optional<bool> verdict;
    if (guards.size() > 1) verdict = decide_condition(dfa_.regexes().of_term(term), position);
    if (verdict ? *verdict : !recognizer_.ends(term, position).empty()) bits |= 1U << i;
  }
  return bits;
}

std::optional<std::uint32_t> Scanner::decide(std::uint32_t state, const char* at) {
  const std::uint32_t start = offset(at);
  for (;;) {
    const auto [edge, before, after] = cross(state, at);
    if (edge->irregular) return std::nullopt;
    if (state != Dfa::kNoState) continue;
    charge_for_reading(before - start);
    return edge->result;
  }
}

std::optional<bool> Scanner::decide_condition(std::uint32_t regex, std::uint32_t position) {
  const std::optional<std::uint32_t> bits =
      decide(lone_start_state(Dfa::Goal::condition, {1, regex}, position), text_.data() + position);
  return bits ? std::optional(*bits != 0) : std::nullopt;
}

}  // namespace coppice::internal
