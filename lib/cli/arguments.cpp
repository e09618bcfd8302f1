#include "cli/arguments.hpp"

#include <optional>
#include <string_view>

namespace coppice::cli {
namespace {

constexpr char kValueMark = '\x01';

// As for CLI11, `-1` and `- x` are operands.
bool is_option(std::string_view word) {
  const std::size_t dashes = word.starts_with("--") ? 2 : 1;
  const std::string_view never_first = dashes == 2 ? "-! \n" : "-! \n0123456789";
  return word.starts_with('-') && word.size() > dashes && never_first.find(word[dashes]) == std::string::npos;
}

struct OptionWord {
  std::string names;
  bool has_value = false;
  std::optional<std::string> attached_value{};
};

OptionWord split_option(const std::string& word, const std::function<bool(const std::string&)>& takes_value) {
  if (word.starts_with("--")) {
    const std::string name = word.substr(0, word.find('='));
    if (!takes_value(name)) return {word};
    return {name, true, name == word ? std::nullopt : std::optional(word.substr(name.size() + 1))};
  }
  for (std::size_t end = 2; end <= word.size(); ++end) {
    if (takes_value({'-', word[end - 1]}))
      return {word.substr(0, end), true, end == word.size() ? std::nullopt : std::optional(word.substr(end))};
  }
  return {word};
}

}  // namespace

std::vector<std::string> mark_values(std::span<const std::string> words,
                                     const std::function<bool(const std::string&)>& takes_value) {
  std::vector<std::string> marked;
  bool options_ended = false;
  bool awaits_value = false;
  for (const std::string& word : words) {
    if (awaits_value || options_ended || (word != "--" && !is_option(word))) {
      marked.push_back(kValueMark + word);
      awaits_value = false;
    } else if (word == "--") {
      options_ended = true;
    } else {
      const OptionWord option = split_option(word, takes_value);
      marked.push_back(option.names);
      if (option.attached_value) marked.push_back(kValueMark + *option.attached_value);
      awaits_value = option.has_value && !option.attached_value;
    }
  }
  return marked;
}

std::string unmark_value(std::string value) {
  if (value.starts_with(kValueMark)) value.erase(0, 1);
  return value;
}

std::string unmark_message(std::string message) {
  std::erase(message, kValueMark);
  return message;
}

}  // namespace coppice::cli
