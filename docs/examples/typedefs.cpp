// Prints the casts in preprocessed C files. It reads each with `c/ambiguous`, and keeps the readings that
// agree with the typedefs in scope.
#include <algorithm>
#include <coppice/coppice.hpp>
#include <iostream>
#include <set>

namespace {

using coppice::Node;
using State = coppice::Resolver::State;

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

// The nearest ancestor that is no ambiguity, or else the node itself.
Node owner(const Node& node) {
  std::optional<Node> up = node.parent();
  while (up && up->is_ambiguity()) up = up->parent();
  return up.value_or(node);
}

// The readings of a declarator all declare the same name.
Node declared_name(Node node) {
  while (node.kind() != "Id")
    node = node.is_ambiguity() ? node.alternatives()[0][0] : *node.child("declarator");
  return node;
}

// A state is the index of the newest entry of a linked list, so a dropped reading leaves no trace.
class Scopes {
 public:
  [[nodiscard]] bool is_type(std::string_view name, State state) const {
    if (!ever_types_.contains(name)) return false;
    while (state != 0 && entries_[state].name != name) state = entries_[state].previous;
    return entries_[state].is_type;
  }

  // Only a typedef, or a name that may hide one, needs an entry.
  void declare(std::string_view name, bool is_type, State& state) {
    if (is_type) ever_types_.insert(name);
    if (ever_types_.contains(name)) add({name, is_type}, state);
  }

  // Ends the scope of a function's parameters, which `reopen` brings back for its body.
  void suspend(const Node& function_name, State& state, State before) {
    const State last = std::exchange(state, before);
    if (last != before) add({"", false, function_name.start(), last}, state);
  }

  // Drops what was declared after `suspend`, but nothing from `before`.
  void return_to(const Node& function_name, State& state, State before) const {
    while (state != before && entries_[state].function != function_name.start())
      state = entries_[state].previous;
  }

  void reopen(const Node& function_name, State& state) {
    State at = state;
    return_to(function_name, at, 0);
    for (State hidden = entries_[at].suspended; hidden != entries_[at].previous;
         hidden = entries_[hidden].previous)
      add(entries_[hidden], state);
  }

 private:
  struct Entry {
    std::string_view name;
    bool is_type = false;
    std::size_t function = SIZE_MAX;
    State suspended = 0;
    State previous = 0;
  };

  void add(Entry entry, State& state) {
    entry.previous = std::exchange(state, entries_.size());
    entries_.push_back(entry);
  }

  std::vector<Entry> entries_{1};
  std::set<std::string_view> ever_types_;
};

class TypedefTracker {
 public:
  bool enter(const Node& node, State& state) {
    if (node.kind() == "TranslationUnit") {
      for (const char* const built_in : {"__builtin_va_list", "__int128_t", "__uint128_t"})
        scopes_.declare(built_in, true, state);
    }
    if (node.kind() == "Type.name") return scopes_.is_type(node.text(), state);
    if (node.kind() == "Block" && owner(node).kind().starts_with("Function"))
      scopes_.reopen(declared_name(owner(node)), state);
    const bool must_be_value =
        node.kind() == "Id" && !is_one_of(node.field(), {"name", "field", "label", "declarator"});
    return !must_be_value || !scopes_.is_type(node.text(), state) || owner(node).kind() == "Type.name";
  }

  bool leave(const Node& node, State& state, State before) {
    if (node.kind() == "Enumerator") scopes_.declare(node.child("name")->text(), false, state);
    if (node.kind() == "Declarator.function" && holds_own_parameters(node)) {
      scopes_.suspend(declared_name(node), state, before);
    } else if (node.kind() == "Declarator.function") {
      scopes_.return_to(declared_name(node), state, before);
    } else if (is_scope(node)) {
      state = before;
    }
    return node.field() != "declarator" || node.kind() == "InitDeclarator" || declare(node, state);
  }

 private:
  static bool is_scope(const Node& node) {
    const auto is_control = [](const Node& it) {
      return is_one_of(it.kind(), {"Stmt.if", "Stmt.switch", "Stmt.while", "Stmt.do", "Stmt.for"});
    };
    return is_one_of(node.kind(), {"Block", "AbstractDeclarator.function"}) || is_control(node) ||
           (is_one_of(node.field(), {"then", "else", "body"}) && is_control(owner(node)));
  }

  // As opposed to those of a function that it returns or points to.
  static bool holds_own_parameters(const Node& declarator) {
    Node inner = *declarator.child("declarator");
    while (inner.kind() == "Declarator.group") inner = *inner.child("declarator");
    return inner.kind() == "Id";
  }

  // A name is in scope from the end of its whole declarator.
  bool declare(const Node& declarator, State& state) {
    Node declaration = owner(declarator);
    if (declaration.kind() == "InitDeclarator") declaration = owner(declaration);
    if (!is_one_of(declaration.kind(),
                   {"Declaration", "Declaration.inferred", "Parameter", "Function", "Function.old_style"}))
      return true;
    const Node name = declared_name(declarator);
    // In a parameter, `int (T)` is a function that takes a T.
    const std::string_view lead = declarator.text().substr(0, name.start() - declarator.start());
    if (declaration.kind() == "Parameter" && scopes_.is_type(name.text(), state) &&
        lead.substr(0, lead.find_last_not_of(" \t\r\n") + 1).ends_with('('))
      return false;
    const std::vector<Node> words = declaration.children();
    scopes_.declare(name.text(),
                    std::ranges::any_of(words, [](const Node& word) { return word.text() == "typedef"; }),
                    state);
    return true;
  }

  Scopes scopes_;
};

}  // namespace

int main(int argc, char** argv) {
  const coppice::Grammar grammar = coppice::Grammar::bundled("c/ambiguous");
  int status = 0;
  for (const std::string& path : std::vector<std::string>(argv + 1, argv + argc)) {
    TypedefTracker tracker;
    const coppice::Resolver resolver{std::bind_front(&TypedefTracker::enter, &tracker),
                                     std::bind_front(&TypedefTracker::leave, &tracker)};
    const coppice::Tree tree = resolve(grammar.parse_file(path), resolver);
    for (const coppice::Diagnostic& diagnostic : tree.diagnostics()) std::cerr << to_string(diagnostic);
    if (tree.status() != coppice::Status::ok) {
      status = 1;
      continue;
    }
    for (const Node& node : coppice::Descendants(*tree.root())) {
      if (node.kind() != "Exp.cast") continue;
      const auto [line, column] = node.start_position();
      std::cout << path << ':' << line << ':' << column << ": cast to "
                << coppice::escape_text(node.child("type")->text()) << '\n';
    }
  }
  return status;
}
