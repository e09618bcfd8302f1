#include "reference/parser.hpp"

#include <cstdlib>

#include "reference/derivations.hpp"
#include "reference/unger.hpp"
#include "text/utf8.hpp"

namespace coppice::reference {

Verdict parse(const Grammar& grammar, std::string_view text, std::size_t limit) {
  std::u32string characters;
  std::vector<std::size_t> offsets{0};
  while (offsets.back() < text.size()) {
    const auto [code, length] = internal::decode_char(text.data() + offsets.back());
    characters += code;
    offsets.push_back(offsets.back() + length);
  }

  const Forest forest = derive(grammar, characters);
  const Census census = take_census(forest);
  Verdict verdict;
  verdict.accepted = !forest.roots.empty();
  if (!census.count || std::strtod(census.count->c_str(), nullptr) > static_cast<double>(limit)) {
    if (!census.ranked) verdict.count = census.count.value_or("infinite");
    return verdict;
  }

  Derivations derivations = list_derivations(forest);
  if (census.ranked) derivations = apply_preferences(derivations);
  verdict.count = std::to_string(derivations.size());
  verdict.trees.emplace();
  for (const auto& derivation : derivations) {
    verdict.trees->push_back(build_tree(*derivation, grammar.start_name, offsets));
  }
  return verdict;
}

}  // namespace coppice::reference
