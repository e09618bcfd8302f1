// A subtree gives way to a higher-ranked one only if the swap passes the other filters, and that depends
// on its place. So each node is copied for each set of rivals: the nodes that could stand in its place.
// A child's rivals are the children in those readings of its parent's rivals that differ in nothing else.
#include "forest/preferences.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <vector>

#include "support/index.hpp"
#include "support/key_map.hpp"
#include "support/sorted.hpp"

namespace coppice::internal {
namespace {

class PreferenceFilter {
 public:
  PreferenceFilter(const Lowered& grammar, Forest& forest, Budget& budget)
      : grammar_(grammar), forest_(forest), budget_(budget), first_copy_(size32(forest.nodes)) {}

  std::uint32_t apply(std::uint32_t root) {
    const std::uint32_t result = copy(root, {root});
    for (std::uint32_t i = 0; i < copies_.size(); ++i) choose_readings(i);
    keep_finite_readings();
    return result != root && forest_.nodes[result].first == kNone ? root : result;
  }

 private:
  using Rivals = std::vector<std::uint32_t>;
  using Side = std::uint32_t Reading::*;
  struct Copy {
    std::uint32_t original;
    const Rivals* rivals;
  };

  std::uint32_t copy(std::uint32_t node, Rivals rivals) {
    if (node == kNone || !forest_.nodes[node].has_readings()) return node;
    const auto set = rival_sets_.try_emplace(std::move(rivals), size32(rival_sets_)).first;
    const auto [id, added] = ids_.try_add({node, set->second}, size32(forest_.nodes));
    if (added) {
      ForestNode blank = forest_.nodes[node];
      blank.first = kNone;
      blank.preferred = true;
      forest_.nodes.push_back(blank);
      copies_.push_back({node, &set->first});
    }
    return id;
  }

  void choose_readings(std::uint32_t index) {
    const auto [original, rivals] = copies_[index];
    std::vector<Reading> by_rest;
    for (const std::uint32_t rival : *rivals) {
      if (!forest_.nodes[rival].has_readings()) continue;
      for (std::uint32_t i = forest_.nodes[rival].first; i != kNone; i = forest_.readings[i].next) {
        by_rest.push_back(forest_.readings[i]);
      }
    }
    budget_.spend(4 * by_rest.size());
    budget_.check_memory(forest_.bytes() + ids_.bytes() + 2 * chosen_.size() * sizeof(Reading));
    const auto rank = [&](const Reading& reading) {
      return grammar_.productions[grammar_.steps[reading.step].production].rank;
    };
    const int best = rank(std::ranges::max(by_rest, {}, rank));
    std::vector<Reading> by_child = by_rest;
    sort_by(by_rest, &Reading::rest, &Reading::child);
    sort_by(by_child, &Reading::child, &Reading::rest);
    for (std::uint32_t i = forest_.nodes[original].first; i != kNone; i = forest_.readings[i].next) {
      const Reading reading = forest_.readings[i];
      if (rank(reading) < best) continue;
      chosen_.push_back(
          {reading.step, copy(reading.child, others(by_rest, reading, &Reading::rest, &Reading::child)),
           copy(reading.rest, others(by_child, reading, &Reading::child, &Reading::rest)), index});
    }
  }

  static void sort_by(std::vector<Reading>& readings, Side fixed, Side varied) {
    std::ranges::sort(readings, {},
                      [&](const Reading& r) { return std::tuple(r.step, r.*fixed, r.*varied); });
  }

  static Rivals others(const std::vector<Reading>& sorted, const Reading& like, Side fixed, Side varied) {
    const auto key = [&](const Reading& r) { return std::pair(r.step, r.*fixed); };
    Rivals rivals;
    for (const Reading& reading : with_key(sorted, key(like), key)) rivals.push_back(reading.*varied);
    return rivals;
  }

  // A copy may have lost all its readings to a rival, and then so have the readings that hold it.
  void keep_finite_readings() {
    std::vector<std::vector<std::uint32_t>> users(copies_.size());
    std::vector<std::uint8_t> missing(chosen_.size());
    std::vector<std::uint32_t> ready;
    for (std::uint32_t i = 0; i < chosen_.size(); ++i) {
      for (const std::uint32_t part : {chosen_[i].child, chosen_[i].rest}) {
        if (part == kNone || part < first_copy_) continue;
        users[part - first_copy_].push_back(i);
        ++missing[i];
      }
      if (missing[i] == 0) ready.push_back(i);
    }
    while (!ready.empty()) {
      const Reading reading = chosen_[ready.back()];
      ready.pop_back();
      forest_.add_reading(first_copy_ + reading.next, reading);
      for (const std::uint32_t user : std::exchange(users[reading.next], {})) {
        if (--missing[user] == 0) ready.push_back(user);
      }
    }
  }

  const Lowered& grammar_;
  Forest& forest_;
  Budget& budget_;
  std::uint32_t first_copy_;
  std::map<Rivals, std::uint32_t> rival_sets_;
  KeyMap ids_;
  std::vector<Copy> copies_;
  std::vector<Reading> chosen_;  // `next` is the index of the copy that it belongs to
};

}  // namespace

std::uint32_t apply_preferences(const Lowered& grammar, Forest& forest, std::uint32_t root, Budget& budget) {
  return PreferenceFilter(grammar, forest, budget).apply(root);
}

}  // namespace coppice::internal
