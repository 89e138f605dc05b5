# Fails unless LIBRARY exports exactly the functions that HEADER declares.

execute_process(COMMAND ${NM} --dynamic --defined-only ${LIBRARY} OUTPUT_VARIABLE table COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "[^ \n]+\n" exported "${table}")
list(TRANSFORM exported STRIP)
list(SORT exported)

file(READ ${HEADER} header)
string(REGEX MATCHALL "\nSLEVE_API [^(]+" declared "${header}")
list(TRANSFORM declared REPLACE "^.*[ \n]" "")
list(SORT declared)

if(NOT declared OR NOT exported STREQUAL declared)
  message(FATAL_ERROR "The header declares\n  ${declared}\nbut the library exports\n  ${exported}")
endif()
