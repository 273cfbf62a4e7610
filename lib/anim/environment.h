#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "lib/scene/index.h"
#include "lib/scene/transform.h"

namespace rigmill {

/// Something solid that a simulation cannot move.
struct Collider {
    enum class Kind { plane, sphere, capsule };

    Kind kind = Kind::sphere;
    Vec3 a{0};             ///< A sphere's centre, one end of a capsule, or a point of a plane.
    Vec3 b{0};             ///< A capsule's other end.
    Vec3 normal{0, 1, 0};  ///< Points out of a plane's solid side.
    float radius = 1;
    std::string node;  ///< The node that it follows, in whose space it is. Empty for the world.
    Index node_index = no_index;  ///< If set, it stands for `node`: names may be empty or shared.

    bool operator==(const Collider&) const = default;
};

/// What every simulation takes place in. Lengths are in the model's units and times in seconds.
/// Each kind of simulation chooses for itself what is left empty.
struct Environment {
    enum class Floor { automatic, none, at_height };

    std::optional<double> seconds;  ///< The length of the clip.
    double frames_per_second = 30;  ///< Of the clip's keys. The motion does not depend on it.
    double settle = 0;              ///< How long it runs before the clip starts.
    std::optional<Vec3> gravity;
    std::optional<double> drag;  ///< How quickly things take on the air's velocity, per second.
    Vec3 wind{0};                ///< The air's velocity.
    Floor floor = Floor::automatic;
    double floor_height = 0;
    double friction = 0.6;
    std::optional<double> bounce;  ///< The share of its speed that a thing leaves a collider with.
    std::vector<Collider> colliders;
    std::uint64_t seed = 1;

    bool operator==(const Environment&) const = default;
};

/// The Earth's gravity, in the units of a model in which a person of 1.8 m is `height` tall.
inline Vec3 gravity_for_height(double height) {
    return {0, static_cast<float>(-9.8 * height / 1.8), 0};
}

}  // namespace rigmill
