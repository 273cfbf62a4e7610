#pragma once

#include <span>

#include "formats/mdl/file.h"

namespace rigmill::mdl {

/// Makes the bones the scene's first nodes, at their default pose.
std::vector<BoneRecord> read_bones(Scene& scene, const StudioFile& file);

/// Adds a node for each attachment.
void read_attachments(Scene& scene, const StudioFile& file, std::size_t bone_count,
                      Diagnostics& diagnostics);

/// Adds a clip for each sequence, or for each of its blends, with those of NAME01.mdl and so on.
void read_sequences(Scene& scene, const ReadJob& job, const StudioFile& file,
                    std::span<const BoneRecord> bones, Budget& budget);

}  // namespace rigmill::mdl
