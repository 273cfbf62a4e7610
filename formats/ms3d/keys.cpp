#include "formats/ms3d/keys.h"

#include <algorithm>
#include <cmath>
#include <span>

#include <fmt/core.h>
#include <glm/gtc/quaternion.hpp>

#include "lib/anim/timeline.h"
#include "lib/core/encoding.h"

namespace rigmill::ms3d {
namespace {

using JointKeys = std::span<const JointKey>;

Quat from_euler(const Vec3& angles) {
    return Quat(glm::dquat(glm::dvec3(angles)));
}

// Goes by half the sum and half the difference of the x and z angles, which stay well defined
// where y is a right angle (Bernardes and Viollet, 2022).
Vec3 to_euler(const Quat& rotation) {
    const glm::dquat q(rotation);
    const double half_sum = std::atan2(q.z + q.x, q.w - q.y);
    const double half_difference = std::atan2(q.z - q.x, q.w + q.y);
    const double y =
        2 * std::atan2(std::hypot(q.w + q.y, q.z - q.x), std::hypot(q.w - q.y, q.z + q.x));
    const auto wrapped = [](double angle) { return std::remainder(angle, glm::two_pi<double>()); };
    return {wrapped(half_sum - half_difference), y - glm::half_pi<double>(),
            wrapped(half_sum + half_difference)};
}

// Comparisons with NaN fail, so this refuses those too.
bool is_believable(const JointKey& key) {
    constexpr float most_seconds = 1e6f;
    constexpr float largest_value = 1e12f;
    return std::abs(key.seconds) < most_seconds &&
           all(lessThan(abs(key.value), Vec3(largest_value)));
}

// Once bytes have been lost, all that follows is noise, though some of it may look like keys.
JointKeys before_damage(JointKeys keys) {
    if (std::ranges::all_of(keys, is_believable)) return keys;
    std::size_t count = 0;
    while (is_believable(keys[count]) &&
           (count == 0 || keys[count].seconds > keys[count - 1].seconds))
        ++count;
    return keys.first(count);
}

bool stand_for_none(JointKeys keys) {
    return keys.empty() || (keys.size() == 1 && keys[0].value == Vec3(0));
}

}  // namespace

Srt joint_rest(const Joint& joint) {
    return {.rotation = from_euler(joint.rotation), .translation = joint.position};
}

void set_joint_rest(Joint& joint, const Srt& rest) {
    joint.rotation = to_euler(rest.rotation);
    joint.position = rest.translation;
}

Track joint_track(const Joint& joint, double fps, Diagnostics& diagnostics) {
    const JointKeys rotations = before_damage(joint.rotation_keys);
    const JointKeys positions = rotations.size() == joint.rotation_keys.size()
                                    ? before_damage(joint.position_keys)
                                    : JointKeys();
    Track track{.node_name = joint.name.text()};
    if (const std::size_t lost = joint.rotation_keys.size() + joint.position_keys.size() -
                                 rotations.size() - positions.size()) {
        diagnostics.warn("damaged", {},
                         fmt::format("the last {} keys of joint '{}' are noise, and are ignored",
                                     lost, to_utf8(track.node_name)));
    }
    if (stand_for_none(rotations) && stand_for_none(positions)) return track;

    const Srt rest = joint_rest(joint);
    const auto tick_of = [&](const JointKey& key) {
        return std::max(0.0, snapped_frame(key.seconds * fps));
    };
    Quat previous = rest.rotation;
    for (const JointKey& key : rotations) {
        previous = on_side_of(rest.rotation * from_euler(key.value), previous);
        track.rotation.push_back({tick_of(key), previous});
    }
    for (const JointKey& key : positions)
        track.translation.push_back({tick_of(key), rest.translation + rest.rotation * key.value});
    if (sort_keys(track))
        diagnostics.warn("key-order", {}, "sorted keys that were out of order or at the same time");
    return track;
}

bool slides(const Track& track, const Srt& rest) {
    return std::ranges::any_of(track.translation, [&](const Key<Vec3>& key) {
        return distance(key.value, rest.translation) > 1e-4f * length(rest.translation);
    });
}

void set_joint_keys(Joint& joint, const Track& track, const Srt& rest, double fps) {
    constexpr std::size_t most_keys = 65535;
    const std::size_t count = std::max(track.rotation.size(), track.translation.size());
    if (count > most_keys) {
        throw Error("format-limit", {},
                    fmt::format("joint '{}' needs {} keys, and MS3D holds {}",
                                to_utf8(joint.name.text()), count, most_keys),
                    "'rigmill reduce' thins keys out");
    }
    const Quat back = conjugate(unit(rest.rotation));
    const auto seconds = [&](double tick) { return static_cast<float>(tick / fps); };
    joint.rotation_keys.clear();
    joint.position_keys.clear();
    for (const Key<Quat>& key : track.rotation)
        joint.rotation_keys.push_back({seconds(key.tick), to_euler(back * key.value)});
    for (const Key<Vec3>& key : track.translation)
        joint.position_keys.push_back({seconds(key.tick), back * (key.value - rest.translation)});

    // Many loaders read a first key without asking whether there is one.
    for (std::vector<JointKey>* keys : {&joint.rotation_keys, &joint.position_keys})
        if (keys->empty()) keys->emplace_back();
}

}  // namespace rigmill::ms3d
