#pragma once

#include "lib/physics/cloth/motion.h"

namespace rigmill::physics::cloth {

/// How far a skin puts points from where the simulation has them, in the world.
struct FitError {
    std::size_t bones = 0;
    double mean = 0;
    double worst = 0;
    double worst_seconds = 0;
};

struct BoneTracks {
    std::vector<Track> tracks;
    FitError fit;
};

/// Gives the mesh a skin of new bones, in place of any that it has, and returns their motion. They
/// hang below what carried the mesh, so that other clips still carry it. A skin from an earlier
/// call stays and is only posed, so that one skin serves many clips.
BoneTracks add_frames_as_bones(Scene& scene, const Subject& subject, const Backdrop& backdrop,
                               const std::vector<Frame>& frames, std::size_t most_bones);

}  // namespace rigmill::physics::cloth
