# CLI11, nlohmann/json, fast_float, stb and doctest are used as headers alone, from the
# compiler's search path.
if(WIN32 AND CMAKE_CROSSCOMPILING)
    include(${CMAKE_CURRENT_LIST_DIR}/windows/host_libraries.cmake)
else()
    find_package(glm REQUIRED)
    find_package(fmt REQUIRED)
endif()
find_package(ZLIB REQUIRED)
find_package(Threads REQUIRED)
set(RIGMILL_PRIVATE_LIBRARIES fmt::fmt ZLIB::ZLIB Threads::Threads)

if(RIGMILL_WITH_ASSIMP)
    find_package(assimp REQUIRED)
endif()
