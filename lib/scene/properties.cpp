#include "lib/scene/properties.h"

#include <algorithm>

namespace rigmill {

bool has_property(const Scene& scene, const AnimatedProperty& property) {
    if (property.is_of_camera()) return property.owner < scene.cameras.size();
    return property.owner < scene.materials.size() &&
           scene.materials[property.owner].map(property.map) != nullptr;
}

Vec2 property_value(const Scene& scene, const AnimatedProperty& property) {
    using enum AnimatedProperty::Kind;
    if (property.is_of_camera()) return {scene.cameras[property.owner].field_of_view, 0};
    const TextureMap& map = *scene.materials[property.owner].map(property.map);
    if (property.kind == uv_rotation) return {map.rotation, 0};
    return property.kind == uv_offset ? map.offset : map.scale;
}

void set_property(Scene& scene, const AnimatedProperty& property, const Vec2& value) {
    if (property.is_of_camera()) {
        scene.cameras[property.owner].field_of_view = value.x;
        return;
    }
    TextureMap& map =
        *std::ranges::find(scene.materials[property.owner].maps, property.map, &TextureMap::role);
    set_placement(map, property.kind, value);
}

void set_placement(TextureMap& map, AnimatedProperty::Kind kind, const Vec2& value) {
    using enum AnimatedProperty::Kind;
    if (kind == uv_rotation)
        map.rotation = value.x;
    else
        (kind == uv_offset ? map.offset : map.scale) = value;
}

}  // namespace rigmill
