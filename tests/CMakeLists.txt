add_executable(rigmill_tests)
rigmill_target(rigmill_tests FOLDERS ${CMAKE_CURRENT_SOURCE_DIR} EXCLUDE "/tests/(bench|fuzz|package|programs)/")
set_target_properties(rigmill_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(rigmill_tests PRIVATE rigmill_commands)
target_compile_definitions(rigmill_tests PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

# Tests spend their time in the library, so optimising them would only slow the build.
target_compile_options(rigmill_tests PRIVATE -O0)

set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_source_files_properties(support/folders.cpp PROPERTIES
    COMPILE_DEFINITIONS RIGMILL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

if(RIGMILL_WITH_ASSIMP)
    target_link_libraries(rigmill_tests PRIVATE assimp::assimp)
    target_compile_definitions(rigmill_tests PRIVATE RIGMILL_WITH_ASSIMP)
endif()

add_test(NAME rigmill_tests COMMAND rigmill_tests)
