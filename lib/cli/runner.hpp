// Runs a command once, or under --watch after each change, and turns what it throws into messages.
#pragma once

#include <functional>

#include "cli/commands.hpp"

namespace coppice::cli {

Exit report_exceptions(Console& console, const std::function<Exit()>& job);

Exit run_command(const CommonSettings& settings, Console& console,
                 const std::function<Exit(GrammarCache&)>& command);

}  // namespace coppice::cli
