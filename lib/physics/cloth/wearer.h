#pragma once

#include "lib/anim/environment.h"
#include "lib/physics/cloth/subject.h"

namespace rigmill::physics::cloth {

/// Capsules around the skinned body that wears the cloth; none if there is no such body. They are a
/// rough fit, so a collar may lie inside them. Such points get a smaller clearance in `subject`,
/// which lets them stay where they were modelled.
std::vector<Collider> capsules_of_wearer(const Scene& scene, Subject& subject);

}  // namespace rigmill::physics::cloth
