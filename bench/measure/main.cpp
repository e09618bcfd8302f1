// Takes the raw measurements that the Python modules of bench/ turn into ratios.
#include <benchmark/benchmark.h>
#include <fmt/core.h>
#include <malloc.h>

#include <array>
#include <cstdio>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <map>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "measure/editing.hpp"
#include "measure/parser.hpp"
#include "measure/workbench.hpp"

namespace coppice::bench {
namespace {

constexpr const char* kUsage = R"(usage: coppice_bench COMMAND

  time (PARSER GRAMMAR LIST)... [--benchmark_OPTION...]
      One benchmark for each triple, named by its number and parser. An iteration parses each file once.
  once PARSER GRAMMAR LIST
      Parses each file once. Prints CPU seconds, peak bytes of memory and the number of files refused.
  survey GRAMMAR LIST
      Prints for each file Coppice's status, forks and tokens.

  damage PARSER GRAMMAR LIST
      The list has pairs of a valid file and a broken copy. Prints for each pair the errors in both, the nodes
      of the first, and how many of those the second has too.
  read GRAMMAR LIST PARSER...
      Prints for each parser the seconds to parse, to walk, to walk with a cursor, and to list the comments.
  edit PARSER GRAMMAR FILE
      Types a letter and takes it out again, all over the file. Prints the seconds of each edit.
  mistype PARSER GRAMMAR FILE
      The same with a character that breaks the file. Prints the seconds of the edits that do so.
  endure GRAMMAR FILE
      Prints the resident bytes after 1,000 edits and after 100,000.
  workbench GRAMMAR FILE
      Loads, edits and selects from the source of the Java grammar. Prints seconds and states.

PARSER is coppice, plain, tree-sitter or flex-bison. LIST is a file with one path on each line.)";

constexpr std::size_t kWordsPerJob = 3;

std::unique_ptr<Parser> make_parser(const std::string& name, const std::string& grammar) {
  if (name == "coppice" || name == "plain") return make_coppice(grammar, name == "plain");
  if (name == "tree-sitter") return make_tree_sitter(grammar);
  if (name == "flex-bison") return make_flex_bison(grammar);
  throw std::runtime_error(kUsage);
}

std::ifstream open_file(const std::string& path) {
  std::ifstream in(path, std::ios::binary);
  if (!in) throw std::runtime_error("cannot read " + path);
  return in;
}

std::string read_text(const std::string& path) {
  std::string text(std::filesystem::file_size(path), '\0');
  open_file(path).read(text.data(), static_cast<std::streamsize>(text.size()));
  return text;
}

std::vector<std::string> read_lines(const std::string& path) {
  std::vector<std::string> lines;
  std::ifstream in = open_file(path);
  for (std::string line; std::getline(in, line);) lines.push_back(line);
  return lines;
}

void time_files(benchmark::State& state, Parser* parser, const std::vector<std::string>* texts) {
  std::int64_t bytes = 0;
  int refused = 0;
  while (state.KeepRunning()) {
    for (const std::string& text : *texts) {
      if (!parser->parse(text)) ++refused;
      bytes += static_cast<std::int64_t>(text.size());
    }
  }
  state.SetBytesProcessed(bytes);
  state.counters["refused"] = refused;
}

// One iteration a repetition: a parser that saw the same text just before would find its branches learnt.
void run_benchmarks(std::span<const std::string> jobs) {
  std::map<std::pair<std::string, std::string>, std::unique_ptr<Parser>> parsers;
  std::map<std::string, std::vector<std::string>> texts;
  for (std::size_t first = 0; first < jobs.size(); first += kWordsPerJob) {
    const std::string& name = jobs[first];
    const std::string& grammar = jobs[first + 1];
    const std::string& list = jobs[first + 2];
    auto& parser = parsers[{name, grammar}];
    if (!parser) parser = make_parser(name, grammar);
    if (!texts.contains(list)) {
      for (const std::string& path : read_lines(list)) texts[list].push_back(read_text(path));
    }
    const std::string title = fmt::format("{}/{}", first / kWordsPerJob, name);
    benchmark::RegisterBenchmark(title.c_str(), time_files, parser.get(), &texts[list])
        ->Iterations(1)
        ->Unit(benchmark::kMillisecond);
  }
  benchmark::RunSpecifiedBenchmarks();
}

// One of the sizes that Linux keeps for this process.
std::int64_t process_bytes(const std::string& field) {
  for (const std::string& line : read_lines("/proc/self/status")) {
    if (line.starts_with(field + ":")) return 1024 * std::stoll(line.substr(field.size() + 1));
  }
  throw std::runtime_error("the system does not report " + field);
}

// Callgrind counts instructions inside this function, by its name.
[[gnu::noinline]] bool counted_parse(Parser& parser, const std::string& text) {
  return parser.parse(text);
}

// Memory is resident pages, so no way of allocating escapes. The program's own code and tables do not count.
void run_once(Parser& parser, const std::vector<std::string>& paths) {
  const std::int64_t before = process_bytes("RssAnon");
  std::clock_t ticks = 0;
  int refused = 0;
  for (const std::string& path : paths) {
    const std::string text = read_text(path);
    const std::clock_t start = std::clock();
    if (!counted_parse(parser, text)) ++refused;
    ticks += std::clock() - start;
  }
  const std::int64_t peak = process_bytes("VmHWM") - process_bytes("RssFile") - before;
  fmt::print("{} {} {}\n", static_cast<double>(ticks) / CLOCKS_PER_SEC, peak, refused);
}

void run_survey(const std::string& grammar, const std::vector<std::string>& paths) {
  const auto survey = make_surveyor(grammar);
  for (const std::string& path : paths) {
    const Survey found = survey(read_text(path));
    fmt::print("{} {} {}\n", found.status, found.forks, found.tokens);
  }
}

void run_damage(Parser& parser, const std::vector<std::string>& paths) {
  for (std::size_t i = 0; i + 1 < paths.size(); i += 2) {
    const std::string text = read_text(paths[i]);
    const std::string broken_text = read_text(paths[i + 1]);
    const Outline original = parser.outline(text);
    const Outline broken = parser.outline(broken_text);
    fmt::print("{} {} {} {}\n", original.errors, broken.errors, original.nodes.size(),
               count_survivors(original, text, broken, broken_text));
  }
}

// Each cost is the sum of its least for each file. The parsers take turns, so a busy spell slows them alike.
void run_reading(const std::string& grammar, const std::vector<std::string>& paths,
                 std::span<const std::string> names) {
  constexpr int kRounds = 9;
  constexpr std::array kCosts{&ReadingCosts::parse, &ReadingCosts::walk, &ReadingCosts::cursor_walk,
                              &ReadingCosts::comments};
  std::vector<std::unique_ptr<Parser>> parsers;
  for (const std::string& name : names) parsers.push_back(make_parser(name, grammar));
  std::vector least(parsers.size(), std::vector<ReadingCosts>(paths.size()));
  for (int round = 0; round < kRounds; ++round) {
    for (std::size_t side = 0; side < parsers.size(); ++side) {
      for (std::size_t i = 0; i < paths.size(); ++i) {
        const ReadingCosts costs = parsers[side]->read(read_text(paths[i]));
        ReadingCosts& known = least[side][i];
        for (const auto cost : kCosts)
          known.*cost = round == 0 ? costs.*cost : std::min(known.*cost, costs.*cost);
      }
    }
  }
  for (const std::vector<ReadingCosts>& files : least) {
    ReadingCosts sum;
    for (const ReadingCosts& costs : files) {
      for (const auto cost : kCosts) sum.*cost += costs.*cost;
    }
    fmt::print("{} {} {} {}\n", sum.parse, sum.walk, sum.cursor_walk, sum.comments);
  }
}

std::vector<std::size_t> places_in(const std::string& grammar, const std::string& text, std::size_t count) {
  return places_to_type(make_coppice(grammar, false)->outline(text), text, count);
}

// All letters go in before any comes out, so that no edit is near the last one.
void run_edits(Parser& parser, const std::string& text, std::vector<std::size_t> places) {
  parser.open(text);
  for (const bool inserts : {true, false}) {
    for (const std::size_t place : places) {
      fmt::print("{}\n", parser.type(place, inserts ? 0 : 1, inserts ? "q" : ""));
      if (parser.has_errors()) throw std::runtime_error("an edit has broken the text");
      for (std::size_t& other : places) other += other <= place ? 0 : (inserts ? 1 : SIZE_MAX);
    }
  }
}

void run_mistakes(Parser& parser, const std::string& text, const std::vector<std::size_t>& places) {
  parser.open(text);
  for (const std::size_t place : places) {
    const double seconds = parser.type(place, 0, "\\q");
    if (parser.has_errors()) fmt::print("{}\n", seconds);
    parser.type(place, 2, "");
  }
}

void run_endurance(const std::string& grammar, const std::string& text) {
  constexpr std::size_t kEarlyEdits = 1000;
  constexpr std::size_t kEdits = 100'000;
  const std::vector<std::size_t> places = places_in(grammar, text, kEdits / 2);
  const auto parser = make_coppice(grammar, false);
  parser->open(text);
  for (std::size_t done = 2; done <= kEdits; done += 2) {
    parser->type(places[done / 2 - 1], 0, "q");
    parser->type(places[done / 2 - 1], 1, "");
    if (done != kEarlyEdits && done != kEdits) continue;
    malloc_trim(0);  // or what the first tree has freed would hide any growth
    fmt::print("{}\n", process_bytes("RssAnon"));
  }
}

void run(const std::string& command, std::span<const std::string> words) {
  if (command == "time" && !words.empty() && words.size() % kWordsPerJob == 0) {
    run_benchmarks(words);
  } else if (command == "once" && words.size() == kWordsPerJob) {
    run_once(*make_parser(words[0], words[1]), read_lines(words[2]));
  } else if (command == "damage" && words.size() == kWordsPerJob) {
    run_damage(*make_parser(words[0], words[1]), read_lines(words[2]));
  } else if (command == "read" && words.size() >= kWordsPerJob) {
    run_reading(words[0], read_lines(words[1]), words.subspan(2));
  } else if ((command == "edit" || command == "mistype") && words.size() == kWordsPerJob) {
    constexpr std::size_t kPlaces = 101;
    const std::string text = read_text(words[2]);
    const std::vector<std::size_t> places = places_in(words[1], text, kPlaces);
    const auto parser = make_parser(words[0], words[1]);
    command == "edit" ? run_edits(*parser, text, places) : run_mistakes(*parser, text, places);
  } else if (command == "endure" && words.size() == 2) {
    run_endurance(words[0], read_text(words[1]));
  } else if (command == "workbench" && words.size() == 2) {
    measure_workbench(words[0], read_text(words[1]));
  } else if (command == "survey" && words.size() == 2) {
    run_survey(words[0], read_lines(words[1]));
  } else {
    throw std::runtime_error(kUsage);
  }
}

}  // namespace
}  // namespace coppice::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  try {
    if (argc < 2) throw std::runtime_error(coppice::bench::kUsage);
    coppice::bench::run(argv[1], std::vector<std::string>(argv + 2, argv + argc));
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
