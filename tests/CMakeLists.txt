add_executable(rigmill_tests)
rigmill_target(rigmill_tests)

# Tests spend their time in the library, so optimising them would only slow the build.
rigmill_unit(rigmill_tests api 0 FOLDERS tests/api)
rigmill_unit(rigmill_tests formats 0 FOLDERS tests/formats)
rigmill_unit(rigmill_tests others 0 FOLDERS tests EXCLUDE "^tests/(bench/|fuzz/|support/main)")
rigmill_unit(rigmill_tests main 0 FOLDERS tests/support)

set_target_properties(rigmill_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(rigmill_tests PRIVATE rigmill_commands)
target_compile_definitions(rigmill_tests PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS
                                                 RIGMILL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

if(RIGMILL_WITH_ASSIMP)
    target_link_libraries(rigmill_tests PRIVATE assimp::assimp)
    target_compile_definitions(rigmill_tests PRIVATE RIGMILL_WITH_ASSIMP)
endif()

add_test(NAME rigmill_tests COMMAND rigmill_tests)
