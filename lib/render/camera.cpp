#include "lib/render/camera.h"

#include <algorithm>
#include <cmath>

#include <glm/matrix.hpp>
#include <glm/trigonometric.hpp>

namespace rigmill::render {
namespace {

constexpr float vertical_slope = 0.268f;  // A field of view of 30 degrees distorts little.

Vec2 slopes_of(Size size) {
    return Vec2(size.width, size.height) * (vertical_slope / static_cast<float>(size.height));
}

Mat3 unscaled_axes(const Mat4& placement) {
    const Vec3 back = unit_or(Vec3(placement[2]), {0, 0, 1});
    const Vec3 right = unit_or(cross(Vec3(placement[1]), back), {1, 0, 0});
    return {right, cross(back, right), back};
}

Mat4 projection_of(const Lens& lens) {
    Mat4 view(transpose(lens.axes));
    view[3] = Vec4(-(lens.eye * lens.axes), 1);
    const Vec2 slopes = lens.half_size * lens.pixel_slope;
    Mat4 projection(0);
    projection[0][0] = 1 / slopes.x;
    projection[1][1] = 1 / slopes.y;
    projection[2][2] = lens.far_depth / (lens.near_depth - lens.far_depth);
    projection[2][3] = -1;
    projection[3][2] = lens.near_depth * projection[2][2];
    return projection * view;
}

}  // namespace

Mat3 axes_of(Direction direction) {
    const float yaw = glm::radians(direction.yaw);
    const float pitch = glm::radians(direction.pitch);
    const Vec3 right(std::cos(yaw), 0, -std::sin(yaw));
    const Vec3 back(std::sin(yaw) * std::cos(pitch), std::sin(pitch),
                    std::cos(yaw) * std::cos(pitch));
    return {right, cross(back, right), back};
}

Orbit centred(Orbit orbit, Size size) {
    const Vec3 shift = (orbit.subject.centre() - orbit.target) * axes_of(orbit.direction);
    const Vec2 further = glm::abs(Vec2(shift)) / slopes_of(size);
    orbit.distance += std::max(further.x, further.y);
    orbit.target = orbit.subject.centre();
    return orbit;
}

Framing::Framing(Direction direction, Size size)
    : direction_(direction),
      axes_(axes_of(direction)),
      slopes_(slopes_of(size) * 0.92f),
      reach_(-std::numeric_limits<float>::infinity()) {}

void Framing::include(std::span<const Vec3> points) {
    for (const Vec3& point : points) {
        if (!std::isfinite(dot(point, point))) continue;
        box_.add(point);
        const Vec3 seen = point * axes_;
        reach_ = glm::max(reach_, Vec4(Vec2(seen), -Vec2(seen)) + Vec4(slopes_, slopes_) * seen.z);
    }
}

Orbit Framing::orbit() const {
    if (!(box_.diagonal() > 0)) return {direction_, box_.centre(), 1, box_};

    // Opposite planes meet in a line, and the eye is on the further of the two lines.
    const Vec2 ahead(reach_.x, reach_.y);
    const Vec2 behind(reach_.z, reach_.w);
    const Vec2 eye_depths = (ahead + behind) / (2.0f * slopes_);
    const float centre_depth = dot(box_.centre(), axes_[2]);
    const float distance = std::max(eye_depths.x, eye_depths.y) - centre_depth;
    return {direction_, axes_ * Vec3((ahead - behind) / 2.0f, centre_depth),
            std::max(distance, box_.diagonal() * 0.55f), box_};
}

Lens::Lens(const Orbit& orbit, Size size)
    : axes(axes_of(orbit.direction)),
      eye(orbit.target + axes[2] * orbit.distance),
      half_size(Vec2(size.width, size.height) / 2.0f),
      pixel_slope(vertical_slope / half_size.y) {
    // Twice the subject's radius, since framing looks at only some moments of a clip.
    const float radius = std::max(orbit.subject.diagonal(), orbit.distance / 10);
    const float centre_depth = depth_of(orbit.subject.centre());
    near_depth = std::max(centre_depth - radius, orbit.distance / 50);
    far_depth = std::max(centre_depth, near_depth) + radius;
    world_to_clip = projection_of(*this);
}

Lens::Lens(const Camera& camera, const Mat4& placement, Size size)
    : axes(unscaled_axes(placement)),
      eye(placement[3]),
      half_size(Vec2(size.width, size.height) / 2.0f),
      pixel_slope(std::tan(std::clamp(camera.field_of_view, 0.001f, 3.1f) / 2) / half_size.y),
      near_depth(camera.near_clip > 0 ? camera.near_clip : Camera().near_clip),
      far_depth(camera.far_clip > near_depth ? camera.far_clip : near_depth * 1e6f) {
    world_to_clip = projection_of(*this);
}

Vec3 Lens::point_at(Vec2 pixel) const {
    const Vec2 slope = (pixel - half_size) * pixel_slope;
    return eye + axes * Vec3(slope.x, -slope.y, -1) * ((near_depth + far_depth) / 2);
}

}  // namespace rigmill::render
