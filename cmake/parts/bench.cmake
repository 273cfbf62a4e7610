# What scripts/bench runs. It is not linked with the library, and is built only when asked for.
if(PROJECT_IS_TOP_LEVEL AND RIGMILL_WITH_ASSIMP AND CMAKE_SYSTEM_NAME STREQUAL Linux)
    add_executable(assimp_import EXCLUDE_FROM_ALL tests/bench/assimp_import.cpp)
    rigmill_target(assimp_import)
    target_link_libraries(assimp_import PRIVATE assimp::assimp)

    add_executable(rigmill_bench EXCLUDE_FROM_ALL)
    rigmill_target(rigmill_bench)
    rigmill_unit(rigmill_bench bench 1 FOLDERS tests/bench)
    target_compile_definitions(rigmill_bench PRIVATE
        RIGMILL_BENCH_FOLDER="${PROJECT_BINARY_DIR}/bench-files"
        RIGMILL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    target_link_libraries(rigmill_bench PRIVATE fmt::fmt)
    add_dependencies(rigmill_bench rigmill_program assimp_import)
endif()
