# Tests one folder of public test files, or says that it is absent. The check is made when the test
# runs, so a suite that arrives later needs no new configuration.
if(NOT IS_DIRECTORY "${SUITE}")
  message("Skipped: there is no suite at ${SUITE}")
  return()
endif()
execute_process(COMMAND "${COPPICE}" test -g "${GRAMMAR}" "${SUITE}" COMMAND_ERROR_IS_FATAL ANY)
