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

    add_executable(rigmill_fuzz tests/support/rigs.cpp)
    rigmill_target(rigmill_fuzz)
    rigmill_unit(rigmill_fuzz fuzz 1 FOLDERS tests/fuzz)
    rigmill_unit(rigmill_fuzz lint 1 FOLDERS cli/lint EXCLUDE "/text\\.cpp$")
    target_link_libraries(rigmill_fuzz PRIVATE rigmill fmt::fmt -fsanitize=fuzzer)
elseif(RIGMILL_BUILD_TESTS AND NOT WIN32)
    # Never built: it puts the sources among those that scripts/lint checks.
    add_library(fuzz_sources OBJECT EXCLUDE_FROM_ALL)
    rigmill_target(fuzz_sources)
    rigmill_unit(fuzz_sources fuzz 1 FOLDERS tests/fuzz)
    target_link_libraries(fuzz_sources PRIVATE rigmill fmt::fmt)
endif()
