// What it costs a grammar's author to see a change.
#pragma once

#include <string>

namespace coppice::bench {

// For the Java grammar's source and a small file. Prints one line of a name and a number for each figure.
void measure_workbench(const std::string& grammar, const std::string& text);

}  // namespace coppice::bench
