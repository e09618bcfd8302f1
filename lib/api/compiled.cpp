#include "api/compiled.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/crc.hpp>

#include "coppice/diagnostic.hpp"
#include "support/archive.hpp"

namespace coppice::internal {
namespace {

// As in PNG, these bytes show up a transfer that has changed line ends or the eighth bit.
constexpr std::string_view kMagic = "\211COPC\r\n\n";
constexpr std::uint64_t kFormatVersion = 1;

std::uint64_t checksum(std::string_view bytes) {
  boost::crc_32_type crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return crc.checksum();
}

[[noreturn]] void refuse(const std::string& path, std::string message) {
  throw GrammarError({Diagnostic{Severity::error, path, {}, 0, 0, std::move(message), ""}});
}

// So that a rebuild never looks at the disk.
bool is_whole(const Recipe& recipe) {
  const auto is_known = [&](const ModuleName& module) {
    return module.origin <= ModuleName::Origin::resolver && recipe.bytes.contains(module);
  };
  return is_known(recipe.root) &&
         std::ranges::all_of(recipe.imports, [&](const auto& import) { return is_known(import.second); });
}

}  // namespace

bool looks_compiled(std::string_view bytes) {
  return bytes.starts_with(kMagic.substr(0, kMagic.find('\r')));
}

std::string write_compiled(Compiled compiled) {
  Writer<ByteLayout::portable> body;
  body(compiled);
  std::uint64_t version = kFormatVersion;
  std::uint64_t size = body.written().size();
  std::uint64_t sum = checksum(body.written());
  Writer<ByteLayout::portable> header;
  header(version, size, sum);
  return std::string(kMagic) + header.written() + body.written();
}

Compiled read_compiled(std::string_view bytes, const std::string& path) try {
  if (!looks_compiled(bytes) && !kMagic.starts_with(bytes))
    refuse(path, "this is not a compiled grammar; `coppice compile` makes one");
  if (!bytes.starts_with(kMagic)) throw BadArchive(bytes.size() < kMagic.size() ? "cut short" : "damaged");
  Reader<ByteLayout::portable> in(bytes.substr(kMagic.size()));
  std::uint64_t version = 0;
  in(version);
  if (version != kFormatVersion) {
    refuse(path, fmt::format(
                     "this compiled grammar has format version {}, so it is damaged or from a later Coppice; "
                     "this one reads version {}",
                     version, kFormatVersion));
  }
  std::uint64_t size = 0;
  std::uint64_t sum = 0;
  in(size, sum);
  in.expect(size);
  if (size != in.rest().size() || sum != checksum(in.rest())) throw BadArchive("damaged");
  Compiled compiled;
  in(compiled);
  if (!is_whole(compiled.recipe)) throw BadArchive("damaged");
  return compiled;
} catch (const BadArchive& how) {
  refuse(path, fmt::format("this compiled grammar is {}; make it again with `coppice compile`", how.what()));
}

}  // namespace coppice::internal
