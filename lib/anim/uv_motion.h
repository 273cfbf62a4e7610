#pragma once

#include <vector>

#include "lib/scene/scene.h"

// A clip moves a texture with up to three tracks: offset, rotation and scale. Here they are one
// list of whole placements, which is what .X, Quake's shaders and comparisons work with.
namespace rigmill {

/// As in TextureMap: a UV is scaled, turned and then offset.
struct UvPlacement {
    Vec2 offset{0};
    float rotation = 0;
    Vec2 scale{1};

    Vec2 operator()(const Vec2& uv) const;
    bool operator==(const UvPlacement&) const = default;
};

UvPlacement placement_of(const TextureMap& map);
UvPlacement blend(const UvPlacement& a, const UvPlacement& b, float fraction);

/// The placement, and then a turn about the middle of the image.
UvPlacement turned(UvPlacement placement, float radians);

/// An offset that goes round a circle is keyed every 5 degrees. It then strays by a thousandth of
/// the circle's radius.
constexpr float widest_uv_turn = 0.08726646f;

/// How one map of one material moves in a clip.
struct UvMotion {
    Index material = no_index;
    TextureMap::Role map = TextureMap::Role::diffuse;
    bool stepped = false;
    Channel<UvPlacement> keys;  ///< At least one.

    UvPlacement at(double tick) const;
};

/// In the order of materials and roles. If some tracks of a map step and others glide, the result
/// glides, with a hold before each step.
std::vector<UvMotion> uv_motions(const Scene& scene, const Clip& clip);

/// Replaces the clip's tracks for that map. What stays at the map's own value gets no track.
void set_uv_motion(const Scene& scene, Clip& clip, const UvMotion& motion);

/// Whether the clip moves any texture, and whether any clip moves one of that material.
bool moves_textures(const Clip& clip);
bool is_moving(const Scene& scene, Index material);

/// Whether some map steps from one part of its image to another, as a flip-book does.
bool shows_atlas(const Scene& scene);

/// Call this before build_placement_into_uvs, so that the material's motions start from the new
/// UVs. Returns false if one is no longer exact, because it would need a shear or a division by 0.
bool count_uv_motions_from_rest(Scene& scene, Index material);

}  // namespace rigmill
