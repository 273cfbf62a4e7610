#include "formats/x/export/uv_objects.h"

#include <algorithm>

#include "formats/x/space.h"
#include "formats/x/uv_animation.h"
#include "lib/anim/uv_motion.h"

namespace rigmill::x {
namespace {

bool is_written_map(const Exporter& exporter, const UvMotion& motion) {
    using enum TextureMap::Role;
    const bool is_carried =
        exporter.origin(exporter.scene.materials[motion.material].origin, Meaning::material);
    return is_carried || motion.map == diffuse || motion.map == normal || motion.map == bump;
}

std::vector<float> uv_key_reals(const UvMotion& motion, double ticks_per_second) {
    std::vector<float> reals;
    for (const auto& [tick, at] : motion.keys) {
        const auto seconds = static_cast<float>(tick / ticks_per_second);
        // Two ticks may round to one float, and then the later key counts.
        if (!reals.empty() && reals[reals.size() - reals_in_uv_key] == seconds)
            reals.resize(reals.size() - reals_in_uv_key);
        put_numbers(reals,
                    {seconds, at.offset.x, at.offset.y, at.rotation, at.scale.x, at.scale.y});
    }
    return reals;
}

}  // namespace

bool source_names_moving_materials(const Exporter& exporter) {
    const std::vector<Material>& as_read = exporter.changes.as_read.materials;
    for (Index i = 0; i < count_of(as_read); ++i) {
        if (!is_moving(exporter.scene, i)) continue;
        const auto comes_before = [&](const Material& other) {
            return other.name == as_read[i].name && other.origin < as_read[i].origin;
        };
        if (as_read[i].name.empty() || std::ranges::any_of(as_read, comes_before)) return false;
    }
    return true;
}

void export_uv_animation(Exporter& exporter, std::span<const std::string> clip_names) {
    for (std::size_t i = 0; i < clip_names.size(); ++i) {
        const Clip& clip = exporter.scene.clips[i];
        for (const UvMotion& motion : uv_motions(exporter.scene, clip)) {
            if (!is_written_map(exporter, motion)) continue;  // Dropping the map has been reported.
            Values values{.reals = uv_key_reals(motion, clip.ticks_per_second),
                          .strings = {clip_names[i], exporter.material_names[motion.material],
                                      std::string(uv_map_names[static_cast<int>(motion.map)])}};
            values.integers = {motion.stepped ? 1u : 0u,
                               static_cast<std::uint32_t>(values.reals.size() / reals_in_uv_key)};
            exporter.out.add(Meaning::uv_animation, std::move(values));
        }
    }
}

}  // namespace rigmill::x
