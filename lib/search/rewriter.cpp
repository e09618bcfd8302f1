#include "search/rewriter.hpp"

#include <algorithm>
#include <optional>

#include "support/key_map.hpp"

namespace coppice::internal {
namespace {

class BracketChooser {
 public:
  BracketChooser(const FlatTree& tree, std::string_view text, const SearchPattern& pattern,
                 const Replacement& replacement, const std::function<ParseOutcome(std::string_view)>& parse,
                 Budget& budget)
      : kinds_(pattern.kinds()),
        parse_(parse),
        matches_(find_matches(pattern, tree, text, budget)),
        renderer_(tree, text, kinds_, replacement, matches_, budget),
        whole_(replacement.slots() - 1),
        chosen_(matches_.size(), std::vector<const Brackets*>(replacement.slots())),
        possible_(chosen_) {
    for (std::size_t match = 0; match < matches_.size(); ++match) {
      for (std::size_t slot = 0; slot <= whole_; ++slot) {
        const Captured& held =
            slot == whole_ ? matches_[match].whole : matches_[match].captures[replacement.sources[slot]];
        possible_[match][slot] = brackets_for(held, replacement.allowed[slot]);
      }
    }
  }

  RewriteOutcome run() {
    if (matches_.empty()) return {};
    // Each step is for the matches that are still unsound: brackets in all holes, and then around the whole.
    for (const bool whole : {false, true}) {
      const std::vector<bool> sound = attempt(chosen_);
      for (std::size_t match = 0; match < matches_.size(); ++match) {
        if (!sound[match])
          std::copy_n(possible_[match].begin(), whole ? whole_ + 1 : whole_, chosen_[match].begin());
      }
    }
    const std::vector<bool> sound = attempt(chosen_);
    for (std::size_t match = 0; match < matches_.size(); ++match) {
      if (!sound[match]) chosen_[match][whole_] = nullptr;  // it has not helped
    }
    // Brackets that one match gives up can split the match around it, so those two take turns.
    const std::vector<bool> turns = alternate_by_nesting();
    for (const bool turn : {false, true}) {
      for (std::size_t slot = 0; slot < whole_; ++slot) try_without(slot, turns, turn);
    }
    attempt(chosen_);
    return std::move(last_);
  }

 private:
  [[nodiscard]] const Brackets* brackets_for(const Captured& held, const std::vector<bool>& allowed) const {
    for (std::size_t i = 0; i < allowed.size() && held.type != kNone; ++i) {
      const Brackets& brackets = kinds_.brackets()[i];
      if (allowed[i] && (held.type == kAmbiguityType ||
                         brackets.kinds.contains(kinds_.of(static_cast<std::uint16_t>(held.type)))))
        return &brackets;
    }
    return nullptr;
  }

  [[nodiscard]] std::vector<bool> alternate_by_nesting() const {
    std::vector<bool> turns;
    std::vector<std::uint32_t> open_ends;
    for (const FoundMatch& match : matches_) {
      while (!open_ends.empty() && open_ends.back() <= match.whole.span.start) open_ends.pop_back();
      turns.push_back(open_ends.size() % 2 == 1);
      open_ends.push_back(match.whole.span.end);
    }
    return turns;
  }

  void try_without(std::size_t slot, const std::vector<bool>& turns, bool turn) {
    Bracketing fewer = chosen_;
    for (std::size_t match = 0; match < matches_.size(); ++match) {
      if (turns[match] == turn) fewer[match][slot] = nullptr;
    }
    if (fewer == chosen_) return;
    const std::vector<bool> was_sound = attempt(chosen_);
    const std::vector<bool> sound = attempt(fewer, slot);
    for (std::size_t match = 0; match < matches_.size(); ++match) {
      if (sound[match] || (!was_sound[match] && !slot_is_broken_[match]))
        chosen_[match][slot] = fewer[match][slot];
    }
  }

  // By match: whether it holds no syntax error, and each slot that could have brackets is one node.
  std::vector<bool> attempt(const Bracketing& bracketing, std::size_t watched_slot = kNone) {
    if (tried_ != bracketing) {
      last_.rendering = renderer_.render(bracketing);
      last_.parse = parse_(last_.rendering.text);
      tried_ = bracketing;
    }
    const std::string_view text = last_.rendering.text;
    KeyMap wanted;
    for (const Rendering::Filled& filled : last_.rendering.filled)
      wanted.add({filled.span.start, filled.span.end});
    KeyMap nodes;
    std::vector<TextSpan> flaws;
    std::uint32_t leaf_end = 0;
    for (const FlatNode& node : last_.parse.tree.nodes) {
      if (node.type != kAmbiguityType && node.type < kRootType) continue;
      if (kinds_.is_leaf(node.type) && has_leaf(node)) leaf_end = node.end;
      if (node.type == kErrorType) flaws.push_back({node.start, node.end});
      if (kinds_.is_leaf(node.type) && !has_leaf(node))
        flaws.push_back({leaf_end, static_cast<std::uint32_t>(
                                       std::min(text.size(), text.find_first_not_of(" \t", leaf_end)))});
      if (!has_leaf(node) || !kinds_.is_named(node.type)) continue;
      const TextSpan span = without_last_blanks(text, {node.start, node.end});
      if (wanted.find({span.start, span.end}) != nullptr) nodes.add({span.start, span.end});
    }
    std::ranges::sort(flaws, {}, &TextSpan::end);

    std::vector<bool> sound(matches_.size(), true);
    slot_is_broken_.assign(matches_.size(), false);
    for (const auto& [match, slot, span] : last_.rendering.filled) {
      const auto flaw = std::ranges::lower_bound(flaws, span.start, {}, &TextSpan::end);
      const bool is_split =
          possible_[match][slot] != nullptr && nodes.find({span.start, span.end}) == nullptr;
      if (is_split || (flaw != flaws.end() && flaw->start <= span.end)) sound[match] = false;
      if (is_split && slot == watched_slot) slot_is_broken_[match] = true;
    }
    return sound;
  }

  const Kinds& kinds_;
  const std::function<ParseOutcome(std::string_view)>& parse_;
  std::vector<FoundMatch> matches_;
  Renderer renderer_;
  std::size_t whole_;  // the last slot
  Bracketing chosen_;
  Bracketing possible_;
  std::optional<Bracketing> tried_;
  RewriteOutcome last_;
  std::vector<bool> slot_is_broken_;
};

}  // namespace

RewriteOutcome rewrite_matches(const FlatTree& tree, std::string_view text, const SearchPattern& pattern,
                               const Replacement& replacement,
                               const std::function<ParseOutcome(std::string_view)>& parse, Budget& budget) {
  return BracketChooser(tree, text, pattern, replacement, parse, budget).run();
}

}  // namespace coppice::internal
