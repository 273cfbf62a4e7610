#pragma once

#include "formats/common/format.h"

namespace rigmill::obj {

/// How Source::unmodelled names `curv`, `surf` and their like.
constexpr const char* free_form_geometry = "free-form curves and surfaces";

/// Wavefront OBJ, with its materials in an MTL file beside it.
Format format();

}  // namespace rigmill::obj
