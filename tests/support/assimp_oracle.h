#pragma once

#include <array>
#include <memory>
#include <vector>

#include <doctest/doctest.h>

#include "lib/core/paths.h"
#include "lib/scene/scene.h"
#include "tests/support/folders.h"

namespace rigmill::test {

#ifdef RIGMILL_WITH_ASSIMP
constexpr bool has_assimp = true;
#else
constexpr bool has_assimp = false;
#endif

inline doctest::skip needs_assimp() {
    return doctest::skip(!has_assimp);
}
inline doctest::skip needs_assimp_and_corpus() {
    return doctest::skip(!has_assimp || !has_corpus());
}

/// Triangles in world space, counter-clockwise from the front.
using Triangles = std::vector<std::array<Vec3, 3>>;

/// Ours, at rest.
Triangles triangles_of(const Scene& scene);

double area_of(const Triangles& triangles);

/// The volume that they enclose with their own centre. It changes sign if they face the other way.
double signed_volume_of(const Triangles& triangles);

std::vector<Vec3> corners_of(const Triangles& triangles);

/// How far a point of either set can be from the nearest of the other.
float set_gap(const std::vector<Vec3>& a, const std::vector<Vec3>& b);

/// A file as Assimp imports it, posed by code that shares nothing with the library's.
class AssimpModel {
public:
    /// Throws if Assimp refuses the file.
    explicit AssimpModel(const Path& path);
    ~AssimpModel();

    std::size_t clip_count() const;
    std::string clip_name(Index clip) const;
    double clip_seconds(Index clip) const;

    Triangles triangles_at_rest() const;
    /// As Direct3D draws them: a transform that mirrors a mesh turns its faces over.
    Triangles triangles_at_rest_as_wound() const;
    Triangles triangles_at(Index clip, double seconds) const;

private:
    struct Import;
    std::unique_ptr<Import> import_;
};

}  // namespace rigmill::test
