include(CMakeFindDependencyMacro)
find_dependency(glm)
find_dependency(fmt)
find_dependency(ZLIB)
find_dependency(Threads)

include(${CMAKE_CURRENT_LIST_DIR}/rigmill-targets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/rigmill-assets.cmake)
