#include "api/compiled.hpp"

#include <fmt/format.h>

#include <boost/crc.hpp>

#include "coppice/diagnostic.hpp"

namespace coppice::internal {
namespace {

// As in PNG, these bytes show up a transfer that has changed line ends or the eighth bit.
constexpr std::string_view kMagic = "\211COPC\r\n\n";
constexpr std::uint64_t kFormatVersion = 1;
constexpr std::size_t kNumberBytes = 8;
constexpr std::size_t kHeaderBytes = kMagic.size() + 3 * kNumberBytes;  // version, size and checksum

std::uint64_t checksum(std::string_view bytes) {
  boost::crc_32_type crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return crc.checksum();
}

class Packer {
 public:
  void put(std::uint64_t number) {
    for (std::size_t i = 0; i < kNumberBytes; ++i) bytes += static_cast<char>(number >> (8 * i));
  }

  void put(const std::string& text) {
    put(text.size());
    bytes += text;
  }

  void put(const ModuleName& module) {
    put(static_cast<std::uint64_t>(module.origin));
    put(module.path);
  }

  void put(const RuleChange& change) {
    put(change.removes ? 1U : 0U);
    put(change.text);
  }

  template <typename A, typename B>
  void put(const std::pair<A, B>& pair) {
    put(pair.first);
    put(pair.second);
  }

  void put_all(const auto& items) {
    put(items.size());
    for (const auto& item : items) put(item);
  }

  std::string bytes;
};

class Unpacker {
 public:
  Unpacker(std::string_view bytes, const std::string& path) : rest_(bytes), path_(path) {}

  [[noreturn]] void refuse(std::string message) const {
    throw GrammarError({Diagnostic{Severity::error, path_, {}, 0, 0, std::move(message), ""}});
  }
  [[noreturn]] void refuse_as_damaged(std::string_view how) const {
    refuse(fmt::format("this compiled grammar is {}; make it again with `coppice compile`", how));
  }

  std::string_view take(std::uint64_t size) {
    if (size > rest_.size()) refuse_as_damaged("cut short");
    return std::exchange(rest_, rest_.substr(size)).substr(0, size);
  }

  std::uint64_t number(std::uint64_t largest = UINT64_MAX) {
    const std::string_view bytes = take(kNumberBytes);
    std::uint64_t number = 0;
    for (std::size_t i = kNumberBytes; i-- > 0;) number = number << 8U | static_cast<unsigned char>(bytes[i]);
    if (number > largest) refuse_as_damaged("damaged");
    return number;
  }

  std::string text() { return std::string(take(number())); }

  ModuleName module() {
    return {static_cast<ModuleName::Origin>(number(static_cast<std::uint64_t>(ModuleName::Origin::resolver))),
            text()};
  }

  void repeat(auto read) {
    for (std::uint64_t count = number(); count > 0; --count) read();
  }

 private:
  std::string_view rest_;
  const std::string& path_;
};

}  // namespace

bool looks_compiled(std::string_view bytes) {
  return bytes.starts_with(kMagic.substr(0, kMagic.find('\r')));
}

std::string write_compiled(const Compiled& compiled) {
  Packer body;
  body.put(compiled.recipe.root);
  body.put_all(compiled.recipe.bytes);
  body.put_all(compiled.recipe.imports);
  body.put_all(compiled.recipe.changes);
  body.put(compiled.start);
  for (const auto* const names : {&compiled.without, &compiled.modules, &compiled.extensions})
    body.put_all(*names);
  body.put(compiled.fingerprint);
  body.put(compiled.image);

  Packer file{std::string(kMagic)};
  for (const std::uint64_t number : {kFormatVersion, std::uint64_t{body.bytes.size()}, checksum(body.bytes)})
    file.put(number);
  return file.bytes + body.bytes;
}

Compiled read_compiled(std::string_view bytes, const std::string& path) {
  Unpacker in(bytes, path);
  if (!looks_compiled(bytes) && !kMagic.starts_with(bytes))
    in.refuse("this is not a compiled grammar; `coppice compile` makes one");
  if (in.take(kMagic.size()) != kMagic) in.refuse_as_damaged("damaged");
  if (const std::uint64_t version = in.number(); version != kFormatVersion) {
    in.refuse(
        fmt::format("this compiled grammar has format version {}, so it is damaged or from a later Coppice; "
                    "this one reads version {}",
                    version, kFormatVersion));
  }
  const std::uint64_t size = in.number();
  const std::uint64_t sum = in.number();
  if (size > bytes.size() - kHeaderBytes) in.refuse_as_damaged("cut short");
  if (size < bytes.size() - kHeaderBytes || sum != checksum(bytes.substr(kHeaderBytes)))
    in.refuse_as_damaged("damaged");

  Compiled compiled;
  Recipe& recipe = compiled.recipe;
  recipe.root = in.module();
  in.repeat([&] { recipe.bytes.insert({in.module(), in.text()}); });
  in.repeat([&] { recipe.imports.insert({{in.module(), in.text()}, in.module()}); });
  in.repeat([&] { recipe.changes.push_back({in.number(1) == 1, in.text()}); });
  compiled.start = in.text();
  for (auto* const names : {&compiled.without, &compiled.modules, &compiled.extensions})
    in.repeat([&] { names->push_back(in.text()); });
  compiled.fingerprint = in.number();
  compiled.image = in.text();

  // So that a rebuild never looks at the disk.
  bool is_whole = recipe.bytes.contains(recipe.root);
  for (const auto& [link, module] : recipe.imports) is_whole = is_whole && recipe.bytes.contains(module);
  if (!is_whole) in.refuse_as_damaged("damaged");
  return compiled;
}

}  // namespace coppice::internal
