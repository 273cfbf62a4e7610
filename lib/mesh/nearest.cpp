#include "lib/mesh/nearest.h"

#include <algorithm>

#include "lib/scene/box.h"
#include "lib/scene/measures.h"

namespace rigmill {

NearestPoints::NearestPoints(std::span<const Vec3> points) {
    entries_.reserve(points.size());
    for (Index i = 0; i < count_of(points); ++i)
        if (std::isfinite(points[i].x + points[i].y + points[i].z))
            entries_.push_back({points[i], i, 0});
    build(entries_);
}

void NearestPoints::build(std::span<Entry> entries) {
    if (entries.size() < 2) return;
    Box box;
    for (const Entry& entry : entries) box.add(entry.position);
    const int axis = largest_axis(box.extent());

    const std::size_t middle = entries.size() / 2;
    std::nth_element(
        entries.begin(), entries.begin() + static_cast<std::ptrdiff_t>(middle), entries.end(),
        [axis](const Entry& a, const Entry& b) { return a.position[axis] < b.position[axis]; });
    entries[middle].axis = axis;
    build(entries.first(middle));
    build(entries.subspan(middle + 1));
}

/// Visits the entries that may be within `reach`, which `visit` may shorten, until it returns true.
template <class Visit>
bool NearestPoints::search(std::span<const Entry> entries, const Vec3& centre, const float& reach,
                           Visit& visit) {
    if (entries.empty()) return false;
    const std::size_t middle = entries.size() / 2;
    const Entry& split = entries[middle];
    const float offset = centre[split.axis] - split.position[split.axis];
    const auto below = entries.first(middle);
    const auto above = entries.subspan(middle + 1);
    return visit(split) || search(offset < 0 ? below : above, centre, reach, visit) ||
           (std::abs(offset) <= reach && search(offset < 0 ? above : below, centre, reach, visit));
}

NearestPoints::Match NearestPoints::nearest(const Vec3& to, float near_enough) const {
    Match best;
    auto visit = [&](const Entry& entry) {
        const float distance = glm::distance(entry.position, to);
        if (distance < best.distance) best = {entry.index, distance};
        return best.distance <= near_enough;
    };
    search(entries_, to, best.distance, visit);
    return best;
}

NearestPoints::Match NearestPoints::nearest(const Vec3& to) const {
    return nearest(to, 0);
}

NearestPoints::Match NearestPoints::furthest_of(std::span<const Vec3> others) const {
    Match furthest{no_index, 0};
    for (Index i = 0; i < count_of(others); ++i) {
        const float distance = nearest(others[i], furthest.distance).distance;
        if (distance > furthest.distance) furthest = {i, distance};
    }
    return furthest;
}

bool NearestPoints::any_within(const Vec3& of, float radius,
                               const std::function<bool(Index)>& accept) const {
    auto visit = [&](const Entry& entry) {
        return glm::distance(entry.position, of) <= radius && accept(entry.index);
    };
    return search(entries_, of, radius, visit);
}

}  // namespace rigmill
