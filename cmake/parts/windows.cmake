if(WIN32)
    enable_language(RC)
    target_sources(rigmill_program PRIVATE cmake/windows/rigmill.rc)
    target_link_options(rigmill_program PRIVATE -municode) # start at wmain
    target_link_options(rigmill INTERFACE LINKER:--stack,8388608) # as much as Linux gives
    target_compile_definitions(rigmill PUBLIC NOMINMAX WIN32_LEAN_AND_MEAN)
    # GCC does not align the stack for AVX on Windows, yet moves vectors to it as if it did.
    target_compile_options(rigmill PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wa,-muse-unaligned-vector-move>)
    # A unit of unoptimised tests has more sections than a plain object file can count.
    if(RIGMILL_BUILD_TESTS)
        target_compile_options(rigmill_tests PRIVATE -Wa,-mbig-obj)
    endif()
endif()
