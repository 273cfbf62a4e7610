#include "lib/tree/fields.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

namespace rigmill {
namespace {

template <class Number>
void clamp_field(Number& value, const TreeField& field, Diagnostics& diagnostics) {
    const auto least = static_cast<Number>(field.least);
    const auto most = static_cast<Number>(field.most);
    if (value >= least && value <= most) return;
    const Number stated = value;
    value = std::clamp(std::isnan(stated) ? Number{0} : stated, least, most);
    diagnostics.warn("tree-property", {},
                     fmt::format("a tree's {} is {}, outside {} to {}; using {}", field.name,
                                 stated, least, most, value));
}

}  // namespace

std::vector<TreeField> fields_of(TreeProperties& tree) {
    constexpr double largest = 1e5;
    std::vector<TreeField> fields{
        {"seed", &tree.seed, 0, 0xFFFFFFFF},
        {"initial_dimensions", &tree.initial_dimensions, 0.001, largest},
        {"initial_direction", &tree.initial_direction, -largest, largest},
        {"initial_branch_count", &tree.initial_branch_count, 1},
        {"max_iteration_count", &tree.max_iteration_count, 1},
        {"length_falloff_scale", &tree.length_falloff_scale, -10, 10},

        {"segment_deviation_chance", &tree.segment_deviation_chance, 0, 100},
        {"segment_deviation_min_cone", &tree.segment_deviation_min_cone, 0, 180},
        {"segment_deviation_max_cone", &tree.segment_deviation_max_cone, 0, 180},
        {"segment_deviation_rotate", &tree.segment_deviation_rotate, 0, 360},
        {"segment_parent_weight", &tree.segment_parent_weight, 0, 1000},
        {"segment_growth_weight", &tree.segment_growth_weight, 0, 1000},
        {"growth_direction", &tree.growth_direction, -largest, largest},

        {"min_split_iteration", &tree.min_split_iteration},
        {"max_split_iteration", &tree.max_split_iteration},
        {"min_split_size", &tree.min_split_size, 0, largest},
        {"max_split_size", &tree.max_split_size, 0, largest},
        {"two_split_chance", &tree.two_split_chance, 0, 100},
        {"three_split_chance", &tree.three_split_chance, 0, 100},
        {"four_split_chance", &tree.four_split_chance, 0, 100},
        {"split_end_chance", &tree.split_end_chance, 0, 100},
        {"split_deviation_min_cone", &tree.split_deviation_min_cone, 0, 180},
        {"split_deviation_max_cone", &tree.split_deviation_max_cone, 0, 180},
        {"split_deviation_rotate", &tree.split_deviation_rotate, 0, 360},

        {"include_fronds", &tree.include_fronds},
        {"min_frond_create_iteration", &tree.min_frond_create_iteration},
        {"frond_create_chance", &tree.frond_create_chance, 0, 100},
        {"frond_min_size", &tree.frond_min_size, 0, largest},
        {"frond_max_size", &tree.frond_max_size, 0, largest},
        {"include_leaves", &tree.include_leaves},

        {"branch_resolution", &tree.branch_resolution, 3},
        {"bone_resolution", &tree.bone_resolution, 1},
        {"texture_scale_u", &tree.texture_scale_u, 0, 1000},
        {"texture_scale_v", &tree.texture_scale_v, -1000, 1000},
        {"bark_texture", &tree.bark_texture},
        {"frond_textures", &tree.frond_textures},
        {"leaf_textures", &tree.leaf_textures},

        {"include_wind", &tree.include_wind},
        {"wind_direction", &tree.wind_direction, -largest, largest},
        {"wind_strength", &tree.wind_strength, 0, 1.5},
    };
    for (const TreeField& field : fields_of(tree.extras)) fields.push_back(field);
    return fields;
}

std::vector<TreeField> fields_of(TreeExtras& extras) {
    return {
        {"branch_thickness", &extras.branch_thickness, 0.05, 1},
        {"branch_length", &extras.branch_length, 0.05, 4},
        {"branch_steps", &extras.branch_steps, 0.05, 1},
        {"branch_levels", &extras.branch_levels},
        {"droop", &extras.droop, -90, 90},
        {"root_flare", &extras.root_flare, 0, 4},
        {"twig_resolution", &extras.twig_resolution},
        {"tip_fronds", &extras.tip_fronds, 0, 1000},
        {"fronds_per_step", &extras.fronds_per_step, 0, 1000},
        {"frond_droop", &extras.frond_droop, 0, 1},
        {"wind_seconds", &extras.wind_seconds, 0.1, 600},
        {"max_bones", &extras.max_bones},
    };
}

TreeProperties brought_into_range(TreeProperties tree, Diagnostics& diagnostics) {
    for (const TreeField& field : fields_of(tree)) {
        if (auto* const* count = std::get_if<std::uint16_t*>(&field.value))
            clamp_field(**count, field, diagnostics);
        if (auto* const* number = std::get_if<float*>(&field.value))
            clamp_field(**number, field, diagnostics);
        if (auto* const* vector = std::get_if<Vec3*>(&field.value))
            for (int i = 0; i < 3; ++i) clamp_field((**vector)[i], field, diagnostics);
    }
    return tree;
}

}  // namespace rigmill
