#pragma once

#include "lib/render/model.h"

namespace rigmill::render {

struct Style {
    Rgba background{58, 63, 74, 255};
    bool wireframe = false;   ///< The edges of the polygons in place of their faces.
    bool skeleton = false;    ///< Drawn over the model.
    bool back_faces = false;  ///< Shows the backs of one-sided faces, in `warning_colour`.
};

constexpr Rgba warning_colour{255, 0, 255, 255};
constexpr Rgba bone_colour{255, 196, 40, 255};

/// One pose as a back end draws it. The light moves with the camera; the scene's own lights are
/// not used.
DrawList compose(const Model& model, const Pose& pose, const Orbit& orbit, Size size,
                 const Style& style);

/// The same through any lens, such as one of the scene's cameras.
DrawList compose(const Model& model, const Pose& pose, const Lens& lens, Size size,
                 const Style& style);

}  // namespace rigmill::render
