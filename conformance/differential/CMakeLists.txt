# The reference parser, its own test, and the test that compares the engine with it.

coppice_glob(reference_sources ../reference)
list(FILTER reference_sources EXCLUDE REGEX "_test\\.cpp$")
add_library(coppice_reference OBJECT ${reference_sources})
target_include_directories(coppice_reference PUBLIC ..)
target_link_libraries(coppice_reference PUBLIC coppice_engine)

add_executable(coppice_reference_tests ../reference/cases_test.cpp)
target_link_libraries(coppice_reference_tests PRIVATE coppice_catch coppice_reference coppice_engine)
add_test(NAME reference COMMAND coppice_reference_tests)

coppice_glob(differential_sources .)
add_executable(coppice_differential ${differential_sources})
target_link_libraries(coppice_differential PRIVATE coppice_reference coppice_engine coppice::coppice)
set_target_properties(coppice_differential PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Sanitizers are slow, so they get fewer grammars, and other ones.
if(COPPICE_SANITIZE OR CMAKE_BUILD_TYPE STREQUAL "Debug")
  add_test(NAME differential COMMAND coppice_differential --seed 1000000 --grammars 100)
else()
  add_test(NAME differential COMMAND coppice_differential --grammars 600)
  # Each of these has shown a fault.
  foreach(seed 1053 1370 6827 9055)
    add_test(NAME differential/${seed} COMMAND coppice_differential --seed ${seed} --grammars 1)
  endforeach()
endif()
