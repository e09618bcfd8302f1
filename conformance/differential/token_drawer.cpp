#include "differential/token_drawer.hpp"

#include <fmt/core.h>

namespace coppice::differential {

// Two draws never stand in one expression unless braces order them, so a seed means the same to every
// compiler.

std::string escaped(const std::string& text) {
  std::string result;
  for (const char c : text) {
    result += c == '\n' ? "\\n" : c == '\t' ? "\\t" : c == '\r' ? "\\r" : std::string(1, c);
  }
  return result;
}

TokenDrawer::TokenDrawer(Dice& dice, bool lines, std::vector<Sketch>& declarations)
    : dice_(dice), declarations_(declarations), case_blind_(dice.percent(12)), guards_(dice.percent(45)) {
  draw_alphabet(lines);
  if (dice_.percent(20)) {
    const Sketch terms = joined({set(), word(dice_.one_of({"|", "-"})), word("[" + character() + "]")});
    declarations_.push_back(wrapped("set Some = ", terms, ";"));
    sets_.emplace_back("Some");
  }
  const std::size_t count = dice_.percent(30) ? 0 : dice_.between(1, 3);
  for (std::size_t index = 0; index < count; ++index) {
    draw_token(fmt::format("{}{}", dice_.percent(12) ? "_" : "", "TUV"[index]));
  }
  if (!blanks_.empty()) draw_layouts();
}

void TokenDrawer::draw_alphabet(bool lines) {
  letters_ = {"a", dice_.percent(15) ? dice_.one_of({"é", "变", "😀"}) : "b"};
  if (dice_.percent(45)) letters_.emplace_back(dice_.one_of({"c", "+", "+"}));
  if (case_blind_ && dice_.percent(30)) {
    letters_ = {"a", "k", "\u212A"};  // the Kelvin sign folds to `k`, and is longer
  } else if (case_blind_) {
    letters_ = {"a", letters_[1], letters_[1] == "é" ? "É" : "A"};
  }
  if (dice_.percent(lines ? 80 : 45)) blanks_.emplace_back(lines && dice_.percent(15) ? "\t" : " ");
  if (lines) blanks_.emplace_back(dice_.percent(10) ? "\r" : "\n");
  alphabet_ = letters_;
  alphabet_.insert(alphabet_.end(), blanks_.begin(), blanks_.end());
}

void TokenDrawer::draw_token(const std::string& name) {
  std::vector<Sketch> alternatives{dice_.percent(12) ? with_capture() : non_empty(2)};
  if (dice_.percent(20)) alternatives.push_back(non_empty(1));
  const bool recursive = dice_.percent(18);
  if (recursive) alternatives.push_back(recursion(name));
  declarations_.push_back(wrapped("token " + name + " = ", joined(alternatives, " | "), ";"));

  while (dice_.percent(28)) {
    Sketch excluded = dice_.percent(15) ? word("keywords") : non_empty(1);
    if (!tokens_.empty() && dice_.percent(35)) excluded = word(dice_.pick(tokens_));
    if (dice_.percent(6)) excluded = joined({word(name), atom()});
    declarations_.push_back(wrapped(name + " != ", excluded, ";"));
  }
  if (dice_.percent(35)) {
    const Sketch successor = dice_.percent(10) ? word("(" + name + ")") : lookahead();
    declarations_.push_back(wrapped(name + (dice_.percent(25) ? " keywords -/- " : " -/- "), successor, ";"));
  }
  tokens_.push_back(name);
  if (!recursive) regular_tokens_.push_back(name);
}

void TokenDrawer::draw_layouts() {
  if (dice_.percent(90)) {
    std::string blanks;
    for (const std::string& blank : blanks_) blanks += escaped(blank);
    std::vector<Sketch> pieces{word("[" + blanks + (dice_.percent(20) ? "]+" : "]"))};
    if (dice_.percent(25)) pieces = {layout_piece()};
    if (dice_.percent(25)) pieces.push_back(layout_piece());
    declarations_.push_back(wrapped("layout = ", joined(pieces, " | "), ";"));
    layouts_.emplace_back("layout");
  }
  if (dice_.percent(30)) {
    declarations_.push_back(wrapped("layout Other = ", layout_piece(), ";"));
    layouts_.emplace_back("Other");
  }
}

// Most pieces begin with a blank, or layout would swallow the whole text.
Sketch TokenDrawer::layout_piece() {
  Sketch blank = word('"' + escaped(dice_.pick(blanks_)) + '"');
  switch (dice_.below(6)) {
    case 0:
      return joined({blank, pattern(1)});
    case 1:
      return joined({blank, leaf()});
    case 2:
      return joined({atom(), atom()});
    case 3:
      return tokens_.empty() ? blank : joined({blank, word(dice_.pick(tokens_))});
    case 4:
      return wrapped("", blank, "*");
    default:
      return blank;
  }
}

Sketch TokenDrawer::recursion(const std::string& name) {
  switch (dice_.below(5)) {
    case 0:
      return joined({word(name), atom()});
    case 1:
      return joined({pattern(1), word(name)});
    case 2:
      return joined({atom(), wrapped("(", joined({word(name), atom()}, " | "), ")*"), atom()});
    case 3:
      return joined({word(name), word(name)});
    default:
      return joined({atom(), word(name), pattern(1)});
  }
}

Sketch TokenDrawer::with_capture() {
  Sketch capture = wrapped("n:", wrapped("(", pattern(1), ")"));
  if (dice_.percent(20)) capture = wrapped("(", capture, dice_.one_of({")?", ")+"}));
  Sketch use = word("$n");
  if (dice_.percent(50)) {
    use = wrapped(dice_.one_of({"until(", "until(", "!(", "&("}), joined({use, atom()}), ")");
  }
  return dice_.percent(50) ? joined({atom(), capture, use}) : joined({capture, atom(), use});
}

Sketch TokenDrawer::non_empty(int depth) {
  switch (dice_.below(7)) {
    case 0:
      return atom();
    case 1:
    case 2:
      return wrapped("", atom(), "+");
    case 3:
      return joined({pattern(depth), atom()});
    case 4:
      return joined({atom(), pattern(depth - 1), pattern(depth - 1)});
    default:
      return joined({atom(), pattern(depth)});
  }
}

Sketch TokenDrawer::pattern(int depth) {
  if (guards_ && dice_.percent(18)) return guard();
  if (depth <= 0) return atom();
  switch (dice_.below(10)) {
    case 0:
      return wrapped("(", joined({pattern(depth - 1), pattern(depth - 1)}, " | "), ")");
    case 1:
    case 2:
      return Sketch{
          "(", {pattern(depth - 1), pattern(depth - 1)}, " ", dice_.one_of({")", ")?", ")*", ")+"})};
    case 3:
      return Sketch{"{", {atom(), atom()}, " ", dice_.one_of({"}*", "}+"})};
    case 4:
      return Sketch{"(", {pattern(depth - 1)}, "", dice_.one_of({"){2}", "){1,2}", "){0,2}", "){2,3}"})};
    case 5:
      return wrapped("until(", dice_.percent(25) ? joined({lookahead(), guard()}) : lookahead(), ")");
    default:
      return Sketch{"", {atom()}, "", dice_.one_of({"", "?", "*", "*", "+"})};
  }
}

Sketch TokenDrawer::atom() {
  if (!tokens_.empty() && dice_.percent(15)) return word(dice_.pick(tokens_));
  if (dice_.percent(2)) return word("keywords");
  return dice_.percent(45) ? set() : literal();
}

std::string TokenDrawer::character() {
  return escaped(dice_.pick(dice_.percent(12) ? alphabet_ : letters_));
}

Sketch TokenDrawer::literal() {
  std::string text = character();
  if (dice_.percent(13)) text += character();
  return word('"' + text + (case_blind_ && dice_.percent(50) ? "\"i" : "\""));
}

Sketch TokenDrawer::set() {
  if (!sets_.empty() && dice_.percent(30)) return word(dice_.pick(sets_));
  if (dice_.percent(18)) return word(dice_.one_of({"any", "[a-z]", "[a-z]", "[\\p{Ll}]"}));
  std::string text = dice_.percent(20) ? "[^" : "[";
  text += character();
  if (dice_.percent(60)) text += character();
  return word(text + "]");
}

Sketch TokenDrawer::leaf() {
  if (!tokens_.empty() && dice_.percent(45)) return word(dice_.pick(tokens_));
  return dice_.percent(20) ? set() : literal();
}

Sketch TokenDrawer::lookahead() {
  if (!regular_tokens_.empty() && dice_.percent(20)) return word("(" + dice_.pick(regular_tokens_) + ")");
  switch (dice_.below(12)) {
    case 0:
      return wrapped("(", joined({literal(), set()}), ")");
    case 1:
      return wrapped("(", joined({wrapped("", set(), "*"), literal()}), ")");
    case 2:
      return wrapped("(", joined({literal(), literal()}, " | "), ")");
    case 3:
      return wrapped("(", joined({literal(), guard()}), ")");
    default:
      return dice_.percent(40) ? set() : literal();
  }
}

Sketch TokenDrawer::guard() {
  if (dice_.percent(22)) return wrapped("!<", set());
  return Sketch{dice_.one_of({"!", "!", "&"}), {lookahead()}, "", ""};
}

}  // namespace coppice::differential
