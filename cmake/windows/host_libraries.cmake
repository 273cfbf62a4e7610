# Debian has few libraries built for MinGW, but ours are portable headers. They are linked into a
# folder of their own, since /usr/include as a whole would bring Linux's C library with it.
set(host_headers ${PROJECT_BINARY_DIR}/host-headers)
file(MAKE_DIRECTORY ${host_headers})
foreach(name CLI doctest fast_float fmt glm nlohmann stb)
    file(CREATE_LINK /usr/include/${name} ${host_headers}/${name} SYMBOLIC)
endforeach()
include_directories(SYSTEM ${host_headers})

add_library(glm::glm INTERFACE IMPORTED)

# fmt's functions are compiled once here, where FMT_HEADER_ONLY would do so in every file.
file(CONFIGURE OUTPUT fmt.cpp CONTENT "#define FMT_HEADER_ONLY\n#include <fmt/format.h>\n")
add_library(host_fmt STATIC ${PROJECT_BINARY_DIR}/fmt.cpp)
target_compile_features(host_fmt PRIVATE cxx_std_20)
target_compile_options(host_fmt PRIVATE -fkeep-inline-functions)
add_library(fmt::fmt ALIAS host_fmt)

set(ZLIB_USE_STATIC_LIBS ON)
