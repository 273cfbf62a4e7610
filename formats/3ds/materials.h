#pragma once

#include "formats/3ds/document.h"
#include "lib/scene/finite_numbers.h"
#include "lib/scene/textures_by_name.h"

namespace rigmill::tds {

/// The colour among a chunk's children. `holder` may be null.
Vec3 colour_in(const Chunk* holder, const Vec3& otherwise);

Material read_material(const Chunk& chunk, TexturesByName& textures, const FiniteNumbers& finite);

/// Without its name.
Chunk material_chunk(const Material& material, const WriteJob& job);

/// Gives the chunk that `material` was read from the names that the job has for its textures.
void rename_textures(Chunk& chunk, const Material& material, const WriteJob& job);

}  // namespace rigmill::tds
