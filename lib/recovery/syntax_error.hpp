// Says why a parse failed.
#pragma once

#include "coppice/diagnostic.hpp"
#include "glr/workspace.hpp"
#include "text/source.hpp"

namespace coppice::internal {

struct Explanation {
  Diagnostic error;
  std::uint32_t resume = kNone;  // the text from here on is not part of this mistake; kNone if all of it is
  bool lacks_token = false;      // the message is just about which tokens could have come
};

// The plain stack must have halted at the failure.
Explanation explain_failure(Workspace& work, std::uint32_t failure, const Source& source);

// "unexpected `x`" or "unexpected end of the line"
std::string describe_unexpected(std::string_view text, std::uint32_t start, std::uint32_t end);

}  // namespace coppice::internal
