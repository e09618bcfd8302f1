// Says why a parse failed.
#pragma once

#include "coppice/diagnostic.hpp"
#include "glr/graph_parser.hpp"
#include "text/source.hpp"

namespace coppice::internal {

// `graph` must just have failed in a careful parse of the source.
Diagnostic explain_failure(Workspace& work, GraphParser& graph, const Source& source);

}  // namespace coppice::internal
