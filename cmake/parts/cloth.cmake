# build/make_cloth samples/cloth rewrites the samples of cloth and soft bodies.
if(RIGMILL_BUILD_TESTS)
    add_executable(make_cloth EXCLUDE_FROM_ALL samples/cloth/make_cloth.cpp)
    rigmill_target(make_cloth)
    target_link_libraries(make_cloth PRIVATE rigmill fmt::fmt)
endif()
