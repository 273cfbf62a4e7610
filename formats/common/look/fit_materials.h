#pragma once

#include <optional>

#include "formats/common/format.h"
#include "lib/scene/look.h"

// Materials brought as near as they can come in a format that says less than a Material does.
namespace rigmill {

/// The job's scene as the format's writer should get it, or nothing if it is that already. Warns of
/// what is lost. Materials that came from this format stay as they are.
std::optional<Scene> with_fitted_materials(const Format& format, const WriteJob& job);

/// For each material, the aspects that the format cannot give as the scene has them.
std::vector<Aspects> aspects_lost_in(const Format& format, const Scene& scene,
                                     const Limits& limits);

/// The aspects of which the format says nothing, whatever the material.
Aspects aspects_unknown_to(const Format& format);

}  // namespace rigmill
