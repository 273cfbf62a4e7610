#pragma once

#include <string>
#include <string_view>

#include "formats/side/simulation/fields.h"
#include "lib/anim/environment.h"
#include "lib/core/encoding.h"

// A simulation's parameters as one JSON object: "version", the keys that all systems share, and
// those of one system. docs/schemas has a schema for each system.
namespace rigmill::simulation {

/// The keys that all systems share.
Fields fields_of(Environment& environment);

/// Changes only what the file names. Throws an Error that names the place of anything unknown or
/// out of range.
void read_parameters(std::string_view file, const Fields& fields, int codepage = western_codepage);

/// Every field, such that reading it gives exactly the same again.
std::string write_parameters(const Fields& fields);

}  // namespace rigmill::simulation
