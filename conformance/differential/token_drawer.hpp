// Draws the character level of a random grammar: its alphabet, sets, tokens and layouts.
#pragma once

#include <string>
#include <vector>

#include "differential/dice.hpp"
#include "differential/sketch.hpp"

namespace coppice::differential {

class TokenDrawer {
 public:
  // Adds its declarations to `declarations`. With `lines`, the alphabet has a line break.
  TokenDrawer(Dice& dice, bool lines, std::vector<Sketch>& declarations);

  [[nodiscard]] const std::vector<std::string>& alphabet() const { return alphabet_; }
  [[nodiscard]] const std::vector<std::string>& tokens() const { return tokens_; }
  // What may follow `using`.
  [[nodiscard]] const std::vector<std::string>& layouts() const { return layouts_; }

  Sketch literal();
  Sketch set();
  // A literal, a set or a token.
  Sketch leaf();
  // What may follow `!`: short, not empty, and without recursion.
  Sketch lookahead();
  Sketch guard();

 private:
  void draw_alphabet(bool lines);
  void draw_token(const std::string& name);
  void draw_layouts();
  Sketch layout_piece();
  Sketch recursion(const std::string& name);
  Sketch with_capture();
  Sketch non_empty(int depth);
  Sketch pattern(int depth);
  Sketch atom();
  std::string character();

  Dice& dice_;
  std::vector<Sketch>& declarations_;
  bool case_blind_;
  bool guards_;
  std::vector<std::string> letters_;
  std::vector<std::string> blanks_;
  std::vector<std::string> alphabet_;
  std::vector<std::string> sets_;
  std::vector<std::string> tokens_;
  std::vector<std::string> regular_tokens_;
  std::vector<std::string> layouts_{"none"};
};

// For a literal or a set.
std::string escaped(const std::string& text);

}  // namespace coppice::differential
