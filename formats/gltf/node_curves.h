#pragma once

#include <array>
#include <cmath>
#include <limits>
#include <span>
#include <vector>

#include "formats/gltf/constants.h"
#include "formats/gltf/layout.h"
#include "formats/gltf/shear.h"

// A clip's tracks as glTF has them: by components, and in seconds.
namespace rigmill::gltf {

/// When a channel has its keys.
struct KeyTimes {
    std::vector<float> seconds;  ///< Empty for a channel that is not written.
    bool is_constant = false;    ///< Its first value serves for all its keys.
    bool is_needless = false;    ///< No clip takes it from the value that its node has at rest.
};

struct Curve : KeyTimes {
    std::vector<float> values;  ///< Three for each key, or four for a rotation: x, y, z, w.
    bool stepped = false;
    bool is_at_rest = false;  ///< In this clip.
};

struct NodeCurves {
    Index node = no_index;  ///< Into Layout::nodes.
    std::array<Curve, node_paths.size()> curves;
    ShearSample shear;

    Curve& operator[](NodePath path) { return curves[static_cast<std::size_t>(path)]; }
    const Curve& operator[](NodePath path) const { return curves[static_cast<std::size_t>(path)]; }
};

/// Keys that floats cannot tell apart are moved apart, since times must ascend strictly.
template <class T>
std::vector<float> seconds_of_keys(const Channel<T>& keys, double ticks_per_second) {
    constexpr float forever = std::numeric_limits<float>::infinity();
    std::vector<float> seconds;
    seconds.reserve(keys.size());
    for (const Key<T>& key : keys) {
        const auto time = static_cast<float>(key.tick / ticks_per_second);
        const bool collides = !seconds.empty() && time <= seconds.back();
        seconds.push_back(collides ? std::nextafter(seconds.back(), forever) : time);
    }
    return seconds;
}

NodeCurves curves_of(const Scene& scene, const Layout& layout, const Track& track,
                     double ticks_per_second);

}  // namespace rigmill::gltf
