// Meisters, "Polygons have ears", 1975. A k-d tree finds the corners that lie within a would-be
// ear.
#include "lib/mesh/ear_clipping.h"

#include <algorithm>
#include <array>
#include <deque>
#include <numeric>
#include <tuple>

#include <glm/common.hpp>

namespace rigmill {
namespace {

using PlanePoint = glm::dvec2;
using PlaneTriangle = std::array<PlanePoint, 3>;

/// Positive for a turn to the left.
double turn_in_plane(const PlanePoint& a, const PlanePoint& b, const PlanePoint& c) {
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/// The places at which a polygon still has corners. Each range of the array is a subtree, whose
/// root is in its middle.
class CornerTree {
public:
    explicit CornerTree(std::span<const PlanePoint> points) : place_of_(points.size()) {
        std::vector<Index> order(points.size());
        std::iota(order.begin(), order.end(), Index{0});
        std::ranges::sort(order, {}, [&](Index i) { return std::tuple(points[i].x, points[i].y); });
        for (const Index i : order) {
            if (places_.empty() || places_.back().point != points[i])
                places_.push_back({.point = points[i], .number = count_of(places_)});
            place_of_[i] = places_.back().number;
        }
        corners_at_.resize(places_.size());
        for (const Index place : place_of_) ++corners_at_[place];
        build(places_);
    }

    void remove(Index corner) { --corners_at_[place_of_[corner]]; }

    /// Whether a corner lies in the triangle or on its edge, other than at its own corners.
    bool has_corner_in(const PlaneTriangle& triangle) const { return search(places_, triangle); }

private:
    struct Place {
        PlanePoint point;
        Index number;
        PlanePoint low{};  ///< With `high`, the box around its subtree.
        PlanePoint high{};
    };

    static void build(std::span<Place> places) {
        if (places.empty()) return;
        PlanePoint low = places[0].point;
        PlanePoint high = low;
        for (const Place& place : places) {
            low = glm::min(low, place.point);
            high = glm::max(high, place.point);
        }
        const int axis = high.x - low.x > high.y - low.y ? 0 : 1;
        const std::size_t middle = places.size() / 2;
        std::ranges::nth_element(places, places.begin() + static_cast<std::ptrdiff_t>(middle), {},
                                 [&](const Place& place) { return place.point[axis]; });
        places[middle].low = low;
        places[middle].high = high;
        build(places.first(middle));
        build(places.subspan(middle + 1));
    }

    static bool may_overlap(const PlanePoint& low, const PlanePoint& high, const PlaneTriangle& t) {
        for (int axis = 0; axis < 2; ++axis)
            if (low[axis] > std::max({t[0][axis], t[1][axis], t[2][axis]}) ||
                high[axis] < std::min({t[0][axis], t[1][axis], t[2][axis]}))
                return false;
        for (std::size_t i = 0; i < 3; ++i) {
            const PlanePoint& from = t[i];
            const PlanePoint& to = t[(i + 1) % 3];
            const PlanePoint leftmost(to.y > from.y ? low.x : high.x,
                                      to.x > from.x ? high.y : low.y);
            if (turn_in_plane(from, to, leftmost) < 0) return false;
        }
        return true;
    }

    bool search(std::span<const Place> places, const PlaneTriangle& triangle) const {
        if (places.empty()) return false;
        const std::size_t middle = places.size() / 2;
        const Place& root = places[middle];
        if (!may_overlap(root.low, root.high, triangle)) return false;
        if (corners_at_[root.number] > 0 && may_overlap(root.point, root.point, triangle) &&
            std::ranges::count(triangle, root.point) == 0)
            return true;
        return search(places.first(middle), triangle) ||
               search(places.subspan(middle + 1), triangle);
    }

    std::vector<Place> places_;
    std::vector<Index> place_of_;    ///< For each corner, the number of its place.
    std::vector<Index> corners_at_;  ///< By the number of a place.
};

class EarClipper {
public:
    explicit EarClipper(std::span<const PlanePoint> points)
        : points_(points), tree_(points), ring_(points.size()), left_(count_of(ring_)) {
        for (Index i = 0; i < left_; ++i) ring_[i] = {(i + left_ - 1) % left_, (i + 1) % left_};
        triangles_.reserve(3 * points.size());
    }

    std::vector<Index> run() {
        // One round does for a simple polygon. Where it touches itself, a cut may free a far ear.
        constexpr int most_rounds = 8;
        for (int round = 0; round < most_rounds && left_ > 3; ++round) clip_round();
        for (Index i = ring_[first_].after; ring_[i].after != first_; i = ring_[i].after)
            triangles_.insert(triangles_.end(), {first_, i, ring_[i].after});
        return std::move(triangles_);
    }

private:
    struct Link {
        Index before = 0;
        Index after = 0;
        Index turns_waiting = 0;  ///< How often it stands in the queue.
    };

    /// The neighbours of a cut go to the back of the queue, which keeps the triangles small.
    void clip_round() {
        std::deque<Index> queue;
        const auto enqueue = [&](Index corner) {
            queue.push_back(corner);
            ++ring_[corner].turns_waiting;
        };
        for (Index i = ring_[first_].after; queue.size() < left_; i = ring_[i].after) enqueue(i);
        for (; !queue.empty() && left_ > 3; queue.pop_front()) {
            const Index tip = queue.front();
            if (--ring_[tip].turns_waiting > 0 || !is_ear(tip)) continue;
            clip(tip);
            enqueue(ring_[tip].before);
            enqueue(ring_[tip].after);
        }
    }

    bool is_ear(Index tip) const {
        const PlaneTriangle ear{points_[ring_[tip].before], points_[tip],
                                points_[ring_[tip].after]};
        if (ear[1] == ear[0] || ear[1] == ear[2]) return true;  // A repeated corner covers nothing.
        return turn_in_plane(ear[0], ear[1], ear[2]) > 0 && !tree_.has_corner_in(ear);
    }

    void clip(Index tip) {
        const Link link = ring_[tip];
        triangles_.insert(triangles_.end(), {link.before, tip, link.after});
        ring_[link.before].after = link.after;
        ring_[link.after].before = link.before;
        if (tip == first_) first_ = link.after;
        tree_.remove(tip);
        --left_;
    }

    std::span<const PlanePoint> points_;
    CornerTree tree_;
    std::vector<Link> ring_;
    Index left_;
    Index first_ = 0;
    std::vector<Index> triangles_;
};

}  // namespace

std::vector<Index> clip_ears(std::span<const glm::dvec2> points) {
    return points.size() < 3 ? std::vector<Index>() : EarClipper(points).run();
}

}  // namespace rigmill
