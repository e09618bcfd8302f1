#include "notation/declaration_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "notation/characters.hpp"
#include "notation/lexeme_stream.hpp"
#include "notation/names.hpp"
#include "notation/pattern_reader.hpp"
#include "text/quote.hpp"

namespace coppice::internal {
namespace {

constexpr std::array<std::string_view, 6> kReservedWords{"layout",   "any",   "none",
                                                         "keywords", "using", "until"};

// Apart from `layout`, the words that begin declarations are not reserved: `start = "x";` is a rule.
class DeclarationReader {
 public:
  DeclarationReader(std::uint32_t file, Declarations& out, Findings& findings)
      : in_(out.files[file]->text(), file, findings), out_(out), is_root_(file == 0) {}

  std::vector<ImportDecl> read_all() {
    while (!in_.sees(Lexeme::Kind::end)) {
      try {
        declaration();
        in_.expect_semicolon();
      } catch (const BadDeclaration&) {
        in_.skip_declaration();
      }
    }
    return std::move(imports_);
  }

 private:
  void declaration() {
    if (in_.sees_restriction(false)) return restriction();
    if (in_.sees(Lexeme::Kind::name) && last_word_of(in_.peek().text) == "layout") return layout();
    if (in_.sees(Lexeme::Kind::name) && in_.sees("=", 1)) return rule(RuleDecl::Kind::syntax, new_name());
    if (in_.sees(Lexeme::Kind::name) && in_.sees("!=", 1)) return exclusion(in_.expect_name("a rule"));
    if (in_.accept("token")) return rule(RuleDecl::Kind::token, new_name());
    if (in_.accept("set")) return set();
    if (in_.accept("priority")) return priority();
    if (in_.sees("prefer") || in_.sees("avoid")) return preference();
    if (in_.accept("start")) return start();
    if (in_.accept("extensions")) return extensions();
    if (in_.accept("import")) return import_module();
    refuse_declaration();
  }

  [[noreturn]] void refuse_declaration() {
    if (!in_.sees(Lexeme::Kind::name) && !in_.sees(Lexeme::Kind::literal)) {
      if (in_.sees("|")) in_.fail(in_.peek().place, "this alternative has no rule; remove the `;` before it");
      in_.fail_expecting("a declaration");
    }
    const Lexeme& first = in_.take();
    if (in_.sees(Lexeme::Kind::name) || in_.sees(Lexeme::Kind::literal)) {
      const std::string guess =
          did_you_mean(first.text, {kDeclarationWords.begin(), kDeclarationWords.end()});
      if (!guess.empty()) in_.fail(first.place, "unknown declaration " + backquoted(first.text) + guess);
    }
    if (first.kind == Lexeme::Kind::literal) in_.fail_expecting("`-/-` after " + backquoted(first.text));
    if (in_.sees(Lexeme::Kind::end)) in_.fail_expecting("`=`");
    in_.fail(in_.peek().place, fmt::format("expected `=`, `!=` or `-/-` after {}, but found {}",
                                           backquoted(first.text), backquoted(in_.peek().text)));
  }

  Name new_name() { return unreserved(in_.expect_name("a name")); }

  Name unreserved(Name name) {
    if (std::find(kReservedWords.begin(), kReservedWords.end(), last_word_of(name.text)) !=
        kReservedWords.end()) {
      in_.fail(name.place, fmt::format("`{}` is reserved; choose another name", name.text));
    }
    return name;
  }

  // "layout" Name? "=" alternatives, or an exclusion from the default layout
  void layout() {
    Name name = in_.expect_name("`layout`");
    if (name.text == "layout" && in_.sees(Lexeme::Kind::name))
      return rule(RuleDecl::Kind::layout, new_name());
    if (in_.sees("!=")) return exclusion(std::move(name));
    rule(RuleDecl::Kind::layout, std::move(name));
  }

  // "=" "|"? {(sequence ("->" Name)?) "|"}+
  void rule(RuleDecl::Kind kind, Name name) {
    in_.expect("=", "`=` after " + backquoted(name.text));
    RuleDecl decl{kind, std::move(name), {}};
    in_.accept("|");
    do {
      decl.alternatives.push_back({PatternReader(in_).sequence(), std::nullopt});
      if (kind == RuleDecl::Kind::syntax && in_.accept("->")) {
        decl.alternatives.back().label = in_.expect_word("a label after `->`");
      }
    } while (in_.accept("|"));
    out_.rules.push_back(std::move(decl));
  }

  // "set" Name "=" "|"? {primary ("|" | "-")}+
  void set() {
    SetDecl decl{new_name(), {}};
    in_.expect("=", "`=` after " + backquoted(decl.name.text));
    in_.accept("|");
    bool subtract = false;
    do {
      if (in_.sees("(")) {
        in_.fail(in_.peek().place,
                 "a set has no groups: `|` and `-` apply left to right; name the part as a set of its own");
      }
      decl.terms.push_back({subtract, PatternReader(in_).primary()});
      subtract = in_.accept("-");
    } while (subtract || in_.accept("|"));
    if (in_.sees("*") || in_.sees("+") || in_.sees("?") || in_.sees(Lexeme::Kind::set)) {
      in_.fail(in_.peek().place,
               "a set matches one character; join sets with `|`, or declare a `token` for longer text");
    }
    out_.sets.push_back(std::move(decl));
  }

