// Numbers what productions refer to: terminals, guards, node types, fields, filters and traits.
#pragma once

#include <map>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "grammar/lowered.hpp"
#include "grammar/lowering/term_builder.hpp"
#include "grammar/model.hpp"

namespace coppice::internal {

// Asking twice for the same thing gives the same number.
class Catalog {
 public:
  Catalog(const Model& model, Lowered& grammar);

  std::uint32_t layout(std::uint32_t model_rule);
  std::uint32_t terminal(const Pattern& leaf, std::uint32_t layout);
  std::uint32_t text_guard(const Pattern& guard);
  std::uint32_t restriction_guard(std::uint32_t rule, const TextRestriction& restriction);
  std::uint32_t column_guard(const Pattern& guard, std::uint32_t children_before);
  std::uint32_t node_type(std::uint32_t rule, std::uint32_t label);
  std::uint32_t missing_type(const std::string& what, Place place);
  std::uint32_t field(const Pattern& named);
  // kNone unless the name is narrowed by labels.
  [[nodiscard]] std::uint32_t label_filter(const Pattern& name) const;
  // What an alternative adds to the traits of its phrase.
  std::uint32_t traits(std::uint32_t rule, std::uint32_t label, bool open_left, bool open_right);
  std::uint32_t exclusion_message(std::uint32_t rule);

 private:
  struct LabelFilter {
    std::uint32_t rule;
    std::vector<std::uint32_t> labels;
    bool except;
    friend auto operator<=>(const LabelFilter&, const LabelFilter&) = default;
  };

  [[nodiscard]] LabelFilter filter_of(const Pattern& name) const;
  void collect_label_filters(const Pattern& pattern);
  std::uint32_t token(const Pattern& leaf);
  std::uint32_t guard(Guard guard, const std::string& message);
  std::uint32_t add_type(NodeType type, Place place);
  std::uint32_t intern(const Traits& traits);
  [[nodiscard]] Traits adjacency_traits(std::uint32_t rule, std::uint32_t label) const;
  std::uint32_t message(const std::string& text);
  [[nodiscard]] std::string name_of(std::uint32_t rule, std::uint32_t label) const;
  [[nodiscard]] std::string spelling(Place place) const;
  [[nodiscard]] std::string where(Place place) const;
  void check_room(std::size_t used, const char* what, Place place) const;

  const Model& model_;
  Lowered& grammar_;
  TermBuilder terms_;
  std::map<std::uint32_t, std::uint32_t> layouts_;
  std::map<std::pair<std::uint32_t, std::string>, std::uint32_t> tokens_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> terminals_;
  std::map<Guard, std::uint32_t> guards_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> node_types_;
  std::map<std::string, std::uint32_t> missing_types_;
  std::map<std::string, std::uint32_t> fields_;
  std::map<LabelFilter, std::uint32_t> label_filters_;
  std::map<Traits, std::uint32_t> traits_{{Traits{}, 0}};
};

}  // namespace coppice::internal
