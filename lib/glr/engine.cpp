#include "glr/engine.hpp"

#include <mutex>
#include <optional>

#include "glr/parser.hpp"
#include "grammar/lower.hpp"
#include "support/archive.hpp"

namespace coppice::internal {

struct Engine::Parts {
  FastPaths fast_paths;
  Lowered grammar;
  std::optional<Automaton> automaton;
  TraitPool traits{grammar};
  std::mutex mutex;
  std::vector<std::unique_ptr<Parser>> idle_parsers;

  [[nodiscard]] TableOptions table_options() const {
    return {fast_paths.lookahead, fast_paths.early_filters, fast_paths.whole_table};
  }

  // A parser that throws is not put back.
  auto with_parser(auto job) {
    std::unique_ptr<Parser> parser;
    std::unique_lock lock(mutex);
    if (!idle_parsers.empty()) {
      parser = std::move(idle_parsers.back());
      idle_parsers.pop_back();
    }
    lock.unlock();
    if (!parser) parser = std::make_unique<Parser>(grammar, *automaton, traits, fast_paths);
    auto result = job(*parser);
    if (parser->is_worth_keeping()) {
      lock.lock();
      idle_parsers.push_back(std::move(parser));
    }
    return result;
  }
};

Engine::Engine(const Model& model, FastPaths fast_paths) : parts_(std::make_unique<Parts>()) {
  parts_->fast_paths = fast_paths;
  parts_->grammar = lower(model);
  parts_->automaton.emplace(parts_->grammar, parts_->table_options());
}

Engine::Engine(std::string_view image) : parts_(std::make_unique<Parts>()) {
  Reader reader(image);
  reader(parts_->fast_paths, parts_->grammar);
  parts_->automaton.emplace(parts_->grammar, parts_->table_options(), reader);
}

Engine::~Engine() = default;

ParseOutcome Engine::parse(const Source& source, const ParseLimits& limits) const {
  return parts_->with_parser([&](Parser& parser) { return parser.parse(source, limits); });
}

std::vector<Comment> Engine::comments(const Source& source, std::uint32_t layout,
                                      std::uint32_t offset) const {
  return parts_->with_parser([&](Parser& parser) { return parser.comments(source, layout, offset); });
}

std::uint32_t Engine::first_layout() const {
  return parts_->grammar.first_layout;
}

const Vocabulary& Engine::vocabulary() const {
  return parts_->grammar.vocabulary;
}

std::size_t Engine::states_built() const {
  return parts_->automaton->states_built();
}

std::string Engine::image() const {
  Writer writer;
  writer(parts_->fast_paths, parts_->grammar);
  parts_->automaton->save(writer);
  return writer.written();
}

}  // namespace coppice::internal
