if(NOT SLEVE_SANITIZE MATCHES "fuzzer-no-link")
  message(FATAL_ERROR "The fuzzers need Clang and -DSLEVE_SANITIZE=fuzzer-no-link,address,undefined")
endif()

# The extension picks the parser: bpt serves Newell's format too, and txt is a list of poses.
foreach(extension IN ITEMS obj bpt json svg txt)
  sleve_add_program(fuzz_${extension} fuzz.cpp)
  target_compile_definitions(fuzz_${extension} PRIVATE SLEVE_FUZZ_FILE="input.${extension}")
  target_link_libraries(fuzz_${extension} PRIVATE sleve::io)
  target_link_options(fuzz_${extension} PRIVATE -fsanitize=fuzzer)
endforeach()
