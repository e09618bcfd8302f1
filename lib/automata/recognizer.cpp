#include "automata/recognizer.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "support/index.hpp"
#include "text/utf8.hpp"

namespace coppice::internal {
namespace {

using Op = Instruction::Op;

// A question is {goal, term, start, captures}.
enum Goal : std::uint32_t { kAllEnds, kFirstEnd, kFirstEndFromAnywhere };

// Answers are kept between calls, so that a chain of guards is followed once, but not without bound.
constexpr std::size_t kMaxKeptAnswers = 1U << 16U;
constexpr std::uint32_t kLongSearch = 4096;  // bytes

}  // namespace

struct Recognizer::Thread {
  std::uint32_t at = 0;  // instruction
  std::uint32_t frame = 0;
  std::uint32_t captures = 0;
  std::uint32_t numbers = 0;
  std::uint32_t trail = 0;
};

struct Recognizer::Search {
  struct Frame {
    std::uint32_t rule = 0;
    std::uint32_t start = 0;
    bool in_exclusion = false;  // such a frame alone does not keep the search going
    std::uint32_t first_waiter = kNone;
    std::uint32_t finished_at = kNone;
    std::uint32_t excluded_at = kNone;
    std::uint32_t trail = 0;
    std::uint32_t moved_to = 0;
  };
  struct Waiter {
    Thread thread;
    std::uint32_t next;
  };

  Key question;
  std::uint32_t position = 0;
  std::uint32_t first_end = kNone;
  std::vector<Thread> now;
  std::vector<Thread> next;  // after the character at `position`
  std::multimap<std::uint32_t, Thread> later;
  std::uint32_t horizon = 0;  // the last position for which a thread outside all exclusions waits
  std::vector<Frame> frames;
  std::vector<Waiter> waiters;
  std::vector<std::uint32_t> unsettled;  // frames that finish here, unless their exclusion does too
  KeyMap seen;
  KeyMap frames_here;

