#pragma once

#include "formats/side/simulation/fields.h"
#include "lib/physics/cloth/parameters.h"

namespace rigmill::simulation {

/// The keys of docs/schemas/cloth.schema.json or soft.schema.json, as its kind says.
Fields fields_of(physics::cloth::Parameters& parameters);

}  // namespace rigmill::simulation
