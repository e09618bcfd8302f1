# The measuring program, with its peers linked in. They are compiled with the same options as Coppice.

find_package(benchmark REQUIRED)
find_package(BISON REQUIRED)
find_package(FLEX REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

# Sets `result` to the folder of a package, which is fetched if it is not in the cache.
function(coppice_fetch result name)
  execute_process(COMMAND ${Python3_EXECUTABLE} -B -m conformance.corpora ${name}
                  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
                  OUTPUT_VARIABLE folder OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  set(${result} ${folder} PARENT_SCOPE)
endfunction()

coppice_fetch(runtime tree-sitter)
set(runtime ${runtime}/vendor/tree-sitter/lib)
set(tree_sitter_sources ${runtime}/src/lib.c)
set_source_files_properties(${runtime}/src/lib.c PROPERTIES INCLUDE_DIRECTORIES ${runtime}/src)
foreach(language json java python c lua)
  coppice_fetch(grammar tree-sitter-${language})
  file(GLOB sources ${grammar}/src/*.c)
  set_source_files_properties(${sources} PROPERTIES INCLUDE_DIRECTORIES ${grammar}/src)
  list(APPEND tree_sitter_sources ${sources})
endforeach()

flex_target(json_scanner peers/json.l ${CMAKE_CURRENT_BINARY_DIR}/json_scanner.inc COMPILE_FLAGS -Cf)
bison_target(json_parser peers/json.y ${CMAKE_CURRENT_BINARY_DIR}/json_parser.c)

add_library(coppice_peers STATIC ${tree_sitter_sources} ${BISON_json_parser_OUTPUTS}
            ${FLEX_json_scanner_OUTPUTS})
target_include_directories(coppice_peers SYSTEM PUBLIC ${runtime}/include PRIVATE peers)
target_compile_options(coppice_peers PRIVATE -w)
set_target_properties(coppice_peers PROPERTIES C_VISIBILITY_PRESET hidden)

coppice_glob(bench_sources measure)
add_executable(coppice_bench ${bench_sources})
target_include_directories(coppice_bench PRIVATE .)
target_link_libraries(coppice_bench PRIVATE coppice::coppice coppice_peers benchmark::benchmark fmt::fmt)
