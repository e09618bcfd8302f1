// Runs each file in FOLDER/TARGET/ through that target, as a regression test.
#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>

#include "fuzz/targets.hpp"

int main(int argc, char** argv) {
  int count = 0;
  for (const auto& file : std::filesystem::recursive_directory_iterator(argc > 1 ? argv[1] : ".")) {
    if (!file.is_regular_file()) continue;
    std::cout << file.path().string() << std::endl;
    std::ifstream in(file.path(), std::ios::binary);
    coppice::fuzz::targets().at(file.path().parent_path().filename())(
        std::string(std::istreambuf_iterator<char>(in), {}));
    ++count;
  }
  std::cout << count << " passed, 0 failed\n";
  return count > 0 ? 0 : 1;
}
