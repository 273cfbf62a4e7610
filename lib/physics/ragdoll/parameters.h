#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lib/scene/index.h"
#include "lib/scene/transform.h"

namespace rigmill {

/// The moment at which a character starts to fall.
struct RagdollStart {
    Index clip = no_index;  ///< None for the rest pose.
    double seconds = 0;
};

/// A blow at the start of a fall.
struct RagdollPush {
    std::string node;
    Vec3 velocity{0};  ///< That the node gains, in units a second. Parts further off gain less.

    bool operator==(const RagdollPush&) const = default;
};

/// How a node may turn against its parent. What is left empty is worked out from the model.
/// Angles are in degrees, and directions in the space of the model at rest.
struct RagdollJoint {
    enum class Kind {
        cone,   ///< Swings any way, and twists about its bone.
        hinge,  ///< Turns about one axis.
        fixed,  ///< Moves as one body with its parent.
    };

    std::string node;
    Kind kind = Kind::cone;
    std::optional<double> swing;  ///< How far a cone's bone may lean from its middle.
    std::optional<double> twist;  ///< How far a cone may turn about its bone, each way.
    std::optional<Vec3> axis;     ///< A cone's middle, or what a hinge turns about.
    std::optional<double> least;  ///< A hinge's range from the rest pose, by the right-hand rule.
    std::optional<double> most;

    bool operator==(const RagdollJoint&) const = default;
};

/// What a rag doll needs besides its Environment.
struct RagdollParameters {
    double tone = 0.6;     ///< The seconds in which the muscles let go; 0 is limp at once.
    double stiffness = 1;  ///< Multiplies the friction that the joints keep after that.
    std::vector<RagdollPush> pushes;
    std::vector<RagdollJoint> joints;

    bool operator==(const RagdollParameters&) const = default;
};

}  // namespace rigmill
