#include <coppice/coppice.hpp>
#include <iostream>

int main() {
  const coppice::Grammar grammar = coppice::Grammar::from_text(R"(
    layout = [ \n];
    Settings = Setting*;
    Setting = key:Word "=" value:Word ";";
    token Word = [a-z0-9]+;
    Word -/- [a-z0-9];
  )");
  const coppice::Tree tree = grammar.parse("width = 80;\nwrap = no;");
  for (const coppice::Diagnostic& diagnostic : tree.diagnostics()) std::cerr << to_string(diagnostic);
  if (tree.status() != coppice::Status::ok) return 1;

  for (const coppice::Node& setting : tree.root()->children()) {
    std::cout << "line " << setting.start_position().line << ": " << setting.child("key")->text() << " is "
              << setting.child("value")->text() << '\n';
  }
}
