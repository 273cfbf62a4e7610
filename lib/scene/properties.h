#pragma once

#include "lib/scene/scene.h"

// The values of materials and cameras that property tracks replace.
namespace rigmill {

/// Whether its value is one number rather than two.
inline bool is_angle(const AnimatedProperty& property) {
    return property.is_of_camera() || property.kind == AnimatedProperty::Kind::uv_rotation;
}

/// Whether the scene has the property's camera, or its material with a map in that role.
bool has_property(const Scene& scene, const AnimatedProperty& property);

/// The value outside any clip. These two need a property that the scene has.
Vec2 property_value(const Scene& scene, const AnimatedProperty& property);
void set_property(Scene& scene, const AnimatedProperty& property, const Vec2& value);

/// Sets the offset, rotation or scale of a map.
void set_placement(TextureMap& map, AnimatedProperty::Kind kind, const Vec2& value);

}  // namespace rigmill
