#include "formats/3ds/format.h"

#include "formats/3ds/from_scene.h"
#include "formats/3ds/to_scene.h"

namespace rigmill::tds {

Format format() {
    using enum Feature;
    return {.name = "3ds",
            .title = "3DS",
            .extensions = {"3ds"},
            .recognises = has_signature,
            .read =
                [](const ReadJob& job) {
                    const Limits& limits = job.options.limits;
                    const auto document =
                        std::make_shared<const Document>(parse(job.bytes, limits, job.diagnostics));
                    Scene scene = to_scene(*document, limits, job.diagnostics);
                    scene.source.document = document;
                    return scene;
                },
            .write = [](const WriteJob& job) { return serialise(from_scene(job)); },
            .keeps = {hierarchy, node_animation, playback, normals, material_colours,
                      ambient_colour, two_sided, further_maps, map_placement, cameras, lights},
            .materials = {.emissive_map = true, .opacity_map = true, .tints_textures = false},
            .files = {.actor_rank = 1}};
}

}  // namespace rigmill::tds
