# Compiles grammars/ into the library, with ready-made tables.

# Sets `result` to the generated source that defines what lib/api/bundled.hpp declares.
function(coppice_bundle_grammars result)
  set(root ${PROJECT_SOURCE_DIR}/grammars)
  set(patterns "*.cop")
  if(COPPICE_LANGUAGES)
    list(TRANSFORM COPPICE_LANGUAGES APPEND "/*.cop" OUTPUT_VARIABLE patterns)
  endif()
  list(TRANSFORM patterns PREPEND ${root}/)
  file(GLOB_RECURSE grammars CONFIGURE_DEPENDS ${patterns})

  add_executable(coppice_bundler ${PROJECT_SOURCE_DIR}/cmake/bundler.cpp)
  target_compile_definitions(coppice_bundler PRIVATE COPPICE_VERSION="${PROJECT_VERSION}")
  target_link_libraries(coppice_bundler PRIVATE coppice_engine)

  set(source ${PROJECT_BINARY_DIR}/bundled.cpp)
  add_custom_command(
    OUTPUT ${source}
    COMMAND coppice_bundler ${source} ${root} ${grammars}
    DEPENDS coppice_bundler ${grammars}
    COMMENT "Building the tables of the bundled grammars"
    VERBATIM)
  set(${result} ${source} PARENT_SCOPE)
endfunction()
