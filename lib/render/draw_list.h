#pragma once

#include <memory>
#include <vector>

#include "lib/image/image.h"
#include "lib/scene/material.h"

// All that a back end knows. Posing, lighting and sorting are done before it is called, and lines
// and the backs of faces have become triangles, so that back ends have little to disagree about.
namespace rigmill::render {

struct Size {
    int width = 0;
    int height = 0;

    bool operator==(const Size&) const = default;
};

/// A texture and its halvings down to one texel. Every side is a power of two.
using Mipmaps = std::vector<Image>;

/// A pixel's colour is texel * colour + highlight, and its alpha the texel's times the colour's.
struct DrawVertex {
    Vec3 position{0};  ///< In world space.
    Rgba colour{255, 255, 255, 255};
    Rgba highlight{};
    Vec2 uv{0};
};

/// How triangles combine with what is drawn already.
enum class Pass {
    opaque,   ///< Tests and writes depth, and ignores alpha.
    cut_out,  ///< The same, but only where alpha is at least `cut_out_alpha`.
    blend,    ///< Tests depth without writing it, and mixes by alpha.
    add,      ///< Like `blend`, but takes nothing from what is there.
    overlay,  ///< Covers everything.
    veil      ///< Like `blend`, but only where the same triangle was drawn before and still shows.
};

constexpr int cut_out_alpha = 128;

/// Triangles of one look. Only their counter-clockwise side is drawn.
struct Batch {
    Pass pass = Pass::opaque;
    std::shared_ptr<const Mipmaps> texture;  ///< Filtered trilinearly. May be null.
    TextureMap::Wrap wrap = TextureMap::Wrap::repeat;
    std::vector<DrawVertex> vertices;
    std::vector<Index> indices;
};

struct DrawList {
    Size size;
    Rgba background{};           ///< Its alpha is ignored.
    Mat4 world_to_clip{1};       ///< Visible depth runs from 0 to w, as in Direct3D.
    std::vector<Batch> batches;  ///< In the order to draw them.
};

}  // namespace rigmill::render
