#pragma once

#include "lib/anim/environment.h"
#include "lib/anim/simulation.h"
#include "lib/core/limits.h"
#include "lib/physics/cloth/to_bones.h"

namespace rigmill::physics::cloth {

struct BakeOptions {
    Parameters parameters;
    Environment environment;
    std::string clip;  ///< The model's own motion, as choose_backdrop takes it.
    Limits limits;
    Progress progress;
};

struct Baked {
    Clip clip;  ///< Without a name. It includes the model's own motion.
    std::size_t points = 0;
    std::size_t pins = 0;
    std::size_t body_capsules = 0;
    std::optional<FitError> fit;  ///< For Output::bones.
};

/// Chooses gravity, drag, thickness and air, where they are empty.
void fill_defaults(const Scene& scene, Parameters& parameters, Environment& environment);

/// Simulates a mesh as cloth or as a soft body, and gives it the morph targets or the bones that
/// the returned clip needs. An unskinned mesh that is pinned to a node is hung below that node.
Baked bake_mesh(Scene& scene, MeshInstance instance, BakeOptions options, Diagnostics& diagnostics);

}  // namespace rigmill::physics::cloth
