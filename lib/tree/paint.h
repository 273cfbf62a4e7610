#pragma once

#include "lib/image/image.h"
#include "lib/scene/transform.h"

// Colours run from 0 to 255.
namespace rigmill {

/// Plates of bark with furrows between them.
struct BarkStyle {
    Vec3 plate;
    Vec3 furrow;
    int columns = 8;  ///< Of plates in the image.
    int rows = 2;
    float furrow_width = 0.4f;  ///< As a share of a plate.
    float scars = 0;            ///< The share of the image under dark, level streaks.
};

/// A stem that rises from the middle of the bottom edge, with twigs on both sides and leaves on
/// all of them. Lengths are in pixels and angles in degrees.
struct FrondStyle {
    Vec3 shaded_leaf;
    Vec3 sunlit_leaf;
    Vec3 wood{84, 66, 46};
    int width = 256;
    int height = 256;
    int twigs = 8;
    float twig_angle = 45;
    float fullness = 0.85f;  ///< The length of a twig over that of the stem above it.
    float leaf_spacing = 12;
    float leaf_angle = 50;
    float leaf_length = 30;
    float leaf_width = 16;
    int lobes = 0;
};

/// Opaque, and tiles in both directions.
Image paint_bark(const BarkStyle& style);

/// Clear pixels have the colour of the leaves, so that filtering gives them no dark fringe.
Image paint_frond(const FrondStyle& style);

}  // namespace rigmill
