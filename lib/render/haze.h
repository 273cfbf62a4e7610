#pragma once

#include <memory>
#include <utility>

#include "lib/render/camera.h"
#include "lib/scene/scene.h"

namespace rigmill::render {

/// The fog's colour, with an alpha that grows from left to right as the fog does with distance.
std::shared_ptr<const Mipmaps> fog_strip(const Fog& fog);

/// How far in front of the eye the fog should start. An orbit backs off until it sees everything,
/// and from there fog would hide a whole level. So it starts at the subject's near side, or deeper
/// if the far side would vanish. From within the subject it starts at the eye.
float fog_depth_for_overview(const Fog& fog, const Lens& lens, const Box& subject);

/// Fog as ordinary batches. Solid triangles are drawn once more, with the fog's strip laid along
/// their depth, so the fog is right at every pixel in any back end.
class Haze {
public:
    /// Distances count from `start_depth` in front of the eye.
    Haze(const Fog& fog, std::shared_ptr<const Mipmaps> strip, const Lens& lens, float start_depth)
        : fog_(fog), strip_(std::move(strip)), lens_(lens), start_depth_(start_depth) {}

    /// What to draw over a batch that has written its depth.
    Batch veil_over(const Batch& solid) const;

    /// For a batch that lets the background through: mixes the fog into its vertices.
    void tint(Batch& batch) const;

private:
    float distance_of(const Vec3& point) const { return lens_.depth_of(point) - start_depth_; }

    Fog fog_;
    std::shared_ptr<const Mipmaps> strip_;
    const Lens& lens_;
    float start_depth_;
};

}  // namespace rigmill::render
