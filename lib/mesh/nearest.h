#pragma once

#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "lib/scene/index.h"
#include "lib/scene/transform.h"

namespace rigmill {

/// A k-d tree (Bentley, 1975) over a set of points.
class NearestPoints {
public:
    struct Match {
        Index point = no_index;
        float distance = std::numeric_limits<float>::infinity();
    };

    explicit NearestPoints(std::span<const Vec3> points);

    Match nearest(const Vec3& to) const;

    /// The one of `others` that is furthest from every point here, and how far that is.
    Match furthest_of(std::span<const Vec3> others) const;

    /// Whether `accept` holds for the index of some point within `radius`.
    bool any_within(const Vec3& of, float radius, const std::function<bool(Index)>& accept) const;

private:
    /// The middle entry of each stretch splits it along `axis`.
    struct Entry {
        Vec3 position;
        Index index;
        int axis;
    };

    template <class Visit>
    static bool search(std::span<const Entry> entries, const Vec3& centre, const float& reach,
                       Visit& visit);
    static void build(std::span<Entry> entries);
    Match nearest(const Vec3& to, float near_enough) const;

    std::vector<Entry> entries_;
};

}  // namespace rigmill
