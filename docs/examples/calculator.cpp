#include <iostream>

#include "arithmetic.h"

double evaluate(const coppice::Node& node, const std::vector<double>& operands) {
  if (node.kind() == "Number") return std::strtod(std::string(node.text()).c_str(), nullptr);
  if (node.kind() == "Exp.negate") return -operands[0];
  if (node.kind() == "Exp.multiply") return operands[0] * operands[1];
  if (node.kind() == "Exp.divide") return operands[0] / operands[1];
  if (node.kind() == "Exp.add") return operands[0] + operands[1];
  if (node.kind() == "Exp.subtract") return operands[0] - operands[1];
  return operands[0];
}

int main(int argc, char** argv) {
  const coppice::Tree tree = arithmetic().parse(argc > 1 ? argv[1] : "");
  for (const coppice::Diagnostic& diagnostic : tree.diagnostics()) std::cerr << to_string(diagnostic);
  if (tree.status() != coppice::Status::ok) return 1;
  std::cout << coppice::fold<double>(*tree.root(), evaluate) << '\n';
}
