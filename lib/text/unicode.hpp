// What Unicode says about single characters. ASCII is answered without ICU's data.
#pragma once

#include <cstddef>

namespace coppice::internal {

bool is_letter(char32_t c);
bool is_digit(char32_t c);

// Whether a terminal would act on it or hide it: controls, line separators and format characters,
// among them the bidirectional overrides.
bool is_unprintable(char32_t c);

// The columns that a printable character takes on a terminal: 0, 1 or 2.
std::size_t display_width(char32_t c);

}  // namespace coppice::internal
