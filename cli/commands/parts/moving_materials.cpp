#include "cli/commands/parts/moving_materials.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/common/look/retexture.h"
#include "lib/anim/uv_motion.h"
#include "lib/core/diagnostic.h"
#include "lib/core/encoding.h"
#include "lib/core/text.h"
#include "lib/scene/texels.h"

namespace rigmill::cli {
namespace {

bool has_diffuse_map(const Scene& scene, Index material) {
    return scene.materials[material].map(TextureMap::Role::diffuse) != nullptr;
}

std::vector<Index> materials_on_uvs(const Scene& scene, std::string_view name) {
    std::vector<Index> found = materials_named(scene, name);
    std::erase_if(found, [&](Index material) { return uv_bounds(scene, material).empty(); });
    return found;
}

std::vector<Index> unnamed_materials_to_move(Scene& scene, bool is_flip_book) {
    std::vector<Index> found = materials_on_uvs(scene, "");
    std::erase_if(found, [&](Index material) { return !has_diffuse_map(scene, material); });
    if (found.empty() && is_flip_book) {
        give_bare_faces_a_material(scene);
        found = materials_on_uvs(scene, "");
    }
    if (found.empty())
        throw Error("nothing-to-move", {},
                    is_flip_book ? "the model has no UVs" : "no face has both a texture and UVs",
                    is_flip_book ? "" : "--texture FILE gives the model a texture");
    return found;
}

std::vector<Index> named_materials_to_move(const Scene& scene, const std::string& name) {
    if (materials_named(scene, name).empty())
        throw Error("unknown-material", {}, fmt::format("there is no material '{}'", name),
                    scene.materials.empty()
                        ? "the model has none"
                        : "it has " + material_labels(scene, materials_named(scene, "")));
    std::vector<Index> found = materials_on_uvs(scene, name);
    if (found.empty())
        throw Error("nothing-to-move", {},
                    fmt::format("no face with UVs has the material '{}'", name));
    return found;
}

bool has_flip_book(const Scene& scene, Index material) {
    for (const Clip& clip : scene.clips)
        for (const UvMotion& motion : uv_motions(scene, clip))
            if (motion.material == material && motion.stepped) return true;
    return false;
}

void require_movable(const Scene& scene, Index material, bool is_flip_book) {
    const std::string label = material_labels(scene, {material});
    if (!is_flip_book && !has_diffuse_map(scene, material))
        throw Error("nothing-to-move", {}, fmt::format("the material {} has no texture", label),
                    "--texture MATERIAL=FILE gives it one");
    if (is_flip_book ? is_moving(scene, material) : has_flip_book(scene, material))
        throw Error("unsupported", {},
                    fmt::format("the texture of {} moves already, and a flip-book allows no "
                                "second motion",
                                label),
                    "start from the model as it was");
}

}  // namespace

std::vector<Index> choose_moving_materials(Scene& scene, const std::vector<std::string>& names,
                                           bool is_flip_book) {
    std::vector<Index> chosen;
    if (names.empty()) chosen = unnamed_materials_to_move(scene, is_flip_book);
    for (const std::string& name : names)
        for (const Index material : named_materials_to_move(scene, name))
            if (std::ranges::count(chosen, material) == 0) chosen.push_back(material);
    for (const Index material : chosen) require_movable(scene, material, is_flip_book);
    return chosen;
}

std::string material_labels(const Scene& scene, const std::vector<Index>& materials) {
    std::vector<std::string> labels;
    labels.reserve(materials.size());
    for (const Index material : materials) {
        const std::string& name = scene.materials[material].name;
        labels.push_back(name.empty()
                             ? fmt::format("#{}", material)
                             : fmt::format("'{}'", printable(name, scene.source.codepage)));
    }
    return join(labels, ", ");
}

}  // namespace rigmill::cli
