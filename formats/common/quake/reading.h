#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "formats/common/format.h"

// Pieces of a scene that the readers of the Quake family all make.
namespace rigmill::quake {

/// A clip without tracks, with one tick for each frame.
Clip clip_of_frames(std::string name, double fps, Playback playback);

/// `count` frames in turn from `first`, or backwards down to it.
std::vector<Index> frame_sequence(Index first, Index count, bool reversed = false);

/// Shows each of the mesh's targets in `frames` for one tick.
MorphTrack track_of_frames(Index mesh, std::span<const Index> frames);

/// Adds a material that is just the named image, and the texture for it.
Index add_skin_material(Scene& scene, const std::string& image);

/// Which of `names` the user means: by name in any case, with or without folder and extension, or
/// by number from 0.
std::optional<Index> find_skin(std::span<const std::string> names, std::string_view wanted);

Error unknown_skin(std::span<const std::string> names, std::string_view wanted);

}  // namespace rigmill::quake
