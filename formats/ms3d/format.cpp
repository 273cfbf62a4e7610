#include "formats/ms3d/format.h"

#include "formats/ms3d/from_scene.h"
#include "formats/ms3d/read.h"

namespace rigmill::ms3d {

Format format() {
    using enum Feature;
    return {.name = "ms3d",
            .title = "MS3D",
            .extensions = {"ms3d"},
            .recognises = recognises,
            .read = read_model,
            .write = [](const WriteJob& job) { return serialise(from_scene(job)); },
            .keeps = {hierarchy, skin, node_animation, steps, playback, normals, material_colours,
                      ambient_colour, further_maps},
            .materials = {.blends_textures = true, .opacity_map = true},
            .files = {.actor_rank = 5}};
}

}  // namespace rigmill::ms3d
