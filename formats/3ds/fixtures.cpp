#include "formats/3ds/fixtures.h"

#include <algorithm>
#include <cmath>

#include <glm/trigonometric.hpp>

#include "formats/3ds/materials.h"

namespace rigmill::tds {
namespace {

constexpr float picture_aspect = 4.0f / 3;
constexpr float degrees_times_lens = 2400;

struct CameraRecord {
    Aim aim;
    float lens;
};

struct SpotlightRecord {
    Vec3 target;
    float hotspot;  ///< Both are whole cones, in degrees.
    float falloff;
};

}  // namespace

Camera read_camera(const Chunk& chunk, const FiniteNumbers& finite) {
    Camera camera;
    const float lens = finite(chunk.reader().read<CameraRecord>().lens);
    if (lens > 0) {
        const float across = glm::radians(std::min(degrees_times_lens / lens, 175.0f));
        camera.field_of_view = 2 * std::atan(std::tan(across / 2) / picture_aspect);
    }
    const Vec2 ranges = finite(chunk.value_of(Id::camera_ranges, Vec2(0)));
    if (ranges.x > 0) camera.near_clip = ranges.x;
    camera.far_clip = ranges.y > camera.near_clip ? ranges.y : camera.far_clip + ranges.x;
    return camera;
}

Light read_light(const Chunk& chunk, const FiniteNumbers& finite) {
    Light light{.colour = finite(colour_in(&chunk, Vec3(1))),
                .intensity = finite(chunk.value_of(Id::light_multiplier, 1.0f))};
    if (chunk.find(Id::light_off)) light.intensity = 0;
    if (chunk.find(Id::light_attenuates))
        light.range = finite(chunk.value_of(Id::light_outer_range, 0.0f));
    if (const Chunk* spot = chunk.find(Id::spotlight)) {
        const auto record = spot->reader().read<SpotlightRecord>();
        light.kind = Light::Kind::spot;
        light.inner_cone = glm::radians(finite(record.hotspot)) / 2;
        light.outer_cone = glm::radians(finite(record.falloff)) / 2;
    }
    return light;
}

Aim read_aim(const Chunk& chunk, const FiniteNumbers& finite) {
    Aim aim{.position = chunk.reader().read<Vec3>()};
    if (chunk.id == Id::camera) aim = chunk.reader().read<CameraRecord>().aim;
    if (const Chunk* spot = chunk.id == Id::light ? chunk.find(Id::spotlight) : nullptr) {
        aim.target = spot->reader().read<SpotlightRecord>().target;
        aim.roll = spot->value_of(Id::spotlight_roll, 0.0f);
    }
    return {finite(aim.position), finite(aim.target), finite(aim.roll)};
}

float horizontal_field_of_view(const Camera& camera) {
    return glm::degrees(2 * std::atan(std::tan(camera.field_of_view / 2) * picture_aspect));
}

Chunk camera_chunk(const Camera& camera, const Aim& aim) {
    const float lens = degrees_times_lens / std::max(horizontal_field_of_view(camera), 0.01f);
    Chunk chunk = chunk_of(Id::camera, CameraRecord{aim, lens});
    chunk.set(chunk_of(Id::camera_ranges, camera.near_clip, camera.far_clip));
    return chunk;
}

Chunk light_chunk(const Light& light, const Aim& aim) {
    Chunk chunk = chunk_of(Id::light, aim.position);
    chunk.set(chunk_of(Id::float_colour, light.colour));
    chunk.set(chunk_of(Id::light_multiplier, light.intensity));
    if (light.range > 0) {
        chunk.set({Id::light_attenuates});
        chunk.set(chunk_of(Id::light_outer_range, light.range));
    }
    if (light.kind != Light::Kind::point) {
        Chunk spot =
            chunk_of(Id::spotlight, SpotlightRecord{aim.target, 2 * glm::degrees(light.inner_cone),
                                                    2 * glm::degrees(light.outer_cone)});
        spot.set(chunk_of(Id::spotlight_roll, aim.roll));
        chunk.set(std::move(spot));
    }
    return chunk;
}

}  // namespace rigmill::tds
