#include "recovery/failure_tracer.hpp"

namespace coppice::internal {

bool FailureTracer::is_listening() {
  if (std::exchange(heard_at_, position()) != position()) rejections_.clear();
  return is_exact(position());
}

void FailureTracer::on_failed_guard(const State::Test& test, Arrival arrival) {
  if (!is_listening() || arrival.node == kNone) return;
  const Lowered& grammar = work().grammar;
  arrival.row = work().table.row(test.target);
  rejections_.push_back(
      {{grammar.messages[grammar.guards[test.guard].message], position(), true}, {}, arrival});
}

void FailureTracer::on_filtered(Move move) {
  const Production& production = work().grammar.productions[move.reduction.production];
  if (!is_listening() || production.excludes) return;
  const ForestNode& child = forest().nodes[stacks().link(move.link).node];
  const ForestNode rest = move.reduction.rest == kNone ? ForestNode() : forest().nodes[move.reduction.rest];
  const TraitFilter::Objection why =
      work().filter.explain(work().grammar.child_steps[production.first_child + move.reduction.remaining - 1],
                            {child.traits, child.is_empty()}, {rest.traits, rest.is_empty()});
  rejections_.push_back({{why.message, why.after_child ? child.end : child.start}, move, {}});
}

void FailureTracer::on_left_out(std::uint32_t id, std::uint32_t below, const ForestNode& phrase) {
  if (!is_listening()) return;
  const Lowered& grammar = work().grammar;
  const Production& production = grammar.productions[id];
  const std::string name = production.type == kNoNode
                               ? "this alternative of " + grammar.nonterminals[production.nonterminal].name
                               : grammar.vocabulary.types[production.type].kind;
  const std::uint32_t row = work().table.row_after(stacks()[below].row, production.nonterminal);
  rejections_.push_back(
      {{name + " is left out of the grammar", phrase.start}, {}, {row, below, add_node(phrase)}});
}

void FailureTracer::on_excluded(std::uint32_t nonterminal, Arrival arrival) {
  if (!is_listening()) return;
  const Lowered& grammar = work().grammar;
  const std::string& message = grammar.messages[grammar.nonterminals[nonterminal].exclusion_message];
  rejections_.push_back({{message, forest().nodes[arrival.node].start}, {}, arrival});
}

std::optional<FailureTracer::Objection> FailureTracer::find_objection() {
  constexpr std::size_t kMostTried = 200;
  if (!is_listening()) return std::nullopt;
  for (std::size_t i = 0; i < std::min(rejections_.size(), kMostTried); ++i) {
    const Rejection rejection = rejections_[i];
    forget_tops();
    rejection.move ? move(*rejection.move, true) : arrive(rejection.arrival);
    reduce_all();
    shift_all();
    if (has_accepted() || !shifted().empty()) return rejection.objection;
  }
  return std::nullopt;
}

}  // namespace coppice::internal
