// Runs a command once, or under --watch after each change, and turns what it throws into messages.
#pragma once

#include <functional>

#include "cli/commands.hpp"

namespace coppice::cli {

Exit report_exceptions(Console& console, const std::function<Exit()>& job);

struct Command {
  std::function<Exit(GrammarCache&)> run;
  std::function<bool(const GrammarCache&, const std::string& folder, const std::string& path)> is_watched;
};

Exit run_command(const CommonSettings& settings, Console& console, const Command& command);

}  // namespace coppice::cli
