cmake_minimum_required(VERSION 3.21)
project(rigmill VERSION 0.2.0 LANGUAGES CXX
        DESCRIPTION "Asset pipeline for the model formats of the DirectX 9 era")

option(RIGMILL_BUILD_TESTS "Build the test suite and the sample generator" ${PROJECT_IS_TOP_LEVEL})
option(RIGMILL_WITH_ASSIMP "Read and write further formats through Assimp" ON)
option(RIGMILL_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

include(cmake/targets.cmake)
include(cmake/dependencies.cmake)

add_library(rigmill STATIC)
add_library(rigmill::rigmill ALIAS rigmill)
rigmill_target(rigmill)
rigmill_unit(rigmill scenes 3 FOLDERS lib/core lib/scene lib/mesh lib/anim lib/fit lib/compare
             lib/physics EXCLUDE "/retarget/")
rigmill_unit(rigmill large_formats 3 FOLDERS formats/x formats/obj formats/gltf formats/syntax/json)
rigmill_unit(rigmill pictures 3 FOLDERS lib/image lib/render formats/syntax/images formats/syntax/gif)
rigmill_unit(rigmill generators 1 FOLDERS lib formats/side formats/syntax formats/common)
rigmill_unit(rigmill small_formats 1 FOLDERS formats)
target_include_directories(rigmill PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>
                                          $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(rigmill PUBLIC glm::glm PRIVATE ${RIGMILL_PRIVATE_LIBRARIES})

# The commands are a library of their own so that tests can run them in process.
add_library(rigmill_commands STATIC)
rigmill_target(rigmill_commands)
rigmill_unit(rigmill_commands commands 1 FOLDERS cli)
target_link_libraries(rigmill_commands PUBLIC rigmill ${RIGMILL_PRIVATE_LIBRARIES})

add_executable(rigmill_program cli/main.cpp)
add_executable(rigmill::program ALIAS rigmill_program)
rigmill_target(rigmill_program)
target_link_libraries(rigmill_program PRIVATE rigmill_commands)
set_target_properties(rigmill_program PROPERTIES OUTPUT_NAME rigmill)

if(RIGMILL_BUILD_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()

file(GLOB parts CONFIGURE_DEPENDS cmake/parts/*.cmake)
foreach(part IN LISTS parts)
    include(${part})
endforeach()

include(cmake/package/rigmill-assets.cmake)
if(PROJECT_IS_TOP_LEVEL)
    include(cmake/install.cmake)
endif()
