#pragma once

#include <span>

#include "formats/mdl/skins.h"

namespace rigmill::mdl {

/// Adds a node and a skinned mesh for the model of each body part that the job's body number shows.
/// The scene's nodes so far must be the bones.
void read_body(Scene& scene, const ReadJob& job, const StudioFile& file,
               std::span<const SkinSlot> slots, Budget& budget);

}  // namespace rigmill::mdl
