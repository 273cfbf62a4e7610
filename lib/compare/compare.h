#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lib/scene/scene.h"

namespace rigmill {

/// Where two models are furthest apart. Names are UTF-8.
struct Deviation {
    float distance = 0;  ///< In model units.
    std::string node;
    std::optional<std::string> clip;  ///< None for the rest pose.
    double seconds = 0;
};

struct Difference {
    std::string kind;  ///< "hierarchy", "geometry", "faces", "uvs", "materials", "clips" or "pose".
    std::string message;
};

struct Comparison {
    float tolerance = 0;
    Deviation worst;
    std::size_t poses = 0;  ///< How many were compared.
    std::vector<Difference> differences;
    std::vector<Difference> remarks;  ///< What differs only as it must between the two formats.

    bool alike() const { return differences.empty(); }
};

/// Compares hierarchy, surfaces and poses over time, whatever the order of vertices and meshes. The
/// tolerance is a distance, by default 1e-4 of the larger model's size.
Comparison compare_scenes(const Scene& a, const Scene& b, std::optional<float> tolerance = {});

/// "0.25 apart at 'Hand' in 'walk' at 0.400 s".
std::string to_string(const Deviation& deviation);

}  // namespace rigmill
