#include "formats/obj/format.h"

#include "formats/obj/model.h"
#include "lib/core/text.h"

namespace rigmill::obj {

Format format() {
    using enum Feature;
    return {
        .name = "obj",
        .title = "OBJ",
        .extensions = {"obj"},
        .read = read_model,
        .write = write_model,
        .keeps = {lines_and_points, normals, vertex_colours, material_colours, ambient_colour,
                  further_maps, map_placement},
        .materials = {.blends_textures = true,
                      .unlit = true,
                      .emissive_map = true,
                      .opacity_map = true,
                      .metalness = true},
        .files = {.resembles = [](std::string_view bytes) { return !trim(bytes).starts_with('{'); },
                  .needs_exact_texture_paths = true}};
}

}  // namespace rigmill::obj
