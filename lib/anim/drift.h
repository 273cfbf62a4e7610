#pragma once

#include <span>
#include <vector>

#include "lib/core/diagnostic.h"
#include "lib/scene/box.h"
#include "lib/scene/scene.h"

// How far a change of keys moves the model.
namespace rigmill {

/// For each node, the box in its own space around its origin and every vertex that it moves. No
/// vertex moves further than the furthest corner of the boxes of its nodes.
std::vector<Box> reach_of_nodes(const Scene& scene);

/// Grows `whole` to hold `part` under that transform.
void add_transformed_box(Box& whole, const Box& part, const Mat4& transform);

/// The furthest that a corner of the box lies apart under two transforms.
float distance_over(const Box& box, const Mat4& a, const Mat4& b);

struct Drift {
    float distance = 0;  ///< In world space. No vertex or joint moves further at the times tested.
    Index node = no_index;
    double seconds = 0;
};

/// Compares two clips at the same tick rate, at every key of either and halfway between keys.
/// Where there are very many nodes for the keys, the distance is a bound and may be far too high.
Drift measure_drift(const Scene& scene, const Clip& a, const Clip& b);

/// The same with the scene's reach_of_nodes, which is worth keeping from clip to clip.
Drift measure_drift(const Scene& scene, std::span<const Box> reach, const Clip& a, const Clip& b);

/// For edits that change a scene's clips and nothing else.
class DriftReporter {
public:
    DriftReporter(const Scene& scene, Diagnostics& diagnostics)
        : scene_(scene), diagnostics_(diagnostics) {}

    /// Notes how far the scene's clip is from what it was `before`, unless that is only rounding.
    void report(Index clip, const Clip& before);

private:
    const Scene& scene_;
    Diagnostics& diagnostics_;
    std::vector<Box> reach_;  ///< Empty until it is needed.
};

}  // namespace rigmill
