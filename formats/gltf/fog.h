#pragma once

#include <optional>

#include "formats/gltf/element.h"
#include "formats/syntax/json/writer.h"
#include "lib/core/diagnostic.h"
#include "lib/scene/scene.h"

// glTF has no fog, so it goes into the "extras" of the default scene, which three.js hands over as
// `scene.userData`. Its colour is a display value, as three.js and Direct3D take it.
namespace rigmill::gltf {

/// Extras may hold anything, so what does not make sense is passed over, with a warning.
std::optional<Fog> read_fog(const Element& scene, Diagnostics& diagnostics);

/// Into the open object of a scene.
void write_fog(json::Writer& json, const Fog& fog);

}  // namespace rigmill::gltf
