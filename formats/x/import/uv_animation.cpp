#include "formats/x/import/uv_animation.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "formats/x/constants.h"
#include "formats/x/uv_animation.h"
#include "lib/anim/uv_motion.h"
#include "lib/core/text.h"

namespace rigmill::x {
namespace {

/// Takes the noise of a float off a time that was meant to be a whole tick.
double tick_of_uv_key(float seconds, double ticks_per_second) {
    const double tick = seconds * ticks_per_second;
    return std::abs(tick - std::round(tick)) <= 2e-7 * tick ? std::round(tick) : tick;
}

Channel<UvPlacement> uv_keys_of(ImportSource& source, Index object, double ticks_per_second) {
    Channel<UvPlacement> keys;
    for (std::span<const float> n = source.finite_reals(object); n.size() >= reals_in_uv_key;
         n = n.subspan(reals_in_uv_key)) {
        const double tick = tick_of_uv_key(n[0], ticks_per_second);
        if (tick >= 0 && (keys.empty() || tick > keys.back().tick))
            keys.push_back({tick, {{n[1], n[2]}, n[3], {n[4], n[5]}}});
        else
            source.warn("unsorted-keys", object, "keys that do not ascend from 0 are left out");
    }
    return keys;
}

/// The material and the map that the object names, without keys. Nothing if there is no such map.
std::optional<UvMotion> moved_map(ImportSource& source, Index object, const Scene& scene) {
    const std::string& material_name = source.values(object).strings[1];
    const std::string& map_name = source.values(object).strings[2];
    const auto material = std::ranges::find(
        scene.materials, source.find(material_name, Meaning::material), &Material::origin);
    const auto role = static_cast<TextureMap::Role>(
        std::ranges::find(uv_map_names, to_lower(map_name)) - uv_map_names.begin());
    if (material != scene.materials.end() && material->map(role))
        return UvMotion{static_cast<Index>(material - scene.materials.begin()), role};
    source.warn("dangling-reference", object,
                fmt::format("there is no material '{}' with a map '{}', so the keys are left out",
                            material_name, map_name));
    return std::nullopt;
}

Clip& clip_for_uv_keys(Scene& scene, const std::string& name) {
    const auto known = std::ranges::find(scene.clips, name, &Clip::name);
    if (known != scene.clips.end()) return *known;
    return scene.clips.emplace_back(Clip{.name = name, .ticks_per_second = morph_ticks_per_second});
}

}  // namespace

void import_uv_animation(ImportSource& source, std::span<const Index> top_level, Scene& scene) {
    for (const Index object : top_level) {
        if (source.meaning(object) != Meaning::uv_animation) continue;
        std::optional<UvMotion> motion = moved_map(source, object, scene);
        if (!motion) continue;
        Clip& clip = clip_for_uv_keys(scene, source.values(object).strings[0]);
        motion->stepped = source.values(object).integers[0] != 0;
        motion->keys = uv_keys_of(source, object, clip.ticks_per_second);
        if (!motion->keys.empty()) set_uv_motion(scene, clip, *motion);
    }
}

}  // namespace rigmill::x
