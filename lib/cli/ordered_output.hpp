// Lets numbered jobs write at the same time, and shows their text in order, in bounded memory.
//
// The job whose turn it is writes straight through. Others hold their text, and wait when too much is held.
#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <streambuf>
#include <string>

#include "cli/console.hpp"
#include "cli/progress.hpp"

namespace coppice::cli {

// Jobs must be started in the order of their numbers, from 0, and each must be finished.
class OrderedOutput {
 public:
  explicit OrderedOutput(Console& console) : console_(console) {}

  // Jobs may run before one of these is called, but nothing shows. After `discard`, nothing ever does.
  void open(std::size_t jobs);
  void discard();

  class Job : public std::streambuf {
   public:
    Job(OrderedOutput& order, std::size_t number) : order_(order), number_(number) {}
    // The messages follow the output.
    void finish(std::string messages);

   private:
    std::streamsize xsputn(const char* text, std::streamsize size) override;
    int_type overflow(int_type c) override;

    OrderedOutput& order_;
    std::size_t number_;
    std::string held_;
  };

 private:
  struct Finished {
    std::string output;
    std::string messages;
    [[nodiscard]] std::size_t bytes() const { return sizeof(Finished) + output.size() + messages.size(); }
  };

  // No job has the turn before `open`, or after `discard`.
  static constexpr std::size_t kNobody = SIZE_MAX;

  void wait_for_turn(std::size_t number);
  void show_finished(std::size_t next);
  void finish(std::size_t number, Finished text);

  Console& console_;
  std::optional<Progress> progress_;
  std::mutex mutex_;
  std::condition_variable turn_moved_;
  std::atomic<std::size_t> turn_ = kNobody;
  std::atomic<bool> is_discarded_ = false;
  std::map<std::size_t, Finished> finished_;
  std::size_t finished_bytes_ = 0;
};

}  // namespace coppice::cli