  void go(Thread thread, std::uint32_t at) {
    thread.at = at;
    now.push_back(thread);
  }
  void move(Thread thread, const Instruction& from, std::uint32_t to, bool one_char) {
    thread.at = from.next;
    if (!from.in_exclusion) frames[thread.frame].moved_to = to;
    if (!from.in_exclusion && !frames[thread.frame].in_exclusion) horizon = std::max(horizon, to);
    if (one_char) {
      next.push_back(thread);
    } else if (to == position) {
      now.push_back(thread);
    } else {
      later.emplace(to, thread);
    }
  }
};

Recognizer::Recognizer(const Lexicon& lexicon, Budget& budget, bool uses_memo)
    : lexicon_(lexicon), budget_(budget), program_(lexicon), uses_memo_(uses_memo) {}

Recognizer::~Recognizer() = default;

void Recognizer::set_text(std::string_view text) {
  text_ = text;
  memo_ = {};
  forget_answers();
}

void Recognizer::forget_answers() {
  answers_.clear();
  cells_.assign(1, {});
  cell_ids_.clear();
}

const std::vector<std::uint32_t>& Recognizer::ends(std::uint32_t term, std::uint32_t start) {
  if (answers_.size() + cells_.size() > kMaxKeptAnswers) forget_answers();
  ends_.clear();
  trails_.assign(1, {});
  depth_ = 0;
  reach_ = 0;
  begin_search({kAllEnds, term, start, 0});
  while (depth_ > 0) {
    Search& search = *searches_[depth_ - 1];
    if (!settle_position(search) || next_position(search)) continue;
    if (--depth_ > 0) answers_.try_add(search.question, search.first_end);
    if (depth_ == 0) reach_ = std::max(reach_, search.position);
    furthest_ = std::max(furthest_, search.position);
  }
  if (uses_memo_ && reach_ - start > kLongSearch) note_dead_ends(*searches_[0]);
  return ends_;
}

// Or each of many unclosed openers would be followed to the end again.
void Recognizer::note_dead_ends(Search& search) {
  for (std::size_t id = search.frames.size(); --id > 0;) {
    const Search::Frame& frame = search.frames[id];
    if (frame.in_exclusion || frame.moved_to != search.position) continue;
    if (frame.finished_at == kNone)
      memo_.add({ScanMemo::in_call(frame.rule), frame.start}, {kNone, search.position});
    for (std::uint32_t i = frame.first_waiter; i != kNone; i = search.waiters[i].next)
      search.frames[search.waiters[i].thread.frame].moved_to = search.position;
  }
}

std::uint32_t Recognizer::take_furthest() {
  answers_.clear();  // or one would be used again without its reach
  return std::exchange(furthest_, 0);
}

std::uint32_t Recognizer::skip_pieces(std::uint32_t term, std::uint32_t start,
                                      std::vector<NamedToken>* tokens) {
  keep_trails_ = tokens != nullptr;
  while (!ends(term, start).empty() && ends_.back() > start) {
    start = ends_.back();
    if (tokens != nullptr) list_trail(last_trail_, *tokens);
  }
  keep_trails_ = false;
  return start;
}

void Recognizer::begin_search(const Key& question) {
  budget_.check_memory(depth_ * 4096);  // about what a search holds
  if (depth_ == searches_.size()) searches_.push_back(std::make_unique<Search>());
  Search& search = *searches_[depth_++];
  search.question = question;
  search.position = search.horizon = question.c;
  search.first_end = kNone;
  search.now.assign(1, {program_.term_entry(question.b), 0, question.d});
  search.next.clear();
  search.later.clear();
  search.frames.assign(1, {});
  search.waiters.clear();
  search.unsettled.clear();
  search.seen.clear();
  search.frames_here.clear();
}

bool Recognizer::settle_position(Search& search) {
  while (!search.now.empty() || !search.unsettled.empty()) {
    if (!search.now.empty()) {
      const Thread thread = search.now.back();
      search.now.pop_back();
      if (!step(search, thread)) return false;
      continue;
    }
    // An exclusion can depend only on shorter matches, and on those of a lower order.
    const auto first = std::ranges::min_element(search.unsettled, {}, [&](std::uint32_t id) {
      const Search::Frame& frame = search.frames[id];
      return std::tuple(~frame.start, lexicon_.rules[frame.rule].exclusion_order);
    });
    budget_.spend(search.unsettled.size());
    const std::uint32_t frame = *first;
    search.unsettled.erase(first);
    if (search.frames[frame].excluded_at != search.position) finish(search, frame);
  }
  return true;
}

bool Recognizer::next_position(Search& search) {
  const bool restarts = search.question.a == kFirstEndFromAnywhere;
  if (search.question.a != kAllEnds && search.first_end != kNone) return false;
  if (restarts ? search.position == text_.size() : search.horizon == search.position) return false;
  budget_.check_memory(search.frames.size() * sizeof(Search::Frame) +
                       search.waiters.size() * sizeof(Search::Waiter) + answers_.bytes() + cell_ids_.bytes() +
                       memo_.bytes());
  const bool steps = restarts || !search.next.empty();
  search.position =
      steps ? search.position + decode_char(&text_[search.position]).length : search.later.begin()->first;
  std::swap(search.now, search.next);
  while (!search.later.empty() && search.later.begin()->first == search.position) {
    search.now.push_back(search.later.extract(search.later.begin()).mapped());
  }
  if (restarts) search.now.push_back({program_.term_entry(search.question.b), 0, search.question.d});
  search.seen.clear();
  search.frames_here.clear();
  return true;
}

bool Recognizer::step(Search& search, Thread thread) {
  const Instruction instruction = program_[thread.at];
  const std::uint32_t here = search.position;
  std::uint32_t answer = kNone;
  if (instruction.op == Op::ahead || instruction.op == Op::not_ahead || instruction.op == Op::until) {
    const Key question{instruction.op == Op::until ? kFirstEndFromAnywhere : kFirstEnd, instruction.value,
                       here, thread.captures};
    const std::uint32_t* const known = answers_.find(question);
    if (known == nullptr) {
      search.now.push_back(thread);
      begin_search(question);
      return false;
    }
    answer = *known;
    if (instruction.op == Op::until && answer == kNone && depth_ == 1) reach_ = size32(text_);
  }
  budget_.spend(1);
  if (!search.seen.add({thread.at, thread.frame, thread.captures, thread.numbers})) return true;
  switch (instruction.op) {
    case Op::chars:
      if (here < text_.size()) {
        const DecodedChar c = decode_char(&text_[here]);
        if (lexicon_.contains(instruction.value, c.code))
          search.move(thread, instruction, here + c.length, true);
      }
      break;
    case Op::fork:
      search.go(thread, instruction.other);
      search.go(thread, instruction.next);
      break;
    case Op::call:
      call(search, thread, instruction.value);
      break;
    case Op::ahead:
    case Op::not_ahead:
      if ((answer != kNone) == (instruction.op == Op::ahead)) search.go(thread, instruction.next);
      break;
    case Op::not_behind:
      if (here == 0 || !lexicon_.contains(instruction.value, decode_char_before(text_.data() + here).code)) {
        search.go(thread, instruction.next);
      }
      break;
    case Op::backref:
      answer = backref_end(thread.captures, instruction.value, here);
      [[fallthrough]];
    case Op::until:
      if (answer != kNone) search.move(thread, instruction, answer, false);
      break;
    case Op::push_position:
    case Op::push_zero:
      thread.numbers = link({thread.numbers, instruction.op == Op::push_zero ? 0 : here});
      search.go(thread, instruction.next);
      break;
    case Op::capture:
      thread.captures = with_capture(thread.captures, instruction.value, cells_[thread.numbers].b, here);
      thread.numbers = cells_[thread.numbers].a;
      search.go(thread, instruction.next);
      break;
    case Op::count:
      count_round(search, thread, instruction);
      break;
    case Op::finish:
      search.frames[thread.frame].trail = thread.trail;
      if (lexicon_.rules[search.frames[thread.frame].rule].exclusion == kNone) {
        finish(search, thread.frame);
      } else {
        search.unsettled.push_back(thread.frame);
      }
      break;
    case Op::exclude:
      search.frames[thread.frame].excluded_at = here;
      break;
    case Op::stop:
      search.first_end = std::min(search.first_end, here);
      if (search.question.a == kAllEnds && (ends_.empty() || ends_.back() != here)) {
        ends_.push_back(here);
        last_trail_ = thread.trail;
      }
      break;
  }
  return true;
}

void Recognizer::call(Search& search, const Thread& caller, std::uint32_t rule) {
  if (const std::optional<ScanMemo::Spot> end = memo_.find({ScanMemo::in_call(rule), search.position})) {
    furthest_ = std::max(furthest_, end->position);
    if (depth_ == 1) reach_ = std::max(reach_, end->position);
    return;
  }
  const Instruction instruction = program_[caller.at];
  const bool in_exclusion = instruction.in_exclusion || search.frames[caller.frame].in_exclusion;
  const auto [frame, added] =
      search.frames_here.try_add({rule, in_exclusion ? 1U : 0U}, size32(search.frames));
  if (added) {
    search.frames.push_back({rule, search.position, in_exclusion});
    search.now.push_back({program_.rule_entry(rule), frame});
  }
  Thread waiter = caller;
  waiter.at = instruction.next;
  search.frames[frame].first_waiter =
      append(search.waiters, Search::Waiter{waiter, search.frames[frame].first_waiter});
  if (search.frames[frame].finished_at == search.position) resume(search, waiter, frame);
}

void Recognizer::finish(Search& search, std::uint32_t frame) {
  if (std::exchange(search.frames[frame].finished_at, search.position) == search.position) return;
  for (std::uint32_t i = search.frames[frame].first_waiter; i != kNone; i = search.waiters[i].next) {
    resume(search, search.waiters[i].thread, frame);
  }
}

void Recognizer::resume(Search& search, Thread waiter, std::uint32_t frame) {
  if (keep_trails_) {
    const Search::Frame& callee = search.frames[frame];
    const std::uint32_t type = lexicon_.rules[callee.rule].comment_type;
    if (type != kNone && callee.start < search.position) {
      waiter.trail = append(trails_, Trail{waiter.trail, 0, {type, callee.start, search.position}});
    } else if (callee.trail != 0) {
      waiter.trail = append(trails_, Trail{waiter.trail, callee.trail, {}});
    }
  }
  search.now.push_back(waiter);
}

void Recognizer::count_round(Search& search, Thread thread, const Instruction& instruction) {
  const std::uint32_t rest = cells_[thread.numbers].a;
  const std::uint32_t rounds = cells_[thread.numbers].b;
  if (rounds >= instruction.value) {
    thread.numbers = rest;
    search.go(thread, instruction.next);
  }
  if (rounds < instruction.max) {
    thread.numbers =
        link({rest, instruction.max == kNone ? std::min(rounds + 1, instruction.value) : rounds + 1});
    search.go(thread, instruction.other);
  }
}

std::uint32_t Recognizer::link(const Key& cell) {
  const auto [id, added] = cell_ids_.try_add(cell, size32(cells_));
  if (added) cells_.push_back(cell);
  return id;
}

// The older capture of that name goes, so that threads which differ only in their past merge.
std::uint32_t Recognizer::with_capture(std::uint32_t captures, std::uint32_t name, std::uint32_t start,
                                       std::uint32_t end) {
  std::uint32_t result = link({0, name, start, end});
  for (; captures != 0; captures = cells_[captures].a) {
    const Key cell = cells_[captures];
    if (cell.b != name) result = link({result, cell.b, cell.c, cell.d});
  }
  return result;
}

std::uint32_t Recognizer::backref_end(std::uint32_t captures, std::uint32_t name, std::uint32_t at) {
  while (captures != 0 && cells_[captures].b != name) captures = cells_[captures].a;
  if (captures == 0) return kNone;
  const std::string_view captured = text_.substr(cells_[captures].c, cells_[captures].d - cells_[captures].c);
  furthest_ = std::max(furthest_, std::min(size32(text_), at + size32(captured)));
  return text_.substr(at).starts_with(captured) ? at + size32(captured) : kNone;
}

void Recognizer::list_trail(std::uint32_t trail, std::vector<NamedToken>& tokens) const {
  const std::size_t first = tokens.size();
  for (std::vector<std::uint32_t> work{trail}; !work.empty();) {
    const std::uint32_t id = work.back();
    work.pop_back();
    if (id == 0) continue;
    if (trails_[id].inner == 0) tokens.push_back(trails_[id].token);
    work.insert(work.end(), {trails_[id].before, trails_[id].inner});
  }
  std::reverse(tokens.begin() + static_cast<std::ptrdiff_t>(first), tokens.end());
}

}  // namespace coppice::internal
