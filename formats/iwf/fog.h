#pragma once

#include <optional>
#include <span>

#include "formats/iwf/entities.h"

namespace rigmill::iwf {

/// Games use the first fog entity and ignore the others. Null if there is none.
const Entity* first_fog(std::span<const Entity> entities);

/// Nothing if the entity turns fog off. Its mode for pixels goes before that for vertices.
std::optional<Fog> to_fog(const FogEntity& entity);

FogEntity to_entity(const std::optional<Fog>& fog);

}  // namespace rigmill::iwf
