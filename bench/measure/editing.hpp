// What parsers make of broken and of edited texts.
#pragma once

#include <string>
#include <vector>

#include "measure/parser.hpp"

namespace coppice::bench {

// How many nodes of the first outline are in the second, with the same kind and over the same text. The two
// texts differ in one stretch.
std::size_t count_survivors(const Outline& original, const std::string& text, Outline broken,
                            const std::string& broken_text);

// Places spread over a text at which a letter makes a name or a string longer, in random order.
std::vector<std::size_t> places_to_type(const Outline& outline, const std::string& text, std::size_t count);

}  // namespace coppice::bench
