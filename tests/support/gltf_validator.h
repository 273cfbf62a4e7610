#pragma once

#include <doctest/doctest.h>

#include "lib/core/paths.h"

namespace rigmill::test {

/// Whether scripts/setup-node has run.
bool has_validator();

inline doctest::skip needs_validator() {
    return doctest::skip(!has_validator());
}

/// Checks that the Khronos validator finds so many .glb and .gltf files below the folder, and no
/// error in them.
void check_with_validator(const Path& folder, std::size_t file_count);

}  // namespace rigmill::test
