// Checks fragments and reparsing on real files, whose paths come on standard input.
#include <fmt/format.h>

#include <algorithm>
#include <iostream>
#include <random>
#include <sstream>

#include "coppice/coppice.hpp"

namespace {

constexpr const char* kUsage = R"(usage: coppice_services CHECK GRAMMAR COUNT < PATHS
  cuts   no random cut of a file is refused as a fragment: every other one between leaves, the rest anywhere
  edits  after each random edit or undo, the reparsed tree and its messages are those of a new parse
)";

constexpr std::size_t kRoundsPerFile = 50;
constexpr std::size_t kLongestCut = 2000;
constexpr std::size_t kLongestEdit = 40;
constexpr std::size_t kLargestEditedText = 100'000;

class Checker {
 public:
  explicit Checker(const std::string& grammar) : grammar_(coppice::Grammar::bundled(grammar)) {
    for (std::string path; std::getline(std::cin, path);) paths_.push_back(path);
    if (paths_.empty()) throw std::runtime_error("no files");
  }

  // Gives the number of faults.
  std::size_t run(std::string_view check, std::size_t count) {
    while (done_ < count) {
      const coppice::Tree tree = grammar_.parse_file(paths_[below(paths_.size())]);
      if (tree.status() != coppice::Status::ok || tree.text().empty()) continue;
      check == "cuts" ? cut(tree) : edit(shortened(tree));
    }
    fmt::print("{} of {} {} are right\n", done_ - faults_, done_, check);
    if (check == "edits") fmt::print("{} reused text, and {} left a syntax error\n", reusing_, broken_);
    return faults_;
  }

 private:
  std::size_t below(std::size_t bound) { return static_cast<std::size_t>(random_() % bound); }

  static std::size_t char_start(std::string_view text, std::size_t at) {
    at = std::min(at, text.size());
    while (at < text.size() && (text[at] & 0xC0) == 0x80) --at;
    return at;
  }

  void cut(const coppice::Tree& tree) {
    std::vector<std::size_t> ends;
    for (const coppice::Node node : coppice::Descendants(*tree.root(), coppice::Leaves::all)) {
      if (node.is_leaf()) ends.insert(ends.end(), {node.start(), node.end()});
    }
    for (std::size_t round = 0; round < kRoundsPerFile && !ends.empty(); ++round, ++done_) {
      const bool anywhere = round % 2 == 1;
      const auto snap = [&](std::size_t at) {
        return anywhere ? char_start(tree.text(), at) : *std::lower_bound(ends.begin(), ends.end() - 1, at);
      };
      const std::size_t start = snap(below(tree.text().size()));
      const std::size_t end = snap(start + below(1 + below(1 + below(kLongestCut))));
      const coppice::Fragment fragment = parse_fragment(grammar_, tree.text().substr(start, end - start),
                                                        {anywhere, 1}, {.encoding = "UTF-8"});
      if (fragment.failure == coppice::Failure::none && !fragment.completions.empty()) continue;
      fault(fmt::format("{}: bytes {} to {} are refused{}", tree.path(), start, end,
                        anywhere ? " anywhere" : ""));
    }
  }

  // A large file loses some of the root's children, so that each parse from scratch is quick.
  coppice::Tree shortened(const coppice::Tree& tree) {
    if (tree.text().size() <= kLargestEditedText) return tree;
    coppice::Node parent = *tree.root();
    while (parent.children().size() == 1 || parent.children().size() == 2) parent = parent.children().back();
    const std::vector<coppice::Node> children = parent.children();
    if (children.empty()) return tree;
    const std::size_t first = below(children.size());
    std::size_t last = first;
    while (last + 1 < children.size() &&
           children[last + 1].end() - children[first].start() < kLargestEditedText)
      ++last;
    return reparse(tree, {{children.front().start(), children[first].start()},
                          {children[last].end(), children.back().end()}});
  }

  coppice::Edit draw_edit(std::string_view text) {
    const std::size_t start = char_start(text, below(text.size() + 1));
    const std::size_t from = char_start(text, below(text.size() + 1));
    const auto length = [&] { return below(2) == 0 ? below(2) : below(kLongestEdit); };
    return {start, char_start(text, start + length()),
            std::string(text.substr(from, char_start(text, from + length()) - from))};
  }

  void edit(coppice::Tree tree) {
    std::vector<coppice::Edit> undos;
    for (std::size_t round = 0; round < kRoundsPerFile; ++round, ++done_) {
      coppice::Edit edit = draw_edit(tree.text());
      if (!undos.empty() && below(3) != 0) {
        edit = undos.back();
        undos.pop_back();
      } else {
        undos.push_back({edit.start, edit.start + edit.text.size(),
                         std::string(tree.text().substr(edit.start, edit.end - edit.start))});
      }
      const std::string text = std::string(tree.text()).replace(edit.start, edit.end - edit.start, edit.text);
      tree = reparse(tree, {edit});
      reusing_ += tree.statistics().reused_bytes > 0 ? 1 : 0;
      broken_ += tree.status() == coppice::Status::error ? 1 : 0;
      if (printed(tree) == printed(grammar_.parse(text, {.path = tree.path(), .encoding = "UTF-8"})))
        continue;
      fault(fmt::format("{}: edit {} at byte {} reparses wrongly", tree.path(), round, edit.start));
    }
  }

  static std::string printed(const coppice::Tree& tree) {
    std::ostringstream out;
    tree.write(out, coppice::Format::json);
    return fmt::format("{} {}", tree.statistics().nodes, out.str());
  }

  void fault(const std::string& message) {
    ++faults_;
    fmt::print("{}\n", message);
  }

  coppice::Grammar grammar_;
  std::vector<std::string> paths_;
  std::mt19937_64 random_{1};
  std::size_t done_ = 0;
  std::size_t faults_ = 0;
  std::size_t reusing_ = 0;
  std::size_t broken_ = 0;
};

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.size() != 3 || (words[0] != "cuts" && words[0] != "edits")) throw std::runtime_error(kUsage);
  return Checker(words[1]).run(words[0], std::stoul(words[2])) == 0 ? 0 : 1;
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
