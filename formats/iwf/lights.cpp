#include "formats/iwf/lights.h"

#include <algorithm>

namespace rigmill::iwf {

Light to_light(const LightEntity& entity) {
    // The two kinds are numbered alike.
    const bool is_known =
        entity.kind >= LightEntity::Kind::point && entity.kind <= LightEntity::Kind::ambient;
    Light light{.kind = is_known ? static_cast<Light::Kind>(entity.kind) : Light::Kind::point,
                .colour = Vec3(entity.diffuse)};
    if (light.kind == Light::Kind::ambient && light.colour == Vec3(0))
        light.colour = Vec3(entity.ambient);
    if (light.kind <= Light::Kind::spot && entity.range < LightEntity::endless)
        light.range = std::max(entity.range, 0.0f);
    if (light.kind == Light::Kind::spot) {
        light.inner_cone = entity.inner_angle / 2;
        light.outer_cone = entity.outer_angle / 2;
    }
    return light;
}

LightEntity to_entity(const Light& light, LightEntity entity) {
    const Light old = to_light(entity);
    if (light.kind != old.kind) entity.kind = static_cast<LightEntity::Kind>(light.kind);

    // Intensities above 1 are in physical units, which would only wash out fixed-function lighting.
    const Vec3 colour = light.colour * std::min(light.intensity, 1.0f);
    if (colour != old.colour) entity.diffuse = Vec4(colour, 1);
    if (light.range != old.range)
        entity.range = light.range > 0 ? light.range : LightEntity::endless;
    if (light.kind == Light::Kind::spot) {
        entity.inner_angle = light.inner_cone * 2;
        entity.outer_angle = light.outer_cone * 2;
    }
    return entity;
}

}  // namespace rigmill::iwf
