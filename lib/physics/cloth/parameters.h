#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "lib/scene/box.h"
#include "lib/scene/index.h"

namespace rigmill::physics::cloth {

/// More than any engine takes.
constexpr std::int64_t bone_limit = 4096;

/// For cloth and for soft bodies. Places are in world space, with the model at rest. What is left
/// empty suits the model.
struct Parameters {
    enum class Kind { cloth, soft };
    enum class Output { morphs, bones };

    Kind kind = Kind::cloth;
    std::string mesh;  ///< By its name, its node's, or as #N.
    bool loops = false;
    Output output = Output::morphs;
    std::uint64_t bones = 40;  ///< The most that Output::bones may use.

    std::vector<Box> pin_boxes;
    std::vector<Index> pin_vertices;
    std::vector<std::string> pin_bones;  ///< Each pins the vertices that it moves most.
    std::string pin_to;                  ///< What pins follow. Empty for the mesh's skin or node.
    std::vector<double> masses;          ///< For each vertex, 0 for a pin; or empty.
    std::optional<double> thickness;     ///< How far points stay from colliders.

    // Of cloth.
    std::vector<Index> springs;       ///< Pairs of vertices, which replace the edges; or empty.
    std::optional<double> stiffness;  ///< Force per unit of stretch. If empty, it does not stretch.
    std::optional<double> bend;  ///< The share of its size that sticks out over a table's edge.
    std::optional<double> air;   ///< How much air it catches face on; 1 is like cotton.
    double gusts = 0.4;          ///< How much the wind varies, as a share of its speed.
    bool collides_with_body = true;
    std::optional<bool> has_backs;  ///< If true, back faces stand in for two-sided materials.

    // Of soft bodies.
    double pull = 2.5;      ///< How many times a second the softest part swings about its place.
    double damping = 0.15;  ///< 0 swings for ever, and 1 returns without a swing.
    double stray = 0.1;     ///< The share of its size at which the pull hardens.
    bool keeps_volume = true;
};

}  // namespace rigmill::physics::cloth
