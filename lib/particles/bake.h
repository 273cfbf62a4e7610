#pragma once

#include "lib/anim/simulation.h"
#include "lib/core/diagnostic.h"
#include "lib/core/limits.h"
#include "lib/particles/emitter.h"

namespace rigmill::particles {

struct BakeOptions {
    Emitter emitter;
    Environment environment;
    std::string clip;  ///< The model's own motion, as choose_backdrop takes it.
    Texture sprite;
    Limits limits;
    Progress progress;
};

struct Baked {
    Clip clip;  ///< Without a name. It includes the model's own motion.
    std::size_t particles = 0;
    std::size_t nodes = 0;
};

/// Adds a top-level node, and below it one for each particle that can be alive at once. They are at
/// scale 0 while dead, and at rest. Call fill_defaults first.
Baked bake_particles(Scene& scene, const BakeOptions& options, Diagnostics& diagnostics);

}  // namespace rigmill::particles
