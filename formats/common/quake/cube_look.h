#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "formats/common/format.h"
#include "formats/side/cube_config.h"

// What a Cube engine's script beside a model says of its look.
namespace rigmill::quake {

/// The part of a script that is about one model.
struct CubeScript {
    cube::Part part;  ///< Its images are named from the model's folder.
    cube::Look look;
};

/// From the file `script_name` in the model's folder, or else from one in the folder above that
/// loads the model by name.
std::optional<CubeScript> read_cube_script(const ReadJob& job, const Path& model,
                                           const char* script_name);

/// The image that the game takes when a script names none, as a path from the model's folder.
/// Empty if there is none.
std::string default_cube_skin(const Path& model);

/// A model whose materials may owe their look to a script.
struct ScriptedDocument : SourceDocument {
    cube::Look script_look;
};

void apply_cube_look(Scene& scene, const cube::Look& look);

/// The scene as the model's own file has it, if that is the format being written and a script gave
/// it more. So a model that nothing has edited still comes through byte for byte.
std::optional<Scene> without_cube_look(const Scene& scene, const Format& format,
                                       Diagnostics& diagnostics);

}  // namespace rigmill::quake
