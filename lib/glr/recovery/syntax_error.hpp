// Says why a parse failed.
#pragma once

#include "coppice/diagnostic.hpp"
#include "glr/graph_parser.hpp"
#include "text/source.hpp"

namespace coppice::internal {

struct Explanation {
  Diagnostic error;
  std::uint32_t resume = kNone;  // the text from here on is not part of this mistake; kNone if all of it is
  bool lacks_token = false;      // the message is just about which tokens could have come
};

// `graph` must just have failed in a careful parse of the source.
Explanation explain_failure(Workspace& work, GraphParser& graph, const Source& source);

// "unexpected `x`" or "unexpected end of the line"
std::string describe_unexpected(std::string_view text, std::uint32_t start, std::uint32_t end);

}  // namespace coppice::internal
