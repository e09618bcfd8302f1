#include <string>

#include "c/bridge.hpp"

using namespace coppice::c;

namespace {

template <typename Change>
bool change(coppice_options* options, Change apply) {
  return guarded([&] {
    apply(*required(options));
    return true;
  });
}

}  // namespace

coppice_options* coppice_options_new() {
  return guarded([] { return new coppice_options; });
}

void coppice_options_free(coppice_options* options) {
  delete options;
}

bool coppice_options_add_import_folder(coppice_options* options, const char* folder) {
  return change(options, [&](auto& all) { all.grammar.import_folders.emplace_back(required(folder)); });
}

bool coppice_options_set_import_resolver(coppice_options* options, coppice_import_resolver resolver,
                                         void* user) {
  const auto ask = [=](std::string_view name) -> std::optional<std::string> {
    const std::string ended(name);
    coppice_string text{};
    if (!resolver(user, ended.c_str(), &text)) return std::nullopt;
    return std::string(view_of(text.data, text.size));
  };
  return change(options, [&](auto& all) {
    all.grammar.resolve_import = resolver != nullptr ? ask : coppice::ImportResolver();
  });
}

bool coppice_options_set_start(coppice_options* options, const char* rule) {
  return change(options, [&](auto& all) { all.grammar.start = required(rule); });
}

bool coppice_options_set_plain(coppice_options* options, bool plain) {
  return change(options, [&](auto& all) { all.grammar.plain = plain; });
}

bool coppice_options_set_path(coppice_options* options, const char* name_in_messages) {
  return change(options, [&](auto& all) { all.parse.path = required(name_in_messages); });
}

bool coppice_options_set_encoding(coppice_options* options, const char* encoding) {
  return change(options, [&](auto& all) {
    coppice::decode_text("", "", required(encoding));  // refuses an unknown name
    all.parse.encoding = encoding;
  });
}

bool coppice_options_set_strict(coppice_options* options, bool strict) {
  return change(options, [&](auto& all) { all.parse.strict = strict; });
}

bool coppice_options_set_limits(coppice_options* options, uint64_t input, uint64_t memory, uint64_t work) {
  return change(options, [&](auto& all) {
    if (input != 0) all.parse.limits.input = input;
    if (memory != 0) all.parse.limits.memory = memory;
    if (work != 0) all.parse.limits.work = work;
  });
}

bool coppice_options_set_grammar_limits(coppice_options* options, uint64_t text, uint64_t table) {
  return change(options, [&](auto& all) {
    if (text != 0) all.grammar.max_size = text;
    if (table != 0) all.parse.limits.table = table;
  });
}

bool coppice_options_set_cancelled(coppice_options* options, bool cancelled) {
  return change(options, [&](auto& all) { all.cancelled = cancelled; });
}

bool coppice_options_set_printing(coppice_options* options, bool all, uint64_t limit) {
  return change(options, [&](auto& target) { target.write = {.all = all, .limit = limit}; });
}
