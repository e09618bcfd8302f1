// Keeps CLI11 from reading a meaning into the user's words.
//
// It takes `[a,b]` for a list and `++` for the end of a command, gives `--name=` the next word as its value,
// and may leave a command at `--`. So each operand and each option's value gets a mark in front, which makes
// it a plain word, and loses the mark on its way into the settings.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

namespace coppice::cli {

// `words` follow the name of a command. `takes_value` is asked about names such as `-g` and `--grammar`.
std::vector<std::string> mark_values(std::span<const std::string> words,
                                     const std::function<bool(const std::string&)>& takes_value);
std::string unmark_value(std::string value);
std::string unmark_message(std::string message);

}  // namespace coppice::cli
