# The bridge needs Assimp's headers but is not linked with it: the shared library is loaded by name
# when a file needs it, because loading it at start-up would cost every run several milliseconds.
get_target_property(library_sources rigmill SOURCES)
if(RIGMILL_WITH_ASSIMP)
    get_target_property(assimp_builds assimp::assimp IMPORTED_CONFIGURATIONS)
    list(GET assimp_builds 0 assimp_build)
    get_target_property(assimp_library assimp::assimp IMPORTED_SONAME_${assimp_build})
    if(NOT assimp_library)
        get_target_property(assimp_library assimp::assimp IMPORTED_LOCATION_${assimp_build})
    endif()
    cmake_path(GET assimp_library FILENAME assimp_library)

    list(FILTER library_sources INCLUDE REGEX "/formats/assimp/(format|bridge/library)\\.cpp$")
    set_source_files_properties(${library_sources} PROPERTIES
        COMPILE_DEFINITIONS RIGMILL_ASSIMP_LIBRARY="${assimp_library}")
    target_include_directories(rigmill SYSTEM PRIVATE
        $<TARGET_PROPERTY:assimp::assimp,INTERFACE_INCLUDE_DIRECTORIES>)
    target_link_libraries(rigmill PRIVATE ${CMAKE_DL_LIBS})
else()
    list(FILTER library_sources EXCLUDE REGEX "/formats/assimp/bridge/")
    set_target_properties(rigmill PROPERTIES SOURCES "${library_sources}")
endif()
