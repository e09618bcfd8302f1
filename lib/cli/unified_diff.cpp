#include "cli/unified_diff.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>

#include "cli/files.hpp"
#include "coppice/text.hpp"

namespace coppice::cli {
namespace {

constexpr std::size_t kContextLines = 3;

using TextLines = std::vector<std::string_view>;

// Each with its line feed, if it has one.
TextLines lines_of(std::string_view text) {
  TextLines lines;
  for (; !text.empty(); text.remove_prefix(lines.back().size()))
    lines.push_back(text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1));
  return lines;
}

// The old lines [first, last) become `text`.
struct LineChange {
  std::size_t first;
  std::size_t last;
  std::string text;
};

void drop_equal_ends(const TextLines& old, LineChange& change) {
  std::string_view text = change.text;
  while (change.first < change.last && old[change.first].ends_with('\n') &&
         text.starts_with(old[change.first]))
    text.remove_prefix(old[change.first++].size());
  for (TextLines rest = lines_of(text);
       change.first < change.last && !rest.empty() && rest.back() == old[change.last - 1]; rest.pop_back())
    text.remove_suffix(old[--change.last].size());
  change.text = std::string(text);
}

// Around the lines of its longest common subsequence, such as the body of a rewritten loop.
void add_split(const TextLines& old, LineChange change, std::vector<LineChange>& changes) {
  constexpr std::size_t kLargestTable = std::size_t{1} << 22U;
  const TextLines lines = lines_of(change.text);
  const std::size_t rows = change.last - change.first;
  const std::size_t width = lines.size() + 1;
  if (rows == 0 || (rows + 1) * width > kLargestTable) {
    if (rows > 0 || !lines.empty()) changes.push_back(std::move(change));
    return;
  }
  std::vector<std::uint16_t> common((rows + 1) * width);
  const auto is_kept = [&](std::size_t i, std::size_t j) {
    return old[change.first + i] == lines[j] && lines[j].ends_with('\n');
  };
  for (std::size_t i = rows; i-- > 0;) {
    for (std::size_t j = lines.size(); j-- > 0;) {
      common[i * width + j] = is_kept(i, j)
                                  ? static_cast<std::uint16_t>(common[(i + 1) * width + j + 1] + 1)
                                  : std::max(common[(i + 1) * width + j], common[i * width + j + 1]);
    }
  }
  LineChange part{change.first, change.first, ""};
  const auto end_part = [&] {
    const std::size_t next = part.last + 1;
    if (part.first < part.last || !part.text.empty()) changes.push_back(std::move(part));
    part = {next, next, ""};
  };
  for (std::size_t i = 0, j = 0; i < rows || j < lines.size(); i = part.last - change.first) {
    if (i < rows && j < lines.size() && is_kept(i, j)) {
      end_part();
      ++j;
    } else if (j == lines.size() || (i < rows && common[i * width + j] == common[(i + 1) * width + j])) {
      ++part.last;
    } else {
      part.text += lines[j++];
    }
  }
  end_part();
}

std::vector<LineChange> changes_of(std::string_view text, const TextLines& old,
                                   const std::vector<Edit>& edits) {
  const auto start_of = [&](std::size_t line) {
    return line < old.size() ? static_cast<std::size_t>(old[line].data() - text.data()) : text.size();
  };
  std::size_t line = 0;
  const auto advance_to = [&](std::size_t offset) {
    while (line + 1 < old.size() && start_of(line + 1) <= offset) ++line;
    return line;
  };
  std::vector<LineChange> changes;
  for (auto edit = edits.begin(); edit != edits.end();) {
    LineChange change{advance_to(edit->start), 0, ""};
    std::size_t copied = start_of(change.first);
    do {
      change.text.append(text.substr(copied, edit->start - copied)).append(edit->text);
      copied = edit->end;
      change.last = std::min(old.size(), advance_to(copied) + 1);
    } while (++edit != edits.end() && advance_to(edit->start) <= change.last);
    change.text += text.substr(copied, start_of(change.last) - copied);
    drop_equal_ends(old, change);
    add_split(old, std::move(change), changes);
  }
  return changes;
}

// The same changes in the lines of a file's bytes. Where those are not the lines of its text, as in UTF-16
// with a 0x0A byte inside a character, it is one change.
std::vector<LineChange> changes_in_bytes(std::vector<LineChange> changes, const TextLines& old,
                                         std::string_view new_bytes) {
  std::string_view rest = new_bytes;
  std::size_t line = 0;
  const auto keeps_lines_to = [&](std::size_t end) {
    for (; line < std::min(end, old.size()) && rest.starts_with(old[line]); ++line)
      rest.remove_prefix(old[line].size());
    return line == end;
  };
  const auto carry_over = [&](LineChange& change) {
    if (change.last > old.size() || !keeps_lines_to(change.first)) return false;
    std::size_t size = 0;
    for (std::size_t count = lines_of(change.text).size(); count > 0; --count)
      size = std::min(rest.find('\n', size), rest.size() - 1) + 1;
    change.text = rest.substr(0, size);
    rest.remove_prefix(size);
    line = change.last;
    return true;
  };
  if (std::ranges::all_of(changes, carry_over) && keeps_lines_to(old.size()) && rest.empty()) return changes;
  LineChange whole{0, old.size(), std::string(new_bytes)};
  drop_equal_ends(old, whole);
  return {whole};
}

// In C's quotes if it could be misread. Otherwise a tab ends a name that has a blank in it.
std::string header_name(std::string_view name) {
  std::string escaped;
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    if (const std::size_t found = std::string_view("\"\\\t\n").find(c); found != std::string_view::npos) {
      escaped += {'\\', "\"\\tn"[found]};
    } else {
      escaped += byte < ' ' || byte == 0x7F ? fmt::format("\\{:03o}", byte) : std::string(1, c);
    }
  }
  if (escaped != name || name.starts_with(' ') || name.ends_with(' ')) return '"' + escaped + '"';
  return name.find(' ') == std::string_view::npos ? escaped : escaped + '\t';
}

