#pragma once

#include <string_view>

#include "lib/render/camera.h"

// Lines, dots and text as triangles that face the camera. Lengths are in pixels.
namespace rigmill::render {

/// A line with square ends, or a square dot if the ends are the same.
void add_stroke(Batch& batch, const Lens& lens, const Vec3& from, const Vec3& to, float width,
                Rgba colour);

/// A line of UTF-8 text with its top left at `corner`, and each dot of the font `scale` wide.
void add_text(Batch& batch, const Lens& lens, std::string_view text, Vec2 corner, float scale,
              Rgba colour);

}  // namespace rigmill::render
