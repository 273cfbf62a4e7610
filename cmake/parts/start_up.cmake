# Build scripts start the program once a file, and loading shared libraries takes as long as
# converting a small model. So an optimised program needs only the C library.
option(RIGMILL_STATIC_RUNTIME "Link libstdc++, fmt and zlib into a Release program on Linux" ON)
if(RIGMILL_STATIC_RUNTIME AND CMAKE_SYSTEM_NAME STREQUAL Linux AND CMAKE_BUILD_TYPE STREQUAL Release
   AND CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT CMAKE_CXX_FLAGS MATCHES -fsanitize)
    file(CONFIGURE OUTPUT linked_fmt.cc CONTENT [[
#include <fmt/format-inl.h>
#if FMT_VERSION / 10000 == 9  // Another version takes its templates from the shared library.
namespace fmt::detail {
template auto dragonbox::to_decimal(float) noexcept -> dragonbox::decimal_fp<float>;
template auto dragonbox::to_decimal(double) noexcept -> dragonbox::decimal_fp<double>;
template auto thousands_sep_impl<char>(locale_ref) -> thousands_sep_result<char>;
template auto decimal_point_impl(locale_ref) -> char;
template void buffer<char>::append(const char*, const char*);
template void vformat_to(buffer<char>&, string_view, basic_format_args<format_context>, locale_ref);
}  // namespace fmt::detail
#endif
]])
    add_library(linked_fmt OBJECT ${PROJECT_BINARY_DIR}/linked_fmt.cc)
    set_target_properties(linked_fmt PROPERTIES EXPORT_COMPILE_COMMANDS OFF UNITY_BUILD OFF)
    target_compile_features(linked_fmt PRIVATE cxx_std_20)
    target_compile_options(linked_fmt PRIVATE -O2)
    target_link_libraries(linked_fmt PRIVATE fmt::fmt)

    target_sources(rigmill_program PRIVATE $<TARGET_OBJECTS:linked_fmt>)
    target_link_options(rigmill_program PRIVATE -static-libstdc++ -static-libgcc
                                                LINKER:--as-needed,--gc-sections)

    find_library(RIGMILL_STATIC_ZLIB libz.a)
    if(RIGMILL_STATIC_ZLIB)
        target_link_options(rigmill_program PRIVATE
            LINKER:--whole-archive,${RIGMILL_STATIC_ZLIB},--no-whole-archive)
    endif()
endif()
