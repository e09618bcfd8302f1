# Every test, for ctest.

find_package(Catch2 REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

# Link this to write Catch2 tests: it brings `main` and "support/catch.hpp".
add_library(coppice_catch STATIC support/catch_main.cpp)
target_include_directories(coppice_catch PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(coppice_catch PUBLIC
  COPPICE_CATCH_VERSION=${Catch2_VERSION_MAJOR}
  COPPICE_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  COPPICE_SUITES_DIR="${COPPICE_SUITES}")
target_link_libraries(coppice_catch PUBLIC
  $<IF:$<VERSION_LESS:${Catch2_VERSION},3>,Catch2::Catch2,Catch2::Catch2WithMain>)
# Optimising Catch2's macros takes far longer than it saves.
target_compile_options(coppice_catch PUBLIC $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-O0>)

# The unit tests reach inside the engine, so they take its objects as well as the library.
coppice_glob(unit_sources unit)
if(unit_sources)
  add_executable(coppice_unit_tests ${unit_sources} support/heap.cpp)
  target_link_options(coppice_unit_tests PRIVATE LINKER:--wrap=realloc)
  target_link_libraries(coppice_unit_tests PRIVATE coppice_catch coppice_engine coppice::coppice)
  if(NOT CMAKE_UNITY_BUILD)
    target_precompile_headers(coppice_unit_tests PRIVATE support/catch.hpp)
  endif()
  add_test(NAME unit COMMAND coppice_unit_tests)
endif()

if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/differential/CMakeLists.txt)
  add_subdirectory(differential)
endif()

add_subdirectory(${PROJECT_SOURCE_DIR}/docs/examples ${PROJECT_BINARY_DIR}/examples)

set(command $<TARGET_FILE:coppice_command>)

add_test(NAME cases COMMAND ${command} test ${CMAKE_CURRENT_SOURCE_DIR}/cases)
add_test(NAME cases/plain COMMAND ${command} test --plain ${CMAKE_CURRENT_SOURCE_DIR}/cases)
add_test(NAME examples/grammars COMMAND ${command} test ${PROJECT_SOURCE_DIR}/docs/examples)

set(languages ${COPPICE_LANGUAGES})
if(NOT languages)
  file(GLOB languages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/grammars/*/tests)
  list(TRANSFORM languages REPLACE ".*/([^/]+)/tests$" "\\1")
endif()
foreach(language IN LISTS languages)
  add_test(NAME grammar/${language}
           COMMAND ${command} test --coverage ${PROJECT_SOURCE_DIR}/grammars/${language})
endforeach()

# A suite's name starts with its language.
foreach(suite c-c11parser json-testsuite pascal-bsi python-ruff)
  string(REGEX REPLACE "-.*" "" language ${suite})
  if(language IN_LIST languages)
    add_test(NAME suite/${suite}
             COMMAND ${CMAKE_COMMAND} -DCOPPICE=${command} -DGRAMMAR=${language}
                     -DSUITE=${COPPICE_SUITES}/${suite} -P ${CMAKE_CURRENT_SOURCE_DIR}/support/run_suite.cmake)
    set_tests_properties(suite/${suite} PROPERTIES SKIP_REGULAR_EXPRESSION "^Skipped: ")
  endif()
endforeach()

add_test(NAME threads
         COMMAND ${CMAKE_COMMAND} -DCOPPICE=${command} -DGRAMMARS=${PROJECT_SOURCE_DIR}/grammars
                 "-DLANGUAGES=${languages}" -DFOLDER=${CMAKE_CURRENT_BINARY_DIR}/threads
                 -P ${CMAKE_CURRENT_SOURCE_DIR}/support/run_threads.cmake)

# A test for each Python file, which finds all that was built beside the command.
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} cli/test_*.py embedding/test_*.py)
if(NOT COPPICE_PYTHON)
  list(FILTER scripts EXCLUDE REGEX "python")
endif()
foreach(script IN LISTS scripts)
  string(REGEX REPLACE "test_(.*)\\.py" "\\1" name ${script})
  add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${script}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set(environment COPPICE=${command} COPPICE_SUITES=${COPPICE_SUITES}
      PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/cli:${PROJECT_BINARY_DIR}/python:${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}")
endforeach()

add_subdirectory(fuzz)
add_subdirectory(languages)
