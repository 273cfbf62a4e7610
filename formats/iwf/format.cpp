#include "formats/iwf/format.h"

#include "formats/iwf/from_scene.h"
#include "formats/iwf/to_scene.h"

namespace rigmill::iwf {

Format format() {
    using enum Feature;
    return {.name = "iwf",
            .title = "IWF",
            .extensions = {"iwf"},
            .recognises = [](std::string_view bytes) { return bytes.starts_with(signature); },
            .read =
                [](const ReadJob& job) {
                    return to_scene(read_document(job.bytes, job.diagnostics, job.options.limits),
                                    job.diagnostics);
                },
            .write = [](const WriteJob& job) { return write_document(from_scene(job)); },
            .keeps = {hierarchy, lines_and_points, normals, further_uv_sets, vertex_colours,
                      material_colours, ambient_colour, two_sided, further_maps, lights,
                      embedded_textures, fog},
            .materials = {.blends_textures = true, .says_opaque = true, .unlit = true},
            .files = {.is_level = true}};
}

}  // namespace rigmill::iwf