class Hunk {
 public:
  explicit Hunk(bool terminal) : terminal_(terminal) {}

  void add(char mark, std::span<const std::string_view> lines) {
    for (const std::string_view line : lines) {
      body_ += mark;
      body_ += terminal_ ? shown(line) : line;
      if (!line.ends_with('\n')) body_ += "\n\\ No newline at end of file\n";
    }
    old_size_ += mark == '+' ? 0 : lines.size();
    new_size_ += mark == '-' ? 0 : lines.size();
  }

  // `growth` is how many lines the hunks so far have added, modulo 2^64.
  void write(std::ostream& out, std::size_t first, std::size_t& growth) const {
    out << fmt::format("@@ -{},{} +{},{} @@\n", first + (old_size_ > 0 ? 1 : 0), old_size_,
                       first + growth + (new_size_ > 0 ? 1 : 0), new_size_)
        << body_;
    growth += new_size_ - old_size_;
  }

 private:
  // Tabs and the line's end stay.
  static std::string shown(std::string_view line) {
    std::string text;
    while (!line.empty()) {
      const std::size_t kept = std::min(line.find_first_of("\t\n"), line.size() - 1);
      const std::string_view piece = line.substr(0, kept + 1);
      text += piece.ends_with('\t') || piece.ends_with('\n')
                  ? escape_text(piece.substr(0, piece.ends_with("\r\n") ? kept - 1 : kept)) + piece.back()
                  : escape_text(piece);
      line.remove_prefix(piece.size());
    }
    return text;
  }

  bool terminal_;
  std::string body_;
  std::size_t old_size_ = 0;
  std::size_t new_size_ = 0;
};

}  // namespace

std::string name_in_diff(const std::string& path) {
  const std::filesystem::path real = real_path(path);
  return path_under(real_path("."), real).value_or(real).string();
}

void write_diff(std::ostream& out, std::string_view name, const FileChange& file, bool terminal) {
  TextLines old = lines_of(file.text);
  std::vector<LineChange> changes = changes_of(file.text, old, file.edits);
  if (changes.empty() || file.old_bytes == file.new_bytes) return;
  if (!terminal) {
    old = lines_of(file.old_bytes);
    changes = changes_in_bytes(std::move(changes), old, file.new_bytes);
  }
  out << fmt::format("--- {0}\n+++ {0}\n", terminal ? escape_text(name) : header_name(name));
  std::size_t growth = 0;
  for (auto change = changes.begin(); change != changes.end();) {
    Hunk hunk(terminal);
    const std::size_t first = change->first - std::min(change->first, kContextLines);
    std::size_t line = first;
    const auto add_old = [&](char mark, std::size_t end) {
      hunk.add(mark, std::span(old).subspan(line, end - line));
      line = end;
    };
    do {
      add_old(' ', change->first);
      add_old('-', change->last);
      hunk.add('+', lines_of(change->text));
    } while (++change != changes.end() && change->first <= line + 2 * kContextLines);
    add_old(' ', std::min(old.size(), line + kContextLines));
    hunk.write(out, first, growth);
  }
}

}  // namespace coppice::cli
