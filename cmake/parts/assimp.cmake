# The bridge needs Assimp's headers but is not linked with it: the shared library is loaded by name
# when a file needs it, because loading it at start-up would cost every run several milliseconds.
if(RIGMILL_WITH_ASSIMP)
    get_target_property(assimp_builds assimp::assimp IMPORTED_CONFIGURATIONS)
    list(GET assimp_builds 0 assimp_build)
    get_target_property(assimp_library assimp::assimp IMPORTED_SONAME_${assimp_build})
    if(NOT assimp_library)
        get_target_property(assimp_library assimp::assimp IMPORTED_LOCATION_${assimp_build})
    endif()
    cmake_path(GET assimp_library FILENAME assimp_library)

    target_compile_definitions(rigmill PRIVATE RIGMILL_ASSIMP_LIBRARY="${assimp_library}")
    target_include_directories(rigmill SYSTEM PRIVATE
        $<TARGET_PROPERTY:assimp::assimp,INTERFACE_INCLUDE_DIRECTORIES>)
    target_link_libraries(rigmill PRIVATE ${CMAKE_DL_LIBS})
endif()
