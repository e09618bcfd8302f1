#include "analysis/explorer.hpp"

#include "support/index.hpp"

namespace coppice::internal::analysis {
namespace {

constexpr std::uint64_t kWorkOfSample = 1'000'000;
constexpr std::uint64_t kChargeOfRunaway = 5000;
constexpr std::uint64_t kNodesOfCharge = 16;
constexpr std::uint64_t kPartsOfCharge = 200;

}  // namespace

ParseOutcome parse_sample(const Engine& engine, std::string_view text, std::vector<ForkPlace>* forks) {
  return engine.parse(Source("", text), {.work = kWorkOfSample, .verdict_only = true, .fork_log = forks});
}

Explorer::Explorer(const Sentences& sentences, const Engine& engine,
                   std::function<void(const Sample&)> observe)
    : sentences_(sentences),
      engine_(engine),
      observe_(std::move(observe)),
      hosts_(sentences.grammar().steps.size()) {}

Explorer::Result Explorer::attempt(const Sentence& sentence) {
  if (!can_go_on()) return Result::invalid;
  spent_ += 1 + sentence.size() / kPartsOfCharge;
  sentences_.write(sentence, written_);
  const auto [entry, is_new] = valid_.try_emplace(std::hash<std::string>()(written_.text), false);
  if (!is_new) {
    if (entry->second) adopt_hosts(sentence);
    return entry->second ? Result::known : Result::invalid;
  }
  ++tried_;
  std::vector<ForkPlace> forks;
  const ParseOutcome outcome = parse_sample(engine_, written_.text, &forks);
  if (outcome.stop) spent_ += kChargeOfRunaway;
  if (outcome.tree.nodes.empty()) return Result::invalid;
  if (outcome.tree.is_ambiguous()) spent_ += outcome.tree.nodes.size() / kNodesOfCharge;
  entry->second = true;
  adopt_hosts(sentence);
  observe_({sentence, written_, outcome, forks});
  return outcome.forks > 0 ? Result::forks : Result::valid;
}

void Explorer::adopt_hosts(const Sentence& sentence) {
  // Only plain ones: another spelling, or a missing gap, would spoil what is put beside it.
  std::shared_ptr<const Sentence> kept;
  const bool is_plain = std::ranges::all_of(sentence, [&](const Part& part) {
    return sentences_.symbol_at(part.step) != kNone || (part.choice == 0 && part.gap == kPlainGap);
  });
  const std::uint32_t length = size32(written_.text);
  for (std::uint32_t part = 0; part < sentence.size(); ++part) {
    Host& host = hosts_[sentence[part].step];
    if (host.sentence && (!is_plain || host.length <= length)) continue;
    if (!host.sentence) hosted_.push_back(sentence[part].step);
    if (!kept) kept = std::make_shared<const Sentence>(sentence);
    host = {kept, part, length};
  }
}

}  // namespace coppice::internal::analysis
