#include "formats/obj/format.h"

#include "formats/obj/model.h"

namespace rigmill::obj {

Format format() {
    using enum Feature;
    return {.name = "obj",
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
                          .metalness = true}};
}

}  // namespace rigmill::obj
