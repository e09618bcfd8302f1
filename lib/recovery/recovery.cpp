#include "recovery/recovery.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "glr/lexemes.hpp"
#include "recovery/openers.hpp"
#include "recovery/syntax_error.hpp"

namespace coppice::internal {
namespace {

constexpr std::size_t kMaxMessages = 100;
// The substring parser is slow beside the plain stack. A look far back is refused past these many bytes, for
// one look and beyond the size of the text for all.
constexpr std::uint32_t kLongestLookBack = 1U << 19U;
constexpr std::uint64_t kSpareSubstringBytes = 1U << 20U;
// Each stretch of text is parsed up to four times.
constexpr std::uint64_t kFreeStepsPerByteInRecovery = 4 * kFreeStepsPerByte;

}  // namespace

Recovery::Recovery(Workspace& work, Driver& driver, const Tables& tables,
                   std::unique_ptr<SubstringParser>& substrings, const Source& source,
                   const JobOptions& limits)
    : work_(work),
      driver_(driver),
      tables_(tables),
      substrings_(substrings),
      source_(source),
      limits_(limits),
      search_(work, tables.yields()),
      surgeon_(work),
      substring_bytes_left_(kSpareSubstringBytes + work.text.size()) {}

std::vector<Diagnostic> Recovery::run(std::uint32_t failure) {
  work_.budget = limits_.budget(work_.text.size() * kFreeStepsPerByteInRecovery);
  try {
    while (failure != kNone) failure = recover_from(failure) ? kNone : driver_.run();
  } catch (const LimitReached& limit) {
    if (limit.kind == LimitReached::Kind::cancelled) throw;
    met_limit_ = true;
    if (errors_.empty())
      errors_.push_back(source_.diagnostic(Severity::error, failure, failure, "syntax error"));
    give_up();
  }
  if (!gave_up_) surgeon_.finish(driver_.checkpoints());
  return std::move(errors_);
}

// True if that has ended the parse.
bool Recovery::recover_from(std::uint32_t failure) {
  const std::uint32_t rewind = failure - std::min(failure, kRewind);
  driver_.halt_at(rewind);
  const Landmark nearby{work_.stack.back().position, top_states()};
  const auto from_nearby = [&]() -> const Landmark& {
    return resume_.position < nearby.position ? nearby : resume_;
  };
  bool is_reported = errors_.empty();
  if (!is_reported && resume_.position <= failure) {
    // Most mistakes show within a few tokens. One such as a missing `end` needs all the text before it.
    std::uint32_t found = substring_failure(from_nearby(), failure + 1);
    if (found == kNone && resume_.position < nearby.position) found = substring_failure(resume_, failure + 1);
    is_reported = found == failure;
    if (found < failure) report_plainly(found);
  }
  if (is_reported) {
    driver_.halt_at(failure);
    Explanation explanation = explain_failure(work_, failure, source_);
    is_reported = explanation.lacks_token;
    report(std::move(explanation.error), explanation.resume);
    driver_.halt_at(rewind);
  }

  const std::vector<Move> moves = search_.find_repair(failure);
  if (moves.empty()) {
    give_up();
    return true;
  }
  if (is_reported && errors_.size() < kMaxMessages) name_unclosed_opener(moves);
  const bool accepted = surgeon_.apply(moves);
  // The repair may have passed over further mistakes.
  const std::uint32_t stop = accepted ? size32(work_.text) : moves.back().start;
  for (std::uint32_t found = 0; resume_.position < stop && failure < stop && found != kNone;) {
    found = substring_failure(from_nearby(), stop);
    if (found != kNone) report_plainly(found);
  }
  if (!accepted) driver_.checkpoints().take_after_repair();
  return accepted;
}

std::uint32_t Recovery::substring_failure(const Landmark& start, std::uint32_t stop) {
  stop = std::min(stop, start.position + kLongestLookBack);
  if (substring_bytes_left_ == 0) return kNone;
  if (!substrings_) substrings_ = std::make_unique<SubstringParser>(tables_, std::nullopt);
  if (!std::exchange(substrings_ready_, true)) {
    substrings_->work().set_text(work_.text);
    substrings_->work().reducers.leave_out(limits_.left_out);
    substrings_->work().budget = limits_.budget(work_.text.size() * kFreeStepsPerByte);
  }
  std::uint32_t failure = kNone;
  try {
    const bool is_in_catch_all = std::ranges::any_of(
        start.states, [&](const State* state) { return substrings_->is_in_catch_all(*state); });
    failure = substrings_->check_stretch({start.position, is_in_catch_all}, stop);
  } catch (const LimitReached& limit) {
    if (limit.kind == LimitReached::Kind::cancelled) throw;
    substrings_.reset();
    substring_bytes_left_ = 0;
  }
  const std::uint32_t bytes = std::min(failure, stop) - start.position;
  substring_bytes_left_ -= std::min<std::uint64_t>(substring_bytes_left_, bytes + kRewind);
  return failure;
}

std::vector<const State*> Recovery::top_states() const {
  constexpr std::size_t kDepth = 64;
  std::vector<const State*> states;
  for (const StackEntry& entry : std::span(work_.stack).last(std::min(kDepth, work_.stack.size())))
    states.push_back(&work_.table.state(entry.row));
  return states;
}

void Recovery::report_plainly(std::uint32_t failure) {
  const std::uint32_t end = lexeme_end(work_, failure);
  report(source_.diagnostic(Severity::error, failure, end, describe_unexpected(work_.text, failure, end)),
         failure == end ? kNone : end);
}

void Recovery::report(Diagnostic error, std::uint32_t resume) {
  resume_ = {resume, top_states()};
  if (errors_.size() + 1 == kMaxMessages) {
    error.message += "; further errors are not listed";
    resume_.position = kNone;
  }
  errors_.push_back(std::move(error));
}

void Recovery::name_unclosed_opener(const std::vector<Move>& moves) {
  const std::optional<Opener> opener = find_unclosed_opener(work_, search_.states(), moves);
  if (!opener) return;
  const Position place = source_.position(opener->start);
  errors_.back().message +=
      fmt::format("; the {} at {}:{} is not closed", opener->display, place.line, place.column);
}

void Recovery::give_up() {
  gave_up_ = true;
  surgeon_.skip_everything();
}

}  // namespace coppice::internal
