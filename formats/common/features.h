#pragma once

#include <cstdint>
#include <initializer_list>

namespace rigmill {

/// Things that a scene may have and a format may lack.
enum class Feature {
    hierarchy,  ///< Nodes with children.
    skin,
    node_animation,
    morph_targets,
    morph_animation,
    property_animation,  ///< Moving textures, and the fields of view of cameras that it keeps.
    steps,               ///< Jumps, if only as two keys a moment apart.
    events,
    playback,  ///< Loop hints.
    lines_and_points,
    normals,
    further_uv_sets,
    vertex_colours,
    vertex_data,
    material_colours,  ///< Diffuse, specular, emissive and shininess.
    ambient_colour,
    two_sided,
    further_maps,   ///< Other than the diffuse one.
    map_placement,  ///< Scale, offset and wrapping.
    cameras,
    lights,
    embedded_textures,  ///< Without it, an embedded texture becomes a file beside the output.
    fog,
};

class Features {
public:
    constexpr Features() = default;
    constexpr Features(std::initializer_list<Feature> features) {
        for (const Feature feature : features) bits_ |= bit(feature);
    }

    constexpr Features with(Feature feature) const {
        Features more = *this;
        more.bits_ |= bit(feature);
        return more;
    }

    constexpr bool has(Feature feature) const { return (bits_ & bit(feature)) != 0; }

private:
    static constexpr std::uint32_t bit(Feature feature) { return 1u << static_cast<int>(feature); }

    std::uint32_t bits_ = 0;
};

struct Format;
struct WriteJob;

/// One warning for each kind of thing that the scene has and the format cannot take.
void report_dropped_features(const Format& format, const WriteJob& job);

}  // namespace rigmill
