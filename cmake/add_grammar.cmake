# coppice_add_grammar(TARGET NAME GRAMMAR.cop [START RULE] [IMPORT_FOLDERS DIR...])
#
# Compiles a grammar into a target, whose sources can then include "NAME.h". In C++, `NAME()` gives the
# coppice::Grammar. In C, it gives a new coppice_grammar*.

function(coppice_add_grammar target name grammar)
  cmake_parse_arguments(PARSE_ARGV 3 option "" START IMPORT_FOLDERS)
  if(NOT TARGET coppice::command)
    message(FATAL_ERROR "coppice_add_grammar needs the coppice command, which needs CLI11 to be built")
  endif()
  cmake_path(ABSOLUTE_PATH grammar NORMALIZE)
  cmake_path(GET grammar PARENT_PATH own_folder)
  set(patterns ${own_folder}/*.cop)
  set(options)
  foreach(folder IN LISTS option_IMPORT_FOLDERS)
    cmake_path(ABSOLUTE_PATH folder NORMALIZE)
    list(APPEND patterns ${folder}/*.cop)
    list(APPEND options -I ${folder})
  endforeach()
  if(option_START)
    list(APPEND options --start ${option_START})
  endif()
  file(GLOB_RECURSE modules CONFIGURE_DEPENDS ${patterns})

  set(folder ${CMAKE_CURRENT_BINARY_DIR}/${target}_grammars)
  file(MAKE_DIRECTORY ${folder})
  add_custom_command(
    OUTPUT ${folder}/${name}.h
    BYPRODUCTS ${folder}/${name}.copc
    COMMAND coppice::command compile ${grammar} ${options} -o ${folder}/${name}.copc
    COMMAND ${CMAKE_COMMAND} -DNAME=${name} -DFOLDER=${folder}
            -P ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/embed_grammar.cmake
    DEPENDS coppice::command ${modules}
    COMMENT "Compiling the grammar ${name}"
    VERBATIM)
  target_sources(${target} PRIVATE ${folder}/${name}.h)
  target_include_directories(${target} PRIVATE ${folder})
endfunction()
