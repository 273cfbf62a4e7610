#pragma once

#include <span>

#include "formats/x/export/exporter.h"

namespace rigmill::x {

/// Whether each material that moves is the first of its name in the source, so that a UvAnimation
/// finds it there.
bool source_names_moving_materials(const Exporter& exporter);

/// A UvAnimation for each map that each clip moves.
void export_uv_animation(Exporter& exporter, std::span<const std::string> clip_names);

}  // namespace rigmill::x
