#include "formats/common/look/compare_looks.h"

#include "formats/common/look/fit_materials.h"
#include "formats/common/textures/load.h"

namespace rigmill {
namespace {

void excuse_what_is_unknown(std::vector<Look>& looks, const std::optional<Format>& format) {
    for (Look& look : looks) {
        look.excused.add(format ? aspects_unknown_to(*format) : all_aspects);
        if (look.glow_map.is_missing()) look.excused.add({Aspect::glow});
        if (look.base.is_missing()) look.excused.add({Aspect::image});
        // An unlit material becomes a lit one when it loses its texture.
        if (look.base.is_missing() && look.colour == Vec3(0)) look.excused.add({Aspect::colour});
    }
    looks.back().excused.add({Aspect::colour});  // Without a material it is white or grey.
}

}  // namespace

std::vector<Look> loaded_looks(const Scene& scene, const Limits& limits) {
    Diagnostics unheard;  // An image that cannot be decoded is compared by its name.
    TextureImages images = images_of(scene.textures, unheard, limits);
    return looks_of(scene, images);
}

SceneLooks looks_to_compare(const ModelToCompare& first, const ModelToCompare& second,
                            const Limits& limits) {
    SceneLooks looks{first.looks, second.looks};
    if (first.scene.source.format == second.scene.source.format) return looks;
    excuse_what_is_unknown(looks.first, first.format);
    excuse_what_is_unknown(looks.second, second.format);
    if (second.format) {
        const std::vector<Aspects> lost = aspects_lost_in(*second.format, first.scene, limits);
        for (std::size_t i = 0; i < lost.size(); ++i) looks.first[i].excused.add(lost[i]);
    }
    return looks;
}

}  // namespace rigmill
