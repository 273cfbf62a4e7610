#pragma once

#include "formats/mdl/file.h"

namespace rigmill::mdl {

/// What the meshes with one skin slot look like.
struct SkinSlot {
    Index material = no_index;
    Vec2 size{256};  ///< Of the texture, which UVs count the texels of.
    bool chrome = false;
    bool has_float_uvs = false;
};

/// Adds a material and an embedded texture for each texture of every skin family, from the main
/// file or its T file. Returns the slots of the family that the job asks for.
std::vector<SkinSlot> read_skins(Scene& scene, const ReadJob& job, const StudioFile& main,
                                 Budget& budget);

}  // namespace rigmill::mdl
