#pragma once

#include "lib/core/limits.h"
#include "lib/image/image.h"
#include "lib/scene/transform.h"

namespace rigmill {

/// How a texture repeats over a terrain. A point, counted in quads from the first sample, is
/// turned, moved and then scaled to give its UV.
struct SplatTiling {
    float degrees = 0;  ///< From +u towards +v, as in Direct3D.
    Vec2 translation{0};
    Vec2 scale{1};
};

/// One texture that spans a terrain, painted layer over layer.
class SplatPainter {
public:
    /// It has up to 16 pixels for each quad, and up to 2048 a side.
    SplatPainter(const Vec2& quads, const Limits& limits);

    /// The blue of `mask`, stretched over the terrain, says how much shows. As in the Game
    /// Institute's renderer, under 15 is none and over 220 all. An empty mask covers everything.
    void paint(const Image& texture, const SplatTiling& tiling, Image mask);

    const Image& image() const { return image_; }

private:
    Vec2 quads_;
    Image image_;
};

}  // namespace rigmill
