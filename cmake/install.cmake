include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

include(${CMAKE_CURRENT_LIST_DIR}/public_headers.cmake)

# Installs headers below include/rigmill, with their includes to match, so that names such as "lib/"
# stay off a user's search path.
function(rigmill_install_headers)
    foreach(header IN LISTS ARGN)
        # At install time, so that the copy is never older than the library.
        string(REGEX REPLACE "^include/(rigmill/)?" "" name ${header})
        cmake_path(GET name PARENT_PATH folder)
        install(CODE "file(READ \"${PROJECT_SOURCE_DIR}/${header}\" text)
            string(REPLACE \"#include \\\"\" \"#include \\\"rigmill/\" text \"\${text}\")
            file(WRITE \"${PROJECT_BINARY_DIR}/headers/${name}\" \"\${text}\")")
        install(FILES ${PROJECT_BINARY_DIR}/headers/${name}
                DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/rigmill/${folder})
    endforeach()
endfunction()

function(rigmill_install_manual kind folder name)
    set(file ${PROJECT_BINARY_DIR}/manuals/${kind}/${name})
    install(CODE "file(MAKE_DIRECTORY \"${PROJECT_BINARY_DIR}/manuals/${kind}\")
        execute_process(COMMAND \"$<TARGET_FILE:rigmill_program>\" manual ${kind}
                        OUTPUT_FILE \"${file}\" COMMAND_ERROR_IS_FATAL ANY)")
    install(FILES ${file} DESTINATION ${folder})
endfunction()

set_target_properties(rigmill_program PROPERTIES EXPORT_NAME program)
install(TARGETS rigmill_program EXPORT rigmill-program)
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})

# A cross-built library would need its dependencies cross-built too, and the program cannot run here.
if(NOT CMAKE_CROSSCOMPILING)
    # Not the architecture's own folder, which a project without a compiler does not search.
    set(package_folder lib/cmake/rigmill)
    install(TARGETS rigmill EXPORT rigmill-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
    rigmill_install_headers(${RIGMILL_PUBLIC_HEADERS})
    install(EXPORT rigmill-targets NAMESPACE rigmill:: DESTINATION ${package_folder})
    install(EXPORT rigmill-program NAMESPACE rigmill:: DESTINATION ${package_folder})
    write_basic_package_version_file(rigmill-config-version.cmake COMPATIBILITY AnyNewerVersion)
    install(FILES cmake/package/rigmill-config.cmake cmake/package/rigmill-assets.cmake
                  ${PROJECT_BINARY_DIR}/rigmill-config-version.cmake
            DESTINATION ${package_folder})

    rigmill_install_manual(man ${CMAKE_INSTALL_MANDIR}/man1 rigmill.1)
    rigmill_install_manual(bash ${CMAKE_INSTALL_DATADIR}/bash-completion/completions rigmill)
    rigmill_install_manual(zsh ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions _rigmill)
    rigmill_install_manual(fish ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d rigmill.fish)
endif()

set(CPACK_GENERATOR DEB)
if(WIN32)
    set(CPACK_GENERATOR ZIP)
endif()
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "the rigmill project")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libassimp5)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libglm-dev, libfmt-dev, zlib1g-dev")
include(CPack)
