# rigmill_target(<target> [FOLDERS <folder>...] [EXCLUDE <regex>])
#
# Gives a target the project's compiler settings and every source below the folders. With
# CMAKE_UNITY_BUILD each folder is one translation unit, which is what keeps a fresh build and
# clang-tidy quick; file-local names must therefore be unique within a folder.
function(rigmill_target target)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "EXCLUDE" "FOLDERS")
    foreach(folder IN LISTS arg_FOLDERS)
        file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
        if(arg_EXCLUDE)
            list(FILTER sources EXCLUDE REGEX "${arg_EXCLUDE}")
        endif()
        if(NOT WIN32)
            list(FILTER sources EXCLUDE REGEX "/render/d3d9/")
        endif()
        foreach(source IN LISTS sources)
            cmake_path(GET source PARENT_PATH group)
            cmake_path(RELATIVE_PATH group BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
            string(MAKE_C_IDENTIFIER ${group} group)
            set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
        endforeach()
        target_sources(${target} PRIVATE ${sources})
    endforeach()

    # GCC mishandles precompiled pragmas: when it optimises it warns falsely within std::string, and
    # when it does not, fmt's make it believe that it does.
    if(arg_FOLDERS AND (NOT CMAKE_CXX_COMPILER_ID STREQUAL GNU OR NOT CMAKE_BUILD_TYPE MATCHES Rel
                        OR target STREQUAL rigmill_tests))
        target_precompile_headers(${target} PRIVATE <algorithm> <array> <cmath> <filesystem>
            <functional> <map> <memory> <optional> <set> <span> <string> <unordered_map> <variant>
            <vector> <glm/gtc/quaternion.hpp>)
    endif()

    set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF UNITY_BUILD_MODE GROUP)
    target_compile_features(${target} PUBLIC cxx_std_20)
    target_compile_definitions(${target} PRIVATE RIGMILL_VERSION="${PROJECT_VERSION}")
    target_compile_options(${target} PRIVATE
        -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wold-style-cast
        -Wnon-virtual-dtor -Woverloaded-virtual -Wimplicit-fallthrough
        -Wno-missing-field-initializers # designated initialisers leave defaults out on purpose
        -ffp-contract=off               # the same bytes on processors with and without FMA
        $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-subobject-linkage> # false alarms of GCC 12
        $<$<BOOL:${RIGMILL_WERROR}>:-Werror>)
endfunction()
