#include "glr/tables.hpp"

namespace coppice::internal {
namespace {

// Follow sets make a parse fork more. For a full language, that costs about as much over this many bytes
// as the whole table does.
constexpr std::uint64_t kBytesWorthWholeTable = 100'000;

}  // namespace

Tables::Tables(std::string_view image) {
  Reader reader(image);
  reader(fast_paths_, grammar_);
  whole_.get([&] { return std::make_unique<Automaton>(grammar_, options(true), reader); });
}

void Tables::inherit(const Tables& old) {
  const Automaton* const inheritance = old.lazy_.peek();
  if (inheritance == nullptr) return;
  lazy_.get([&] {
    auto automaton = std::make_unique<Automaton>(grammar_, TableOptions{.whole = false});
    automaton->inherit(*inheritance);
    return automaton;
  });
}

const Automaton& Tables::automaton_for(std::uint64_t bytes) const {
  if (const Automaton* const whole = whole_.peek()) return *whole;
  if (fast_paths_.whole_table && fast_paths_.lookahead &&
      (bytes > kBytesWorthWholeTable || (bytes_seen_ += bytes) > kBytesWorthWholeTable)) {
    return whole_.get([&] { return std::make_unique<Automaton>(grammar_, options(true)); });
  }
  if (fast_paths_.lookahead && fast_paths_.early_filters) return lazy_automaton();
  return lazy_without_fast_paths_.get([&] { return std::make_unique<Automaton>(grammar_, options(false)); });
}

const Automaton& Tables::lazy_automaton() const {
  return lazy_.get([&] { return std::make_unique<Automaton>(grammar_, TableOptions{.whole = false}); });
}

const OpenGrammar& Tables::open_grammar(Cuts cuts) const {
  return open_grammars_[static_cast<std::size_t>(cuts)].get(
      [&] { return std::make_unique<OpenGrammar>(open_ends(grammar_, cuts)); });
}

std::size_t Tables::states_built() const {
  const Automaton* automaton = whole_.peek();
  if (automaton == nullptr) automaton = lazy_without_fast_paths_.peek();
  if (automaton == nullptr) automaton = lazy_.peek();
  return automaton == nullptr ? 0 : automaton->states_built();
}

std::string Tables::image() const {
  Writer writer;
  FastPaths fast_paths = fast_paths_;
  Lowered grammar = grammar_;
  writer(fast_paths, grammar);
  automaton_for(UINT64_MAX).save(writer);
  return writer.written();
}

}  // namespace coppice::internal
