// Enters the forest of a pattern in its chart.
#pragma once

#include "search/chart.hpp"

namespace coppice::internal {

// The forest of `chart.parsed_text`, which gives the chart its positions and words.
void enter_forest(Chart& chart, const Kinds& kinds, const FlatTree& forest, const std::vector<Hole>& holes);

// A hole stands for one phrase, and a tuple needs two. So `text` has a `,` and a second copy after some list
// holes, at the bytes `additions`.
void enter_doubled_forest(Chart& chart, const Kinds& kinds, const FlatTree& forest, std::string_view text,
                          std::vector<std::uint32_t> additions);

}  // namespace coppice::internal
