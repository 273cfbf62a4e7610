#pragma once

#include "lib/anim/backdrop.h"
#include "lib/anim/environment.h"
#include "lib/anim/simulation.h"
#include "lib/physics/cloth/subject.h"

namespace rigmill::physics::cloth {

/// The subject at one key of the new clip.
struct Frame {
    double tick = 0;
    double seconds = 0;
    Places places;  ///< In world space.
};

/// Runs the solver, and returns frames spread evenly over the backdrop, with both ends; but the end
/// of a loop is left out, since it shows the first frame again. Throws an
/// Error before it starts if that is more work than the limits allow, and later if it flies apart.
std::vector<Frame> simulate(const Scene& scene, const Subject& subject, const Backdrop& backdrop,
                            const Parameters& parameters, const Environment& environment,
                            const Limits& limits, const Progress& progress);

}  // namespace rigmill::physics::cloth
