#pragma once

#include <span>

#include "lib/render/draw_list.h"
#include "lib/scene/box.h"
#include "lib/scene/scene.h"

namespace rigmill::render {

/// Where a model is seen from, in degrees. Yaw 0 is on +z and yaw 90 on +x; pitch 90 is above.
struct Direction {
    float yaw = 35;
    float pitch = 18;

    bool operator==(const Direction&) const = default;
};

/// Right, up and towards the eye.
Mat3 axes_of(Direction direction);

/// A perspective camera that circles a point.
struct Orbit {
    Direction direction;
    Vec3 target{0};
    float distance = 1;
    Box subject;  ///< All that is to be seen, which sets the range of depth.
};

/// A camera that circles the centre of the subject, and has backed off to see all that `orbit` did.
Orbit centred(Orbit orbit, Size size);

/// Finds the nearest camera in a direction that sees every point it is given.
class Framing {
public:
    Framing(Direction direction, Size size);

    /// Points that are not finite are ignored.
    void include(std::span<const Vec3> points);
    Orbit orbit() const;

private:
    Direction direction_;
    Mat3 axes_;
    Vec2 slopes_;  ///< Of the sides of the view, less a margin.
    Box box_;
    Vec4 reach_;  ///< How far out the right, top, left and bottom planes have been pushed.
};

/// An orbit, or a camera of the scene, as it sees a picture of some size.
struct Lens {
    Lens(const Orbit& orbit, Size size);

    /// `placement` is the world matrix of the camera's node. Its scale does not count.
    Lens(const Camera& camera, const Mat4& placement, Size size);

    /// How far in front of the eye a point is.
    float depth_of(const Vec3& point) const { return dot(eye - point, axes[2]); }

    /// The length in the world of one pixel at that point.
    float pixel_at(const Vec3& point) const { return depth_of(point) * pixel_slope; }

    /// A point in view that shows at a place in the picture, in pixels from its top left.
    Vec3 point_at(Vec2 pixel) const;

    Mat3 axes;
    Vec3 eye;
    Vec2 half_size;
    float pixel_slope;
    float near_depth;
    float far_depth;
    Mat4 world_to_clip;
};

}  // namespace rigmill::render
