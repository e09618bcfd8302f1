# Tests one folder of public test files, or says that it is absent. The check is made when the test
# runs, so a suite that arrives later needs no new configuration.
if(NOT IS_DIRECTORY "${SUITE}")
  message("Skipped: there is no suite at ${SUITE}")
  return()
endif()

# languages/SUITE.exceptions lists the files of reject/ that the grammar takes on purpose. A copy of
# the suite has them in accept/, so a stale entry fails the test too.
cmake_path(GET SUITE FILENAME name)
set(exceptions "${CMAKE_CURRENT_LIST_DIR}/../languages/${name}.exceptions")
if(EXISTS "${exceptions}")
  set(copy "${CMAKE_CURRENT_BINARY_DIR}/suites/${name}")
  file(REMOVE_RECURSE "${copy}")
  file(COPY "${SUITE}/" DESTINATION "${copy}" NO_SOURCE_PERMISSIONS)
  file(STRINGS "${exceptions}" files REGEX "^[^#]")
  foreach(file IN LISTS files)
    file(RENAME "${copy}/reject/${file}" "${copy}/accept/${file}")
  endforeach()
  set(SUITE "${copy}")
endif()

execute_process(COMMAND "${COPPICE}" test -g "${GRAMMAR}" "${SUITE}" COMMAND_ERROR_IS_FATAL ANY)
