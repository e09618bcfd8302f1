#include "cli/ordered_output.hpp"

#include <string_view>
#include <utility>

namespace coppice::cli {
namespace {

// For each running job, and again for all the finished ones together.
constexpr std::size_t kMostHeld = std::size_t{16} << 20U;

}  // namespace

std::streamsize OrderedOutput::Job::xsputn(const char* text, std::streamsize size) {
  const std::string_view piece(text, static_cast<std::size_t>(size));
  if (held_.size() + piece.size() > kMostHeld) order_.wait_for_turn(number_);
  if (order_.is_discarded_) return 0;
  if (order_.turn_ == number_) {
    order_.console_.output(std::exchange(held_, {}));
    order_.console_.output(piece);
  } else {
    held_ += piece;
  }
  return order_.console_.output_is_open() ? size : 0;
}

OrderedOutput::Job::int_type OrderedOutput::Job::overflow(int_type c) {
  if (c == traits_type::eof()) return traits_type::not_eof(c);
  const char byte = traits_type::to_char_type(c);
  return xsputn(&byte, 1) == 1 ? c : traits_type::eof();
}

void OrderedOutput::Job::finish(std::string messages) {
  order_.finish(number_, {std::move(held_), std::move(messages)});
}

void OrderedOutput::open(std::size_t jobs) {
  const std::lock_guard lock(mutex_);
  progress_.emplace(console_, jobs);
  show_finished(0);
}

void OrderedOutput::discard() {
  const std::lock_guard lock(mutex_);
  is_discarded_ = true;
  turn_moved_.notify_all();
}

void OrderedOutput::wait_for_turn(std::size_t number) {
  std::unique_lock lock(mutex_);
  turn_moved_.wait(lock, [&] { return turn_ == number || is_discarded_; });
}

void OrderedOutput::finish(std::size_t number, Finished text) {
  std::unique_lock lock(mutex_);
  finished_bytes_ += text.bytes();
  finished_.emplace(number, std::move(text));
  if (number == turn_) return show_finished(number);
  turn_moved_.wait(
      lock, [&] { return finished_bytes_ <= kMostHeld || !finished_.contains(number) || is_discarded_; });
}

void OrderedOutput::show_finished(std::size_t next) {
  for (; !finished_.empty() && finished_.begin()->first == next; ++next) {
    const Finished& first = finished_.begin()->second;
    console_.output(first.output);
    console_.message(first.messages);
    finished_bytes_ -= first.bytes();
    finished_.erase(finished_.begin());
  }
  progress_->update(next);  // before the next job can begin a line
  turn_ = next;
  turn_moved_.notify_all();
}

}  // namespace coppice::cli
