#include "automata/skip_loop.hpp"

#include <random>
#include <vector>

#include "support/catch.hpp"
#include "text/source.hpp"

namespace coppice::internal {
namespace {

// Runs of every length at every alignment, in a buffer that ends with the padding, so that a sanitizer
// sees any read past it.
int count_wrong_skips(SkipLoop loop, const AsciiSet& set, const std::vector<char>& members, char stop) {
  int wrong = 0;
  for (std::size_t offset = 0; offset < 64; ++offset) {
    for (std::size_t length = 0; length < 100; ++length) {
      std::vector<char> text(offset + length + Source::kPadding, members[0]);
      for (std::size_t i = 0; i < length; ++i) text[offset + i] = members[(i + offset) % members.size()];
      text[offset + length] = stop;
      if (loop(&text[offset], set.data()) != &text[offset + length]) ++wrong;
    }
  }
  return wrong;
}

TEST_CASE("every skip loop stops at the first byte outside its set") {
  const NamedSkipLoop target = GENERATE(from_range(skip_loops()));
  INFO(target.name);
  std::mt19937 random(1);
  for (int round = 0; round < 3; ++round) {
    AsciiSet set{};
    std::vector<char> members;
    std::vector<char> others;
    for (unsigned c = 0; c < 256; ++c) {
      const bool member = c < 128 && random() % 2 == 0;
      (member ? members : others).push_back(static_cast<char>(c));
      if (member) set[c % 16] |= static_cast<std::uint8_t>(1U << (c / 16));
    }
    CHECK(count_wrong_skips(target.loop, set, members, others.front()) == 0);
    CHECK(count_wrong_skips(target.loop, set, members, static_cast<char>(Source::kEndByte)) == 0);
    for (const char stop : others) {
      std::vector<char> text(3 + Source::kPadding, members.back());
      text[3] = stop;
      CHECK(target.loop(text.data(), set.data()) == &text[3]);
    }
  }
}

}  // namespace
}  // namespace coppice::internal
