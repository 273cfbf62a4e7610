#pragma once

#include "formats/common/format.h"

namespace rigmill::md3 {

/// An MD3 has one set of UVs, so Quake III moves a texture by a script. This adds NAME.shader and
/// its images to the job's side files, and returns the scene to write in the job's place: each
/// moving material names its shader, and no clip has property tracks. The game's clock runs on and
/// on, so only a steady scroll, spin or flip-book carries over. Any other motion is reported as
/// dropped.
Scene with_shader_script(const WriteJob& job);

}  // namespace rigmill::md3
