#pragma once

#include "lib/morph/pairing.h"

namespace rigmill::morph {

/// Artists lay poses out in a row, and formats without nodes keep that in the vertices. Moves a
/// pose that stands clear of its base onto it, and returns whether it did.
bool move_onto_base(const Mesh& base, Mesh& pose, const Pairing& pairing);

}  // namespace rigmill::morph
