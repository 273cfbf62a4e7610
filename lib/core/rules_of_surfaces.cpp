// What moving textures, skyboxes, splat terrain and fog can run into.
#include "lib/core/rule_tables.h"

namespace rigmill {

std::span<const Rule> rules_of_surfaces() {
    using enum Level;
    using enum Rule::Subject;
    static constexpr Rule rules[] = {
        {"bad-film", error, reading, "An AVI file is damaged, compressed or has no frames",
         "Only uncompressed AVI is read. Export the frames as numbered images instead."},
        {"bad-fog", warning, reading, "The fog in a glTF file's extras makes no sense",
         "The scene is read without it."},
        {"bad-terrain", error, reading, "The definition of a splat terrain makes no sense",
         "It is an INI file with the sections General, Textures, Base Layer and Layer 1 onwards."},
        {"frames", note, editing, "The frames of a flip-book were reordered, resized or left out",
         "Where the picture loses detail this is a warning."},
        {"loop-speed", note, editing, "A texture's speed does not fit its loop",
         "A loop needs whole repeats of the image, so the speed is changed by up to an eighth. "
         "Beyond that the speed stays, and a warning says that the picture jumps."},
        {"nothing-to-move", error, editing, "A material has no texture or no UVs that could move",
         "--texture gives it an image, and --material picks another."},
        {"shader-script", note, writing, "An MD3's moving textures are in a shader script",
         "The game reads it only from its `scripts` folder."},
    };
    return rules;
}

}  // namespace rigmill
