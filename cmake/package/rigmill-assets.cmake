cmake_policy(VERSION 3.21) # depfiles with every generator

# rigmill_add_assets(<target> INPUTS <model>... TO <extension>
#                    [COMMAND <command>] [OPTIONS <argument>...] [OUTPUT_DIRECTORY <folder>])
#
# Adds a target, built by default, that runs `rigmill <command>` (convert) on each model. The outputs
# keep the inputs' layout below the current source folder, and go to the current binary folder. In the
# options, {dir} and {name} stand for the input's folder and its name without the extension. A model
# is made again when any file that was read for it changes, or one that was looked for turns up.
function(rigmill_add_assets target)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "TO;COMMAND;OUTPUT_DIRECTORY" "INPUTS;OPTIONS")
    if(NOT arg_INPUTS OR NOT arg_TO OR arg_UNPARSED_ARGUMENTS)
        message(FATAL_ERROR "usage: rigmill_add_assets(<target> INPUTS <model>... TO <extension> ...)")
    endif()
    if(NOT arg_COMMAND)
        set(arg_COMMAND convert)
    endif()
    set(folder "${arg_OUTPUT_DIRECTORY}")
    cmake_path(ABSOLUTE_PATH folder BASE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

    set(outputs)
    foreach(input IN LISTS arg_INPUTS)
        cmake_path(ABSOLUTE_PATH input NORMALIZE)
        cmake_path(GET input PARENT_PATH input_folder)
        cmake_path(GET input STEM LAST_ONLY name)
        cmake_path(RELATIVE_PATH input_folder OUTPUT_VARIABLE layout)
        if(layout MATCHES "^(\\.\\.|$)")
            set(layout .)
        endif()
        cmake_path(SET output NORMALIZE "${folder}/${layout}/${name}.${arg_TO}")
        if(output MATCHES "%" AND CMAKE_GENERATOR MATCHES "Makefiles")
            message(WARNING "CMake's Makefiles lose the dependencies of a file with % in its path, "
                            "so ${output} may not follow its textures. Ninja has no such fault.")
        endif()
        string(REPLACE "{dir}" "${input_folder}" options "${arg_OPTIONS}")
        string(REPLACE "{name}" "${name}" options "${options}")
        add_custom_command(OUTPUT "${output}"
            COMMAND rigmill::program ${arg_COMMAND} "${input}" ${options}
                    -o "${output}" --depfile "${output}.d"
            DEPENDS "${input}" rigmill::program
            DEPFILE "${output}.d"
            VERBATIM)
        list(APPEND outputs "${output}")
    endforeach()
    add_custom_target(${target} ALL DEPENDS ${outputs})
endfunction()
