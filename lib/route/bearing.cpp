#include "lib/route/bearing.h"

#include <cmath>
#include <numbers>

namespace rigmill::route {
namespace {

double level_length(const Exact& v) {
    return std::sqrt(v.x * v.x + v.z * v.z);
}

/// `pitch` about the level `axis`, then `yaw` about +y.
Quat yaw_after_pitch(double yaw, double pitch, const Vec3& axis) {
    const auto about = [](const Vec3& around, double angle) {
        return Quat(static_cast<float>(std::cos(angle / 2)),
                    around * static_cast<float>(std::sin(angle / 2)));
    };
    return about({0, 1, 0}, yaw) * about(axis, pitch);
}

}  // namespace

std::optional<double> yaw_of(const Exact& direction) {
    if (level_length(direction) <= 1e-5 * std::abs(direction.y)) return std::nullopt;
    return std::atan2(-direction.z, direction.x);
}

double pitch_of(const Exact& direction) {
    return std::atan2(direction.y, level_length(direction));
}

Bearing turn_between(const Bearing& from, const Bearing& to) {
    return {std::remainder(to.yaw - from.yaw, 2 * std::numbers::pi), to.pitch - from.pitch};
}

Quat rotation_of(const Bearing& bearing) {
    return yaw_after_pitch(bearing.yaw, bearing.pitch, {0, 0, 1});
}

Quat camera_rotation_of(const Bearing& bearing) {
    return yaw_after_pitch(bearing.yaw - std::numbers::pi / 2, bearing.pitch, {1, 0, 0});
}

}  // namespace rigmill::route
