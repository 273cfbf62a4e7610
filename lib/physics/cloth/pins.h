#pragma once

#include "lib/physics/cloth/subject.h"

namespace rigmill::physics::cloth {

/// The points that the parameters pin, in ascending order. If they name none, cloth that is
/// skinned, hangs on a bone or is to follow a node gets some by a guess, with a note.
std::vector<Index> pins_of(const Scene& scene, const Subject& subject, const Parameters& parameters,
                           Diagnostics& diagnostics);

}  // namespace rigmill::physics::cloth
