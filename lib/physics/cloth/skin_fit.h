#pragma once

#include "lib/physics/cloth/fabric.h"
#include "lib/physics/turn.h"

// Bones and weights for a mesh that moves freely, after Le and Deng, "Smooth Skinning Decomposition
// with Rigid Bones" (2012): fit the bones to the weights and the weights to the bones, in turn.
namespace rigmill::physics::cloth {

struct SkinFit {
    static constexpr std::size_t most_influences = 4;

    struct Weights {
        std::array<Index, most_influences> bones{};
        std::array<double, most_influences> shares{};  ///< They sum to 1. Unused ones are 0.
    };

    /// Where a bone is, and how it has turned from rest.
    struct Placement {
        Vector joint{0};
        Turn turn = no_turn;
    };

    Places joints;                              ///< For each bone, at rest.
    std::vector<Weights> weights;               ///< For each point.
    std::vector<std::vector<Placement>> poses;  ///< For each frame, and in it for each bone.

    /// Where one bone alone puts what is at `rest`.
    Vector carried(std::size_t frame, Index bone, const Vector& rest) const {
        return poses[frame][bone].joint + poses[frame][bone].turn * (rest - joints[bone]);
    }

    Vector skinned(std::size_t frame, Index point, const Vector& rest) const;
};

/// The frames and `rest` are in one space. Pins are fitted closest, since a gap there would show.
SkinFit fit_skin(const Fabric& fabric, const Places& rest, const std::vector<Places>& frames,
                 std::span<const Index> pins, std::size_t most_bones);

/// Likewise, but finds only the poses, for the joints and weights of `skin`.
SkinFit pose_skin(const Fabric& fabric, const Places& rest, const std::vector<Places>& frames,
                  std::span<const Index> pins, SkinFit skin);

}  // namespace rigmill::physics::cloth
