// Parses sentences within a budget, and keeps the shortest valid one around each step of the grammar.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <unordered_map>
#include <vector>

#include "analysis/sentences.hpp"
#include "engine/engine.hpp"

namespace coppice::internal::analysis {

// With limits that suit a short text. The tree is empty unless the text is valid.
ParseOutcome parse_sample(const Engine& engine, std::string_view text,
                          std::vector<ForkPlace>* forks = nullptr);

struct Sample {
  const Sentence& sentence;
  const Written& written;
  const ParseOutcome& outcome;
  const std::vector<ForkPlace>& forks;
};

class Explorer {
 public:
  struct Host {
    std::shared_ptr<const Sentence> sentence;  // null if no valid one is known
    std::uint32_t part = 0;
    std::uint32_t length = kNone;
  };

  // `observe` sees each valid text once.
  Explorer(const Sentences& sentences, const Engine& engine, std::function<void(const Sample&)> observe);

  [[nodiscard]] const Sentences& sentences() const { return sentences_; }
  [[nodiscard]] const Host& host(std::uint32_t step) const { return hosts_[step]; }
  // The steps that have a host, in the order in which they got one.
  [[nodiscard]] const std::vector<std::uint32_t>& hosted() const { return hosted_; }
  [[nodiscard]] std::uint64_t tried() const { return tried_; }
  [[nodiscard]] std::uint64_t spent() const { return spent_; }

  // Allows about that many more sentences. One with a large forest counts as several.
  void allow(std::uint64_t sentences) { limit_ = spent_ + sentences; }
  [[nodiscard]] bool can_go_on() const { return spent_ < limit_; }

  enum class Result : std::uint8_t { invalid, known, valid, forks };
  Result attempt(const Sentence& sentence);

 private:
  void adopt_hosts(const Sentence& sentence);

  const Sentences& sentences_;
  const Engine& engine_;
  std::function<void(const Sample&)> observe_;
  std::vector<Host> hosts_;
  std::vector<std::uint32_t> hosted_;
  std::unordered_map<std::size_t, bool> valid_;  // by the hash of a text
  Written written_;
  std::uint64_t tried_ = 0;
  std::uint64_t spent_ = 0;
  std::uint64_t limit_ = 0;
};

}  // namespace coppice::internal::analysis
