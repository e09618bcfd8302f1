#include "automata/derivatives.hpp"

#include <utility>

#include "support/index.hpp"

namespace coppice::internal {
namespace {

using Kind = Regex::Kind;
constexpr std::uint32_t kNothing = Regexes::kNothing;
constexpr std::uint32_t kEmpty = Regexes::kEmpty;

// Left recursion has no bottom, and an ambiguous recursive token doubles in size at each character.
constexpr std::size_t kMaxDepth = 200;
constexpr std::size_t kMaxWork = 50'000;

}  // namespace

bool Derivatives::is_in_set(std::uint32_t set, char32_t c) {
  if (c >= kAsciiSize) {
    const std::span<const CharRange> ranges = lexicon_.ranges(set);
    if (!ranges.empty() && ranges.back().last >= kAsciiSize &&
        (ranges.back().first > kAsciiSize || ranges.back().last < kMaxCodePoint))
      tells_wide_apart_ = true;
    return lexicon_.contains(set, c);
  }
  std::optional<AsciiMask>& mask = set_masks_[set];
  if (!mask) {
    mask.emplace();
    for (const CharRange range : lexicon_.ranges(set)) {
      for (char32_t member = range.first; member <= range.last && member < kAsciiSize; ++member)
        mask->insert(member);
    }
  }
  return is_among(*mask, c);
}

bool Derivatives::is_exactly(char32_t wanted, char32_t c) {
  if (wanted >= kAsciiSize) tells_wide_apart_ = true;
  if (wanted >= kAsciiSize || c >= kAsciiSize) return wanted == c;
  AsciiMask one;
  one.insert(wanted);
  return is_among(one, c);
}

Derivatives::Known& Derivatives::known_of(std::uint32_t regex) {
  while (by_regex_.size() <= regex) by_regex_.push_back({});
  return by_regex_[regex];
}

template <typename Compute>
std::uint32_t Derivatives::limited(Compute compute) {
  if (++depth_ > kMaxDepth || ++work_ > kMaxWork) throw NotRegular{};
  const std::uint32_t result = compute();
  --depth_;
  return result;
}

template <typename Compute>
std::uint32_t Derivatives::remembered(KeyMap& known, const Key& key, Compute compute) {
  if (const std::uint32_t* const result = known.find(key)) return *result;
  return known.try_add(key, limited(compute)).first;
}

template <typename Compute>
std::uint32_t Derivatives::remembered(std::uint32_t regex, Input input, Compute compute) {
  if (input.c >= kAsciiSize) return remembered(wide_answers_, {regex, input.c, input.behind_bits}, compute);
  for (std::uint32_t i = known_of(regex).first_answer; i != kNone; i = answers_[i].next) {
    if (answers_[i].chars.contains(input.c) && answers_[i].behind_bits == input.behind_bits) {
      alike_ = alike_.common(answers_[i].chars);
      return answers_[i].result;
    }
  }
  const AsciiMask outer = std::exchange(alike_, AsciiMask().complement());
  const std::uint32_t result = limited(compute);
  Known& known = known_of(regex);
  known.first_answer = append(answers_, Answer{alike_, input.behind_bits, result, known.first_answer});
  alike_ = alike_.common(outer);
  return result;
}

template <typename Change>
Regexes::List Derivatives::map_links(std::uint32_t chain, Change change) {
  Regexes::List links = regexes_.links(chain, regexes_[chain].kind == Kind::both ? Kind::both : Kind::either);
  work_ += links.size();
  for (std::uint32_t& link : links) link = change(link);
  return links;
}

std::uint32_t Derivatives::ends_here(std::uint32_t regex) {
  const Regex node = regexes_[regex];
  if (node.is_condition) return regex;
  if (node.kind == Kind::chars) return kNothing;
  if (known_of(regex).ends_here != kNone) return known_of(regex).ends_here;
  const std::uint32_t condition = limited([&] { return compute_ends_here(regex); });
  return known_of(regex).ends_here = condition;
}

std::uint32_t Derivatives::advance(std::uint32_t condition, Input input) {
  if (condition == kNothing || condition == kEmpty) return condition;
  input.behind_bits &= regexes_[condition].behind_bits;
  return remembered(condition, input, [&] { return compute_advance(condition, input); });
}

std::uint32_t Derivatives::derive(std::uint32_t regex, Input input) {
  const Regex node = regexes_[regex];
  if (node.is_condition || input.c == kNoChar) return kNothing;
  if (node.kind == Kind::chars) return is_in_set(node.a, input.c) ? kEmpty : kNothing;
  if (node.kind == Kind::concat && regexes_[node.a].kind == Kind::chars) {
    return is_in_set(regexes_[node.a].a, input.c) ? node.b : kNothing;
  }
  input.behind_bits &= node.behind_bits;
  return remembered(regex, input, [&] { return compute_derive(regex, input); });
}

std::uint32_t Derivatives::compute_ends_here(std::uint32_t id) {
  const Regex regex = regexes_[id];
  switch (regex.kind) {
    case Kind::concat:
    case Kind::bind:
    case Kind::minus: {
      const std::uint32_t first = ends_here(regex.a);
      if (first == kNothing) return kNothing;
      const std::uint32_t second =
          ends_here(regex.kind == Kind::bind ? substitute(regex.b, regex.name, regex.c) : regex.b);
      return regexes_.both({first, regex.kind == Kind::minus ? regexes_.negation(second) : second});
    }
    case Kind::either:
      return regexes_.either(map_links(id, [&](std::uint32_t option) { return ends_here(option); }));
    case Kind::repeat: {
      // Asked even if no round is needed: an empty round may capture, which is opaque.
      const std::uint32_t round = ends_here(regex.a);
      return regex.b == 0 ? kEmpty : round;
    }
    case Kind::shortest:
      return ends_here(regex.a);
    case Kind::call:
      return ends_here(regexes_.of_rule(regex.a));
    case Kind::opaque:
      throw NotRegular{};
    default:
      return kNothing;
  }
}

std::uint32_t Derivatives::compute_advance(std::uint32_t id, Input input) {
  const Regex regex = regexes_[id];
  if (regex.kind == Kind::behind) return (input.behind_bits & regex.a) != 0 ? kEmpty : kNothing;
  if (regex.kind == Kind::negation) return regexes_.negation(advance(regex.a, input));
  if (regex.kind == Kind::starts) {
    const std::uint32_t matched = advance(ends_here(regex.a), input);
    if (matched == kEmpty) return kEmpty;
    const std::uint32_t rest = derive(regex.a, input);
    return ends_here(rest) == kEmpty ? kEmpty : regexes_.either({matched, regexes_.starts(rest)});
  }
  const Regexes::List parts = map_links(id, [&](std::uint32_t part) { return advance(part, input); });
  return regex.kind == Kind::both ? regexes_.both(parts) : regexes_.either(parts);
}

std::uint32_t Derivatives::compute_derive(std::uint32_t id, Input input) {
  const Regex regex = regexes_[id];
  switch (regex.kind) {
    case Kind::character:
      return is_exactly(regex.a, input.c) ? kEmpty : kNothing;
    case Kind::any:
      return kEmpty;
    case Kind::concat:
      return derive_pair(regex.a, regex.b, input);
    case Kind::either:
      return regexes_.either(map_links(id, [&](std::uint32_t option) { return derive(option, input); }));
    case Kind::repeat: {
      const std::uint32_t rest =
          regexes_.repeat(regex.a, regex.b == 0 ? 0 : regex.b - 1, regex.c == kNone ? kNone : regex.c - 1);
      // An empty round helps only to reach the least number.
      return regex.b == 0 ? followed_by(derive(regex.a, input), rest) : derive_pair(regex.a, rest, input);
    }
    case Kind::minus: {
      const std::uint32_t kept = derive(regex.a, input);
      return kept == kNothing ? kNothing : regexes_.minus(kept, derive(regex.b, input));
    }
    case Kind::shortest: {
      const std::uint32_t rest = derive(regex.a, input);
      return provided(regexes_.negation(advance(ends_here(regex.a), input)),
                      ends_here(rest) == kEmpty ? kEmpty : regexes_.shortest(rest));
    }
    case Kind::call:
      return derive(regexes_.of_rule(regex.a), input);
    case Kind::bind: {
      const std::uint32_t inside = derive(regex.a, input);
      if (inside != kNothing) is_exactly(input.c, input.c);  // which the capture keeps
      const std::uint32_t ended = advance(ends_here(regex.a), input);
      return regexes_.either(
          {inside == kNothing ? kNothing
                              : regexes_.bind(regex.name, followed_by(regex.c, regexes_.character(input.c)),
                                              inside, regex.b),
           ended == kNothing ? kNothing
                             : provided(ended, derive(substitute(regex.b, regex.name, regex.c), input))});
    }
    case Kind::opaque:
      throw NotRegular{};
    default:
      return kNothing;
  }
}

std::uint32_t Derivatives::derive_pair(std::uint32_t head, std::uint32_t tail, Input input) {
  const std::uint32_t inside = followed_by(derive(head, input), tail);
  const std::uint32_t ended = advance(ends_here(head), input);
  return ended == kNothing ? inside : regexes_.either({inside, provided(ended, derive(tail, input))});
}

// Concatenation in a normal form: a choice of chains that lean to the right.
std::uint32_t Derivatives::followed_by(std::uint32_t head, std::uint32_t tail) {
  if (regexes_[head].is_condition) return provided(head, tail);
  return regexes_.either(map_links(head, [&](std::uint32_t option) {
    const Regexes::List items = regexes_.links(option, Kind::concat);
    work_ += items.size();
    std::uint32_t result = tail;
    for (std::size_t i = items.size(); i-- > 0;) result = regexes_.concat(items[i], result);
    return result;
  }));
}

// Conditions in front of a pattern merge, or they would pile up for ever.
std::uint32_t Derivatives::provided(std::uint32_t condition, std::uint32_t regex) {
  if (condition == kNothing || condition == kEmpty) return condition == kEmpty ? regex : kNothing;
  if (regexes_[regex].is_condition) return regexes_.both({condition, regex});
  return regexes_.either(map_links(regex, [&](std::uint32_t option) {
    const Regex node = regexes_[option];
    if (node.is_condition) return regexes_.both({condition, option});
    if (node.kind != Kind::concat || !regexes_[node.a].is_condition)
      return regexes_.concat(condition, option);
    return regexes_.concat(regexes_.both({condition, node.a}), node.b);
  }));
}

std::uint32_t Derivatives::substitute(std::uint32_t id, std::uint32_t name, std::uint32_t text) {
  const Regex regex = regexes_[id];
  if (!regex.has_backref) return id;
  const auto in = [&](std::uint32_t part) { return substitute(part, name, text); };
  return remembered(substitutions_, {id, name, text}, [&] {
    switch (regex.kind) {
      case Kind::concat:
        return regexes_.concat(in(regex.a), in(regex.b));
      case Kind::either:
        return regexes_.either(map_links(id, in));
      case Kind::repeat:
        return regexes_.repeat(in(regex.a), regex.b, regex.c);
      case Kind::shortest:
        return regexes_.shortest(in(regex.a));
      case Kind::bind:
        return regexes_.bind(regex.name, regex.c, in(regex.a), regex.name == name ? regex.b : in(regex.b));
      case Kind::starts:
        return regexes_.starts(in(regex.a));
      case Kind::negation:
        return regexes_.negation(in(regex.a));
      default:
        return regex.name == name ? text : id;
    }
  });
}

}  // namespace coppice::internal
