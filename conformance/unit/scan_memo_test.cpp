// The memo acts only on scans that are longer than the texts of the differential test.
#include <string>
#include <tuple>
#include <vector>

#include "automata/scanner.hpp"
#include "grammar/lower.hpp"
#include "notation/load.hpp"
#include "support/catch.hpp"
#include "text/source.hpp"

namespace coppice::internal {
namespace {

TEST_CASE("The memo of failed scans saves work and changes no match", "[fast paths]") {
  const std::tuple<std::string, bool> kind = GENERATE(table<std::string, bool>({
      {R"("/*" until("*/"))", true},
      {R"("/*" (Comment | [^*/] | "/" !"*" | "*" !"/")* "*/")", false},
  }));
  const std::string& comment = std::get<0>(kind);
  const Declarations declarations = load_grammar_text(
      "memo.cop", "token Comment = " + comment + R"(; S = (Comment | "/" | "*" | [ x])*;)", {});
  const Lowered grammar = lower(build_model(declarations, ""));
  std::string text = "/* x */";
  while (text.size() < 20'000) text += " /*" + std::string(200, 'x') + (text.size() < 1000 ? "*/" : "");
  const Source source("input", text);

  const auto scan_openers = [&](bool scan_memo) {
    Budget budget;
    Scanner scanner(grammar, budget, {std::get<1>(kind), true, true, scan_memo});
    scanner.set_text(source.text());
    BitSet tokens;
    for (std::uint32_t token = 0; token < grammar.tokens.size(); ++token) tokens.insert(token);
    const Scanner::Query query = scanner.token_query(tokens);
    std::vector<std::uint32_t> ends;
    for (std::size_t at = 0; at != std::string::npos; at = text.find("/*", at + 1)) {
      for (const Match match : scanner.scan_all(query, static_cast<std::uint32_t>(at)))
        ends.push_back(match.end);
    }
    return std::pair(ends, budget.spent());
  };
  const auto [ends, work] = scan_openers(true);
  const auto [plain_ends, plain_work] = scan_openers(false);
  CHECK(ends.at(1) == 7);
  CHECK(ends == plain_ends);
  CHECK(3 * work < plain_work);
}

}  // namespace
}  // namespace coppice::internal