  // Name "!=" choice
  void exclusion(Name name) {
    in_.take();
    out_.exclusions.push_back({std::move(name), PatternReader(in_).choice()});
  }

  // primary+ "-/-" alternatives
  void restriction() {
    RestrictionDecl decl;
    while (!in_.accept("-/-")) decl.subjects.push_back(PatternReader(in_).primary());
    decl.successors = PatternReader(in_).alternatives();
    out_.restrictions.push_back(std::move(decl));
  }

  // "priority" Name ":" {level ">"}+
  void priority() {
    PriorityDecl decl{in_.expect_name("a rule after `priority`"), {}};
    in_.expect(":", "`:` after the rule's name");
    do {
      decl.levels.push_back(level());
    } while (in_.accept(">"));
    if (in_.sees("<")) in_.fail(in_.peek().place, "priorities run from high to low; write `a > b`");
    if (in_.sees(Lexeme::Kind::name) && !in_.peek().starts_line) {
      in_.fail(in_.peek().place,
               "expected `>` or `;`; the labels of one level stand in parentheses, as in `left(a b)`");
    }
    out_.priorities.push_back(std::move(decl));
  }

  // Name | ("left" | "right" | "nonassoc")? "(" Name+ ")"
  PriorityDecl::Level level() {
    using enum PriorityDecl::Associativity;
    PriorityDecl::Level result;
    if (!in_.sees("(")) {
      Name word = in_.expect_name("a label");
      if (!in_.sees("(")) return {none, {std::move(word)}};
      if (word.text != "left" && word.text != "right" && word.text != "nonassoc") {
        in_.fail(word.place, "expected `left`, `right` or `nonassoc`, but found " + backquoted(word.text));
      }
      result.associativity = word.text == "left" ? left : (word.text == "right" ? right : nonassoc);
    }
    const Lexeme& opener = in_.take();
    do {
      result.labels.push_back(in_.expect_name("a label"));
    } while (in_.sees(Lexeme::Kind::name));
    in_.expect_closer(")", opener);
    return result;
  }

  // ("prefer" | "avoid") Name "." Name
  void preference() {
    const bool avoid = in_.take().text == "avoid";
    Name name = in_.expect_name("a rule and a label, as in `Stmt.call`");
    in_.expect(".", fmt::format("a label, as in `{}.label`", name.text));
    out_.preferences.push_back({std::move(name), in_.expect_name("a label after `.`"), avoid});
  }

  // "start" Name
  void start() {
    Name name = in_.expect_name("a rule after `start`");
    if (!is_root_) return;
    if (out_.start && out_.start->text != name.text) {
      in_.fail(name.place,
               fmt::format("the start rule is already {} ({}); a grammar has one",
                           backquoted(out_.start->text), in_.findings().where(out_.start->place)));
    }
    out_.start = std::move(name);
  }

  // "extensions" Literal+
  void extensions() {
    if (!in_.sees(Lexeme::Kind::literal)) in_.fail_expecting("an extension in quotes, such as `\"py\"`");
    do {
      const Pattern literal = literal_pattern(in_.take(), in_.findings());
      if (is_root_) out_.extensions.push_back(literal.text.substr(literal.text.starts_with('.') ? 1 : 0));
    } while (in_.sees(Lexeme::Kind::literal) && !in_.sees_declaration());
  }

  // "import" Path ("as" Name)?, where a path is all up to the next space or `;`
  void import_module() {
    if (in_.sees(Lexeme::Kind::literal)) {
      in_.fail(in_.peek().place, "a module's path has no quotes and no `.cop`, as in `import lib/names;`");
    }
    if (in_.sees(";") || in_.sees(Lexeme::Kind::end)) in_.fail_expecting("the path of a module");
    const Place first = in_.take().place;
    while (in_.peek().place.start == in_.previous().place.end && !in_.sees(";") &&
           !in_.sees(Lexeme::Kind::end)) {
      in_.take();
    }
    const Place place = in_.since(first);
    ImportDecl decl{{std::string(in_.findings().spelling(place)), place}, std::nullopt};
    if (in_.accept("as")) decl.alias = unreserved(in_.expect_word("a name after `as`"));
    imports_.push_back(std::move(decl));
  }

  LexemeStream in_;
  Declarations& out_;
  bool is_root_;
  std::vector<ImportDecl> imports_;
};

}  // namespace

std::vector<ImportDecl> read_declarations(std::uint32_t file, Declarations& declarations,
                                          Findings& findings) {
  return DeclarationReader(file, declarations, findings).read_all();
}

}  // namespace coppice::internal
