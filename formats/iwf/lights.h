#pragma once

#include "formats/iwf/entities.h"

// Direct3D's lights shine along +z, which the mirror turns into the scene's -z, so an entity's
// matrix serves a Light as it is.
namespace rigmill::iwf {

/// Without a name or a node.
Light to_light(const LightEntity& entity);

/// `entity` with those of its fields changed in which `light` differs from it.
LightEntity to_entity(const Light& light, LightEntity entity = {});

}  // namespace rigmill::iwf
