# The fuzz targets: under libFuzzer, and as a test on what they have found.

set(test_file_sources console.cpp escapes.cpp files.cpp test_file.cpp)
list(TRANSFORM test_file_sources PREPEND ${PROJECT_SOURCE_DIR}/lib/cli/)
add_library(coppice_fuzz_targets OBJECT targets.cpp ${test_file_sources})
target_include_directories(coppice_fuzz_targets PUBLIC .. ${PROJECT_SOURCE_DIR}/lib)
target_link_libraries(coppice_fuzz_targets PUBLIC coppice::coppice fmt::fmt Boost::headers)

add_executable(coppice_replay replay.cpp)
target_link_libraries(coppice_replay PRIVATE coppice_fuzz_targets)
add_test(NAME fuzz/findings COMMAND coppice_replay ${CMAKE_CURRENT_SOURCE_DIR}/findings)

# Without COPPICE_FUZZERS it cannot be linked, and is a target for the linter's sake.
add_executable(coppice_fuzzer EXCLUDE_FROM_ALL fuzzer.cpp)
target_link_libraries(coppice_fuzzer PRIVATE coppice_fuzz_targets -fsanitize=fuzzer)
set_target_properties(coppice_fuzzer PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
