#pragma once

#include <string>
#include <string_view>

#include "lib/core/diagnostic.h"
#include "lib/scene/scene.h"

// For tests of one format's reader and writer.
namespace rigmill::test {

/// A scene as read from bytes, and all that was said on the way there.
struct Converted {
    std::string bytes;
    Scene scene;
    Diagnostics diagnostics;

    /// Whether some finding has `words` in its message.
    bool says(std::string_view words) const;
};

Converted read_as(std::string_view extension, std::string bytes);

/// Writes the scene in memory and reads it again.
Converted written_as(std::string_view extension, const Scene& scene);

/// How far a vertex of either posed scene can be from the nearest of the other, at those ticks of
/// their first clips.
float pose_gap(const Scene& a, double tick_a, const Scene& b, double tick_b);

/// random_rig without scale keys, with each bone holding its tetrahedron in place of a skin.
Scene rigid_rig(std::uint64_t seed, bool mirrored_bones);

/// The scene with a new root node at index 0, so that every other node has a new index.
Scene with_node_in_front(Scene scene, std::string name);

/// One node with `count` triangles that share no vertex, though neighbours have two places in
/// common.
Scene triangle_strip(Index count);

}  // namespace rigmill::test
