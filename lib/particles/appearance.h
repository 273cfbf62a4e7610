#pragma once

#include "lib/particles/flight.h"

namespace rigmill::particles {

/// The node of the camera, or else the node, that Emitter::face names. no_index if it is empty.
Index faced_node(const Scene& scene, const Emitter& emitter);

/// The transform of a particle's quads. `camera` is the rotation of what it faces, if anything.
Srt appearance_of(const Particle& particle, double age, const State& state, const Emitter& emitter,
                  const std::optional<Quat>& camera);

}  // namespace rigmill::particles
