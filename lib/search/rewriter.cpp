// Brackets are found by trial, so that any grammar's own priorities decide: they are added where the new text
// would split a phrase or not parse, and each is then taken away again if that does no harm.
#include "search/rewriter.hpp"

#include <algorithm>
#include <optional>

#include "support/key_map.hpp"

namespace coppice::internal {
namespace {

// Brackets are tried one match at a time, or in groups where that would parse more text than this.
constexpr std::size_t kTrialBytes = std::size_t{64} << 20U;
// Brackets around one match can make the next one need them.
constexpr int kMostRoundsOfAdding = 6;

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
    // A text with errors says little about each bracket, so the first pass may have dropped a needed one.
    for (int pass = 0; pass < 2 && add_brackets(); ++pass) {
      for (std::size_t slot = whole_ + 1; slot-- > 0;) drop_brackets(slot);
    }
    attempt(chosen_);
    return std::move(last_);
  }

 private:
  struct Harm {
    std::size_t errors = 0;
    std::vector<bool> split;   // by match and slot: what could have brackets is not one node
    std::vector<bool> flawed;  // by match: it touches a syntax error
  };

  [[nodiscard]] const Brackets* brackets_for(const Captured& held, const std::vector<bool>& allowed) const {
    for (std::size_t i = 0; i < allowed.size() && held.type != kNone; ++i) {
      const Brackets& brackets = kinds_.brackets()[i];
      if (allowed[i] && (held.type == kAmbiguityType ||
                         brackets.kinds.contains(kinds_.of(static_cast<std::uint16_t>(held.type)))))
        return &brackets;
    }
    return nullptr;
  }

  // For each harmed match: first in its holes, and then around the whole. False if none was added.
  bool add_brackets() {
    const Bracketing before = chosen_;
    for (int round = 0; round < kMostRoundsOfAdding; ++round) {
      const Harm harm = attempt(chosen_);
      for (std::size_t match = 0; match < matches_.size(); ++match) {
        if (!is_worse(harm, nullptr, match)) continue;
        const bool has_holes =
            std::equal(chosen_[match].begin(), chosen_[match].end() - 1, possible_[match].begin());
        std::copy_n(possible_[match].begin(), has_holes ? whole_ + 1 : whole_, chosen_[match].begin());
      }
      if (chosen_ == tried_) break;
    }
    // Recovery may have put the blame outside the match.
    if (const std::size_t errors = attempt(chosen_).errors; errors > 0 && attempt(possible_).errors < errors)
      chosen_ = possible_;
    return chosen_ != before;
  }

  void drop_brackets(std::size_t slot) {
    std::vector<std::size_t> holders;
    for (std::size_t match = 0; match < matches_.size(); ++match) {
      if (chosen_[match][slot] != nullptr) holders.push_back(match);
    }
    if (holders.empty()) return;
    Harm current = attempt(chosen_);
    // Neighbours, which may depend on each other, are never in one group.
    const std::size_t groups =
        std::min(holders.size(), 2 + kTrialBytes / (whole_ + 1) / (last_.rendering.text.size() + 1));
    for (std::size_t group = 0; group < groups; ++group) {
      Bracketing fewer = chosen_;
      for (std::size_t i = group; i < holders.size(); i += groups) fewer[holders[i]][slot] = nullptr;
      Harm harm = attempt(fewer);
      if (is_worse(harm, current)) {
        for (std::size_t i = group; i < holders.size(); i += groups) {
          if (is_worse(harm, &current, holders[i])) fewer[holders[i]] = chosen_[holders[i]];
        }
        if (fewer == chosen_ || is_worse(harm = attempt(fewer), current)) continue;
      }
      chosen_ = std::move(fewer);
      current = std::move(harm);
    }
  }

  // Than `before`, or if that is null, than no harm.
  [[nodiscard]] bool is_worse(const Harm& harm, const Harm* before, std::size_t match) const {
    for (std::size_t i = match * (whole_ + 1); i < (match + 1) * (whole_ + 1); ++i) {
      if (harm.split[i] && (before == nullptr || !before->split[i])) return true;
    }
    return harm.flawed[match] && (before == nullptr || !before->flawed[match]);
  }

  [[nodiscard]] bool is_worse(const Harm& harm, const Harm& before) const {
    if (harm.errors != before.errors) return harm.errors > before.errors;
    for (std::size_t match = 0; match < matches_.size(); ++match) {
      if (is_worse(harm, &before, match)) return true;
    }
    return false;
  }

  Harm attempt(const Bracketing& bracketing) {
    if (tried_ != bracketing) {
      last_.rendering = renderer_.render(bracketing);
      last_.parse = parse_(last_.rendering.text);
      tried_ = bracketing;
      harm_ = find_harm();
    }
    return harm_;
  }

  [[nodiscard]] Harm find_harm() const {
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

    Harm harm{last_.parse.errors.size(), std::vector<bool>(matches_.size() * (whole_ + 1)),
              std::vector<bool>(matches_.size())};
    for (const auto& [match, slot, span] : last_.rendering.filled) {
      const auto flaw = std::ranges::lower_bound(flaws, span.start, {}, &TextSpan::end);
      if (flaw != flaws.end() && flaw->start <= span.end) harm.flawed[match] = true;
      if (possible_[match][slot] != nullptr && nodes.find({span.start, span.end}) == nullptr)
        harm.split[match * (whole_ + 1) + slot] = true;
    }
    return harm;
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
  Harm harm_;
};

}  // namespace

RewriteOutcome rewrite_matches(const FlatTree& tree, std::string_view text, const SearchPattern& pattern,
                               const Replacement& replacement,
                               const std::function<ParseOutcome(std::string_view)>& parse, Budget& budget) {
  return BracketChooser(tree, text, pattern, replacement, parse, budget).run();
}

}  // namespace coppice::internal
