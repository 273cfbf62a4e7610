# build/make_sample_level samples/level rewrites the sample level.
if(RIGMILL_BUILD_TESTS)
    add_executable(make_sample_level samples/level/make_sample_level.cpp)
    rigmill_target(make_sample_level)
    target_link_libraries(make_sample_level PRIVATE rigmill)
endif()
