#pragma once

#include "lib/core/diagnostic.h"
#include "lib/scene/scene.h"

namespace rigmill {

enum class KeyForm { srt, matrix };

/// Turns matrix keys into scale, rotation and translation or back, in all clips, and notes how far
/// that moved the model. A track with shear keeps its matrices, with a warning. Returns how many
/// tracks changed.
std::size_t change_key_form(Scene& scene, KeyForm form, Diagnostics& diagnostics);

}  // namespace rigmill
