# Most of the compiler's work on a source is the headers and templates that all sources share. So
# sources are compiled in a few large units, and file-local names must be unique in their namespace.
# Smaller units rebuild sooner after an edit.
set(RIGMILL_UNITS large CACHE STRING "What is compiled at a time: large, folders or files")
set_property(CACHE RIGMILL_UNITS PROPERTY STRINGS large folders files)
set(RIGMILL_HIGHEST_LEVEL 3 CACHE STRING "Of -O in a Release build; 1 builds sooner and runs slower")

# Sources that this configuration does not compile.
set(RIGMILL_LEFT_OUT "^cli/main\\.cpp$" "^tests/(package|programs)/" "^tests/bench/assimp_import")
if(NOT WIN32)
    list(APPEND RIGMILL_LEFT_OUT "^lib/render/d3d9/")
endif()
if(NOT RIGMILL_WITH_ASSIMP)
    list(APPEND RIGMILL_LEFT_OUT "^formats/assimp/bridge/")
endif()

# rigmill_unit(<target> <name> <level> FOLDERS <folder>... [EXCLUDE <regex>])
#
# Adds the sources below the folders that no earlier unit of the target has taken. The level is that
# of -O in a Release build: 1 compiles in two thirds of the time of 3. Level 2 is no
# quicker to compile, and leaves vector arithmetic in hot loops as calls.
function(rigmill_unit target name level)
    cmake_parse_arguments(PARSE_ARGV 3 arg "" EXCLUDE FOLDERS)
    list(TRANSFORM arg_FOLDERS REPLACE "(.+)" "${PROJECT_SOURCE_DIR}/\\1/*.cpp")
    file(GLOB_RECURSE sources RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS ${arg_FOLDERS})
    foreach(pattern IN LISTS RIGMILL_LEFT_OUT arg_EXCLUDE)
        list(FILTER sources EXCLUDE REGEX "${pattern}")
    endforeach()
    get_property(taken TARGET ${target} PROPERTY RIGMILL_TAKEN)
    list(REMOVE_ITEM sources "" ${taken})
    set_property(TARGET ${target} APPEND PROPERTY RIGMILL_TAKEN ${sources})

    # The macros of <windows.h>, such as `near`, must not reach other sources.
    foreach(source IN LISTS sources)
        file(STRINGS ${PROJECT_SOURCE_DIR}/${source} includes_windows REGEX "^#include <windows")
        if(includes_windows)
            list(REMOVE_ITEM sources ${source})
            list(APPEND sources ${source})
        endif()
    endforeach()

    set(units)
    foreach(source IN LISTS sources)
        set(unit ${name})
        if(RIGMILL_UNITS STREQUAL folders)
            cmake_path(GET source PARENT_PATH folder)
            string(MAKE_C_IDENTIFIER ${name}_${folder} unit)
        elseif(RIGMILL_UNITS STREQUAL files)
            string(MAKE_C_IDENTIFIER ${source} unit)
        endif()
        list(APPEND units ${unit})
        string(APPEND text_of_${unit} "#include \"${source}\"\n")
    endforeach()
    list(REMOVE_DUPLICATES units)

    if(level GREATER RIGMILL_HIGHEST_LEVEL)
        set(level ${RIGMILL_HIGHEST_LEVEL})
    endif()
    foreach(unit IN LISTS units)
        set(file ${PROJECT_BINARY_DIR}/units/${target}/${unit}.cpp)
        file(CONFIGURE OUTPUT ${file} CONTENT "${text_of_${unit}}")
        target_sources(${target} PRIVATE ${file})
        set_source_files_properties(${file} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O${level}>)
    endforeach()
endfunction()

# Gives a target the project's compiler settings.
function(rigmill_target target)
    set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF UNITY_BUILD OFF)
    target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
    target_compile_features(${target} PUBLIC cxx_std_20)
    target_compile_definitions(${target} PRIVATE RIGMILL_VERSION="${PROJECT_VERSION}")
    # The same bytes on processors with and without FMA.
    target_compile_options(${target} PRIVATE -ffp-contract=off)
    # Nothing reads what mathematics leaves in errno, and without that a root is one instruction.
    target_compile_options(${target} PRIVATE -fno-math-errno)

    # Looking for mistakes takes time, and is of no use to someone who only builds.
    if(RIGMILL_UNITS STREQUAL large AND NOT RIGMILL_WERROR)
        target_compile_options(${target} PRIVATE -w)
        target_compile_definitions(${target} PRIVATE FMT_CONSTEVAL=) # no check of format strings
        return()
    endif()
    target_compile_options(${target} PRIVATE
        -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wold-style-cast
        -Wnon-virtual-dtor -Woverloaded-virtual -Wimplicit-fallthrough
        -Wno-missing-field-initializers # designated initialisers leave defaults out on purpose
        $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-subobject-linkage> # false alarms of GCC 12
        $<$<BOOL:${RIGMILL_WERROR}>:-Werror>)
endfunction()
