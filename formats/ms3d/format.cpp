#include "formats/ms3d/format.h"

#include "formats/ms3d/from_scene.h"
#include "formats/ms3d/to_scene.h"

namespace rigmill::ms3d {

Format format() {
    using enum Feature;
    return {.name = "ms3d",
            .title = "MS3D",
            .extensions = {"ms3d"},
            .recognises = [](std::string_view bytes) { return bytes.starts_with(signature); },
            .read =
                [](const ReadJob& job) {
                    const auto document =
                        std::make_shared<const Document>(parse(job.bytes, job.diagnostics));
                    Scene scene = to_scene(*document, job.diagnostics);
                    scene.source.document = document;
                    return scene;
                },
            .write = [](const WriteJob& job) { return serialise(from_scene(job)); },
            .keeps = {hierarchy, skin, node_animation, steps, playback, normals, material_colours,
                      ambient_colour, further_maps},
            .materials = {.blends_textures = true, .opacity_map = true},
            .files = {.actor_rank = 5}};
}

}  // namespace rigmill::ms3d
