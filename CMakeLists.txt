cmake_minimum_required(VERSION 3.21)
project(coppice VERSION 0.1.0 DESCRIPTION "A scannerless GLR parsing engine" LANGUAGES C CXX)

option(COPPICE_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(COPPICE_BENCHMARKS "Build the benchmark, which needs the peers that ./dev bench fetches" OFF)
option(COPPICE_WERROR "Treat warnings as errors" OFF)
set(COPPICE_SANITIZE "" CACHE STRING "Sanitizers to build with, as for -fsanitize=")
set(COPPICE_LANGUAGES "" CACHE STRING "The folders of grammars/ to bundle; all if empty")
cmake_path(SET default_suites NORMALIZE ${PROJECT_SOURCE_DIR}/../shared/suites)
set(COPPICE_SUITES ${default_suites} CACHE PATH "The folder of public test suites")

include(cmake/compiler.cmake)
include(cmake/bundle.cmake)

find_package(Boost REQUIRED CONFIG)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc data)
find_package(Threads REQUIRED)

# The engine: everything below the public API. Tests and the bundler link it directly.
coppice_glob(engine_sources lib/support lib/text lib/notation lib/grammar lib/automata lib/tables
             lib/forest lib/glr lib/search lib/analysis)
set(engine_libraries Boost::headers fmt::fmt hwy::hwy ICU::uc ICU::data Threads::Threads)
add_library(coppice_engine OBJECT ${engine_sources})
target_include_directories(coppice_engine PUBLIC lib lib/include)
target_link_libraries(coppice_engine PUBLIC ${engine_libraries})

# The library: the engine, the public API and the bundled grammars.
coppice_glob(api_sources lib/api)
coppice_bundle_grammars(bundled_source)
add_library(coppice ${api_sources} ${bundled_source} $<TARGET_OBJECTS:coppice_engine>)
add_library(coppice::coppice ALIAS coppice)
target_compile_definitions(coppice PRIVATE COPPICE_VERSION="${PROJECT_VERSION}")
target_compile_features(coppice PUBLIC cxx_std_20)
target_include_directories(coppice PUBLIC lib/include PRIVATE lib)
target_link_libraries(coppice PRIVATE ${engine_libraries})
set_target_properties(coppice PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

# The command.
coppice_glob(command_sources lib/cli)
if(command_sources)
  add_executable(coppice_command ${command_sources})
  target_include_directories(coppice_command PRIVATE lib)
  target_link_libraries(coppice_command PRIVATE coppice::coppice CLI11::CLI11 fmt::fmt Threads::Threads)
  set_target_properties(coppice_command PROPERTIES OUTPUT_NAME coppice)
endif()

if(COPPICE_TESTS)
  enable_testing()
  add_subdirectory(conformance)
endif()
if(COPPICE_BENCHMARKS)
  add_subdirectory(bench)
endif()
if(CMAKE_UNITY_BUILD)
  coppice_unify_folders(${PROJECT_SOURCE_DIR})
endif()
