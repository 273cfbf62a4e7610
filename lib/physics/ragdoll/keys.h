#pragma once

#include <span>
#include <vector>

#include "lib/anim/recorder.h"
#include "lib/physics/body.h"
#include "lib/physics/ragdoll/anatomy.h"

namespace rigmill::ragdoll {

/// Turns the places of a doll's bodies into keys on the figure's own skeleton. A joint gets only
/// rotations, so its bone keeps its length exactly, at keys and between them.
class DollKeys {
public:
    /// The figure and the anatomy must outlive it.
    DollKeys(const Figure& figure, const Anatomy& anatomy);

    /// Also holds the other nodes, and the morph weights, as they were at the start.
    void record(std::span<const physics::Body> bodies, Recorder& recorder) const;

    /// A node whose uneven scale distorts the bones that turn below it, or no_index.
    Index unevenly_scaled() const;

private:
    struct KeyedNode {
        Index node = no_index;
        Srt start;
        Index segment = no_index;  ///< None if the node only holds still.
        Index above = no_index;    ///< The segment of its parent node.
        bool is_whole = false;     ///< Rotations alone would not give its start.
        bool travels = false;      ///< No joint holds it to its parent node.
    };

    Srt transform_of(const KeyedNode& keyed, std::span<const physics::Body> bodies) const;

    const Figure& figure_;
    const Anatomy& anatomy_;
    std::vector<KeyedNode> nodes_;
};

}  // namespace rigmill::ragdoll
