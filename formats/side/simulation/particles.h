#pragma once

#include "formats/side/simulation/fields.h"
#include "lib/particles/emitter.h"

namespace rigmill::simulation {

/// The keys of docs/schemas/particles.schema.json, but for "preset".
Fields fields_of(particles::Emitter& emitter);

}  // namespace rigmill::simulation
