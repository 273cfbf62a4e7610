# Build scripts start the program once a file, and loading shared libraries takes as long as
# converting a small model. So an optimised program needs only the C library.
option(RIGMILL_STATIC_RUNTIME "Link libstdc++, fmt and zlib into a Release program on Linux" ON)
if(RIGMILL_STATIC_RUNTIME AND CMAKE_SYSTEM_NAME STREQUAL Linux AND CMAKE_BUILD_TYPE STREQUAL Release
   AND CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT CMAKE_CXX_FLAGS MATCHES -fsanitize)
    file(CONFIGURE OUTPUT linked_fmt.cc CONTENT "#define FMT_HEADER_ONLY\n#include <fmt/format.h>\n")
    add_library(linked_fmt OBJECT ${PROJECT_BINARY_DIR}/linked_fmt.cc)
    set_target_properties(linked_fmt PROPERTIES EXPORT_COMPILE_COMMANDS OFF UNITY_BUILD OFF)
    target_compile_features(linked_fmt PRIVATE cxx_std_20)
    target_compile_options(linked_fmt PRIVATE -O1 -fkeep-inline-functions)
    target_link_libraries(linked_fmt PRIVATE fmt::fmt)

    target_sources(rigmill_program PRIVATE $<TARGET_OBJECTS:linked_fmt>)
    target_link_options(rigmill_program PRIVATE -static-libstdc++ -static-libgcc LINKER:--as-needed)

    find_library(RIGMILL_STATIC_ZLIB libz.a)
    if(RIGMILL_STATIC_ZLIB)
        target_link_options(rigmill_program PRIVATE
            LINKER:--whole-archive,${RIGMILL_STATIC_ZLIB},--no-whole-archive)
    endif()
endif()
