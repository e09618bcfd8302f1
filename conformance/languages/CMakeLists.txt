# Compares each grammar with its reference parser, on a sample of the corpus.

function(coppice_compare language check sample)
  if(NOT language IN_LIST languages)
    return()
  endif()
  set(name compare/${language}/${check})
  add_test(NAME ${name}
           COMMAND Python3::Interpreter -B -m conformance.languages.compare ${language} ${check}
                   --sample ${sample} --coppice ${command}
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
endfunction()

coppice_compare(c corpus 10)
coppice_compare(java spans 100)
coppice_compare(java mutants 300)
coppice_compare(lua corpus 1000)
coppice_compare(lua mutants 1000)
coppice_compare(python spans 60)
coppice_compare(python mutants 300)

# Fragments and reparsing, on a few of the corpus's files.
add_executable(coppice_services services.cpp)
target_link_libraries(coppice_services PRIVATE coppice::coppice fmt::fmt)
set_target_properties(coppice_services PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
foreach(language c java json lua pascal python)
  foreach(check cuts edits)
    if(language IN_LIST languages)
      add_test(NAME compare/${language}/${check}
               COMMAND Python3::Interpreter -B -m conformance.languages.services ${language} ${check} --count 200
                       --program $<TARGET_FILE:coppice_services> --suites ${COPPICE_SUITES}
               WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
      set_tests_properties(compare/${language}/${check} PROPERTIES SKIP_RETURN_CODE 77)
    endif()
  endforeach()
endforeach()

if(python IN_LIST languages)
  foreach(check search rewrite)
    add_test(NAME compare/python/${check}
             COMMAND Python3::Interpreter -B -m conformance.languages.patterns ${check} --sample 60
                     --coppice ${command}
             WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(compare/python/${check} PROPERTIES SKIP_RETURN_CODE 77)
  endforeach()
endif()

# Random codemods, through the Python package.
function(coppice_check_rewrites language check count)
  set(name rewrites/${language}/${check})
  add_test(NAME ${name}
           COMMAND Python3::Interpreter -B -m conformance.languages.rewrites ${check} ${language}
                   --count ${count} --suites ${COPPICE_SUITES}
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77
                       ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python)
endfunction()

foreach(language c coppice java json lua pascal python)
  if(COPPICE_PYTHON AND language IN_LIST languages)
    coppice_check_rewrites(${language} meaning 300)
    coppice_check_rewrites(${language} identity 10)
  endif()
endforeach()

add_test(NAME compare/removals
         COMMAND Python3::Interpreter -B -m conformance.languages.removals json pascal --budget 20K
                 --coppice ${command} --suites ${COPPICE_SUITES}
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
set_tests_properties(compare/removals PROPERTIES SKIP_RETURN_CODE 77)
