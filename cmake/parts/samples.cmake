# The programs that wrote the samples. `scripts/build make_robot && build/make_robot samples/robot`
# writes one folder again.
if(RIGMILL_BUILD_TESTS)
    file(GLOB makers samples/*/make_*.cpp)
    foreach(source IN LISTS makers)
        cmake_path(GET source STEM maker)
        add_executable(${maker} EXCLUDE_FROM_ALL ${source})
        rigmill_target(${maker})
        target_link_libraries(${maker} PRIVATE rigmill fmt::fmt)
    endforeach()
endif()
