#include "formats/ms3d/format.h"

#include <memory>

#include "formats/ms3d/ascii.h"
#include "formats/ms3d/from_scene.h"
#include "formats/ms3d/to_scene.h"

namespace rigmill::ms3d {
namespace {

bool recognises(std::string_view bytes) {
    return bytes.starts_with(signature) || is_ascii_model(bytes);
}

Scene read_model(const ReadJob& job) {
    const bool is_text = !job.bytes.starts_with(signature) && is_ascii_model(job.bytes);
    const auto document = std::make_shared<const Document>(
        is_text ? parse_ascii(job.bytes, job.diagnostics) : parse(job.bytes, job.diagnostics));
    Scene scene = to_scene(*document, job.diagnostics);
    scene.source.document = document;
    if (!is_text) return scene;
    scene.source.encoding = "ascii";
    scene.source.details.clear();
    for (Clip& clip : scene.clips) clip.rate_is_assumed = true;
    return scene;
}

}  // namespace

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
