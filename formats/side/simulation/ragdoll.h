#pragma once

#include "formats/side/simulation/fields.h"
#include "lib/physics/ragdoll/parameters.h"

namespace rigmill::simulation {

/// A rag doll's own keys in a parameter file: docs/schemas/ragdoll.schema.json.
Fields fields_of(RagdollParameters& parameters);

}  // namespace rigmill::simulation
