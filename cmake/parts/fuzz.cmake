# The libFuzzer program that scripts/fuzz builds and runs. It needs Clang.
option(RIGMILL_FUZZ "Instrument the library and build rigmill_fuzz" OFF)
if(RIGMILL_FUZZ)
    # The checks on every pointer are left out: they slow the build most, and ASan sees a bad access.
    set(sanitizers -fsanitize=address,undefined
                   -fno-sanitize=vptr,function,null,alignment,object-size,pointer-overflow)
    target_compile_options(rigmill PUBLIC ${sanitizers} -fsanitize=fuzzer-no-link -O1
                                          -gline-tables-only)
    target_compile_definitions(rigmill PUBLIC _GLIBCXX_ASSERTIONS)
    target_link_options(rigmill PUBLIC ${sanitizers})

    # Nothing that parses calls these, and instrumenting them takes long.
    get_target_property(library_sources rigmill SOURCES)
    foreach(unused IN ITEMS "lib/(render|compare|tree)/" "lib/action/(mixer|perform|player|recorder)"
                            "lib/anim/(arrange|merge|reduce)" "formats/(syntax/gif/|side/tree/|bake_level)"
                            "formats/side/act/(json|move)" "formats/common/textures/generated")
        list(FILTER library_sources EXCLUDE REGEX "/${unused}")
    endforeach()
    set_target_properties(rigmill PROPERTIES SOURCES "${library_sources}")

    add_executable(rigmill_fuzz tests/support/rigs.cpp)
    rigmill_target(rigmill_fuzz FOLDERS ${PROJECT_SOURCE_DIR}/tests/fuzz ${PROJECT_SOURCE_DIR}/cli/lint
                   EXCLUDE "/lint/text\\.cpp$")
    target_link_libraries(rigmill_fuzz PRIVATE rigmill fmt::fmt -fsanitize=fuzzer)
elseif(RIGMILL_BUILD_TESTS AND NOT WIN32)
    # Never built: it puts the sources among those that scripts/lint checks.
    add_library(fuzz_sources OBJECT EXCLUDE_FROM_ALL)
    rigmill_target(fuzz_sources FOLDERS ${PROJECT_SOURCE_DIR}/tests/fuzz)
    target_link_libraries(fuzz_sources PRIVATE rigmill fmt::fmt)
endif()
