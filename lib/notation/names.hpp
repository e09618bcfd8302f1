// The parts of a name such as `J::Value`.
#pragma once

#include <string_view>

namespace coppice::internal {

// `J::`, or nothing for a name of the root namespace.
inline std::string_view prefix_of(std::string_view name) {
  return name.substr(0, name.rfind(':') + 1);
}

inline std::string_view last_word_of(std::string_view name) {
  return name.substr(prefix_of(name).size());
}

// Such a rule makes no node of its own, and such a token an anonymous leaf.
inline bool is_hidden_name(std::string_view name) {
  return last_word_of(name).starts_with('_');
}

}  // namespace coppice::internal
