#include "lib/uv/tracks.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "lib/core/encoding.h"
#include "lib/scene/look.h"
#include "lib/scene/properties.h"

namespace rigmill::uv {

void add_glide(const Scene& scene, Clip& clip, Index material, const Loop& loop, const Run& run,
               const Limits& limits) {
    const Material& moving = scene.materials[material];
    const TextureMap& diffuse = *moving.map(TextureMap::Role::diffuse);
    const double spans =
        std::max(std::ceil(std::abs(loop.turn) * run.loops / widest_uv_turn - 0.01), 1.0);
    limits.check_elements(spans, "keys of a spin");

    UvMotion motion{material};
    for (Index i = 0; i <= spans; ++i)
        motion.keys.push_back(
            {run.last_tick * i / spans, loop.after(placement_of(diffuse), run.loops * i / spans)});
    for (const TextureMap& map : moving.maps) {
        if (map.role == TextureMap::Role::occlusion || map.role == TextureMap::Role::reflection ||
            !same_placement(*moving.map(map.role), diffuse))
            continue;
        motion.map = map.role;
        set_uv_motion(scene, clip, motion);
    }
}

void add_flips(Scene& scene, Clip& clip, Index material, std::span<const UvPlacement> cells,
               const Channel<Index>& steps) {
    const Material& moving = scene.materials[material];
    const UvPlacement rest = placement_of(*moving.map(TextureMap::Role::diffuse));
    if (rest.rotation != 0)
        throw Error("unsupported", {},
                    fmt::format("the texture of '{}' is turned, and an atlas would shear it",
                                to_utf8(moving.name, scene.source.codepage)),
                    "--copies needs no atlas");

    UvMotion motion{.material = material, .stepped = true};
    motion.keys.reserve(steps.size());
    for (const auto& [tick, frame] : steps)
        motion.keys.push_back(
            {tick, {cells[frame](rest.offset), 0, cells[frame].scale * rest.scale}});
    using enum AnimatedProperty::Kind;
    set_property(scene, {uv_offset, material}, motion.keys[0].value.offset);
    set_property(scene, {uv_scale, material}, motion.keys[0].value.scale);
    set_uv_motion(scene, clip, motion);
}

}  // namespace rigmill::uv
