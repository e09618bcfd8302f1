// Kinds, fields and productions: what a grammar says about its nodes.
#include <stdexcept>

#include "api/data.hpp"

namespace coppice {

const internal::KindTable& internal::Language::kinds() const {
  return numbered.get([&] { return std::make_unique<KindTable>(engine->grammar()); });
}

std::vector<std::string_view> Grammar::kinds() const {
  std::vector<std::string_view> names;
  for (const Kind& kind : std::span(all_kinds()).first(data_->language->kinds().own_named()))
    names.push_back(kind.name);
  return names;
}

const std::vector<Kind>& Grammar::all_kinds() const {
  return data_->language->kinds().all();
}

const std::vector<std::string>& Grammar::fields() const {
  return data_->engine().vocabulary().fields;
}

KindId Grammar::kind_id(std::string_view name) const {
  return data_->language->kinds().kind_id(name);
}

FieldId Grammar::field_id(std::string_view name) const {
  return data_->language->kinds().field_id(name);
}

std::optional<Production> Node::production() const {
  const internal::Language& language = *tree_->grammar->language;
  const internal::Production* const maker = language.kinds().maker(type_);
  if (maker == nullptr) return std::nullopt;
  const auto [file, start, end] = maker->place;
  const internal::Source& module = *language.declarations().files[file];
  const std::string_view rule = language.engine->grammar().nonterminals[maker->nonterminal].name;
  return Production{rule, kind().substr(std::min(kind().size(), rule.size() + 1)),
                    module.text().substr(start, end - start), module.path(), module.position(start)};
}

Kinds::Kinds(const Grammar& grammar, const std::vector<std::string>& names, Leaves leaves) {
  auto data = std::make_shared<internal::KindsData>();
  data->language = internal::Access::data(grammar)->language;
  data->types.resize(data->language->engine->vocabulary().types.size());
  for (const std::string& name : names)
    data->language->kinds().mark(name, leaves == Leaves::all, data->types);
  data_ = std::move(data);
}

bool Kinds::contains(const Node& node) const {
  if (internal::Navigator::tree_of(node).grammar->language != data_->language)
    throw std::invalid_argument("the node is of another grammar than the kinds");
  return data_->types[internal::Navigator::type_of(node)] != 0;
}

}  // namespace coppice
