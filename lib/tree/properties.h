#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "lib/scene/transform.h"

namespace rigmill {

/// What the tree entity has no field for. The defaults serve a tree that comes from one.
struct TreeExtras {
    float branch_thickness = 0.7f;    ///< Of a new branch, relative to its parent there.
    float branch_length = 0.9f;       ///< Of its segments, relative to its parent's.
    float branch_steps = 1;           ///< The share that it gets of the steps its parent has left.
    std::uint16_t branch_levels = 0;  ///< How deep side branches may nest; 0 for no limit.
    float droop = 0;                  ///< Degrees by which a thin side branch sags at each step.
    float root_flare = 0;             ///< How much wider the foot of a trunk is, as a fraction.
    std::uint16_t twig_resolution = 0;  ///< Ring size of the thinnest branches; 0 for no thinning.
    std::uint16_t tip_fronds = 0;       ///< Fronds at the end of each branch.
    float fronds_per_step = 0;          ///< Fronds along a branch, besides those made by splits.
    float frond_droop = 0.2f;           ///< From 0 for straight to 1 for hanging.
    float wind_seconds = 4;             ///< The length of the loop.
    std::uint16_t max_bones = 0;        ///< 0 for no cap.

    bool operator==(const TreeExtras&) const = default;
};

/// All that decides a tree: the fields of the GILES tree entity under their own names, and our
/// extras. Angles are in degrees, chances in percent, and directions in the scene's right-handed
/// space. An iteration is one step away from the root. A size is (width, depth, length).
struct TreeProperties {
    std::uint32_t seed = 0;
    Vec3 initial_dimensions{0.5f, 0.5f, 1};  ///< The trunk's diameters, and its first segment.
    Vec3 initial_direction{0, 1, 0};
    std::uint16_t initial_branch_count = 1;
    std::uint16_t max_iteration_count = 8;
    float length_falloff_scale = 0.5f;

    float segment_deviation_chance = 80;
    float segment_deviation_min_cone = 2;
    float segment_deviation_max_cone = 15;
    float segment_deviation_rotate = 360;
    float segment_parent_weight = 0;      ///< SegDev_Parent_Weight.
    float segment_growth_weight = 0.05f;  ///< SegDev_GrowthDir_Weight.
    Vec3 growth_direction{0, 1, 0};       ///< Growth_Dir.

    std::uint16_t min_split_iteration = 2;
    std::uint16_t max_split_iteration = 7;
    float min_split_size = 0;
    float max_split_size = 1000;
    float two_split_chance = 60;
    float three_split_chance = 30;
    float four_split_chance = 5;
    float split_end_chance = 10;
    float split_deviation_min_cone = 25;
    float split_deviation_max_cone = 55;
    float split_deviation_rotate = 360;

    bool include_fronds = true;  ///< Flag 0x1.
    std::uint16_t min_frond_create_iteration = 5;
    float frond_create_chance = 80;
    Vec3 frond_min_size{1.5f, 1.5f, 1.5f};
    Vec3 frond_max_size{2.5f, 2.5f, 2.5f};
    bool include_leaves = false;  ///< Flag 0x4. Carried along; nothing is known of its effect.

    std::uint16_t branch_resolution = 8;
    std::uint16_t bone_resolution = 2;
    float texture_scale_u = 1;
    float texture_scale_v = 1;

    /// File names. No name, or one that textures.h lists, stands for a generated image.
    std::string bark_texture;
    std::vector<std::string> frond_textures;  ///< Only the first is used.
    std::vector<std::string> leaf_textures;   ///< Carried along.

    bool include_wind = true;      ///< Flag 0x2.
    Vec3 wind_direction{1, 0, 0};  ///< AnimationDirection.
    float wind_strength = 0.1f;    ///< AnimationStrength: how far the tips turn, in radians.

    TreeExtras extras;

    bool operator==(const TreeProperties&) const = default;
};

}  // namespace rigmill
