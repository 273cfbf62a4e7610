# A user's project. It takes rigmill from RIGMILL_URL if that is set, and else as installed.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

if(RIGMILL_URL)
    include(FetchContent)
    FetchContent_Declare(rigmill GIT_REPOSITORY ${RIGMILL_URL} GIT_TAG ${RIGMILL_COMMIT})
    FetchContent_MakeAvailable(rigmill)
else()
    find_package(rigmill 0.1 REQUIRED)
endif()

add_executable(first_second EXCLUDE_FROM_ALL first_second.cpp)
target_link_libraries(first_second PRIVATE rigmill::rigmill)

rigmill_add_assets(models INPUTS "hero one/robot.x" other/robot.x TO glb OUTPUT_DIRECTORY assets
                   COMMAND split OPTIONS --ranges {dir}/ranges.txt)
