#include "formats/common/look/restyle.h"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "formats/common/look/retexture.h"
#include "formats/common/textures/load.h"
#include "formats/common/textures/references.h"
#include "formats/syntax/images/images.h"
#include "formats/syntax/images/signatures.h"
#include "lib/core/encoding.h"
#include "lib/core/file_identity.h"
#include "lib/core/file_log.h"
#include "lib/core/files.h"
#include "lib/core/text.h"

namespace rigmill {
namespace {

/// Returns whether the texture had the colour.
bool apply_colour_key(Texture& texture, const Rgba& key, Diagnostics& diagnostics,
                      const Limits& limits) {
    constexpr int noise_of_jpeg = 24;
    std::optional<Image> image = load_texture(texture, diagnostics, limits);
    if (!image) return false;
    const bool is_jpeg = image_kind(texture_bytes(texture, limits)) == ImageKind::jpeg;
    if (!clear_key_colour(*image, key, is_jpeg ? noise_of_jpeg : 0)) return false;
    texture = derived_texture(texture, *image);
    return true;
}

void cut_out_colour(Scene& scene, const Rgba& key, Diagnostics& diagnostics, const Limits& limits) {
    std::map<Index, bool> has_key;
    bool any_has = false;
    for (Material& material : scene.materials) {
        const TextureMap* map = material.map(TextureMap::Role::diffuse);
        if (!map) continue;
        const auto [entry, is_new] = has_key.try_emplace(map->texture);
        if (is_new)
            entry->second =
                apply_colour_key(scene.textures[map->texture], key, diagnostics, limits);
        if (!entry->second) continue;
        any_has = true;
        const bool is_glass = material.alpha == Material::Alpha::blend ||
                              (material.alpha == Material::Alpha::automatic &&
                               material.diffuse.a > 0 && material.diffuse.a < 1);
        material.alpha = is_glass ? Material::Alpha::blend : Material::Alpha::cut_out;
        if (!is_glass) material.diffuse.a = 1;
    }
    if (!any_has)
        diagnostics.note("unused-colour-key", {},
                         fmt::format("no texture has the colour key {:02X}{:02X}{:02X}", key[0],
                                     key[1], key[2]));
}

void set_alpha(Material& material, Material::Alpha alpha) {
    // Only blending takes an opacity of 0 at its word.
    const bool was_ignored = material.diffuse.a <= 0 || material.alpha == Material::Alpha::opaque;
    if (alpha == Material::Alpha::cut_out && was_ignored) material.diffuse.a = 1;
    material.alpha = alpha;
}

/// The materials that a flag means. It warns if the flag names one that is not there.
std::vector<Index> chosen_materials(const Scene& scene, std::string_view wanted, const char* flag,
                                    Diagnostics& diagnostics) {
    std::vector<Index> chosen = materials_named(scene, wanted);
    if (wanted.empty() || !chosen.empty()) return chosen;
    std::vector<std::string> names;
    for (std::size_t i = 0; i < std::min<std::size_t>(scene.materials.size(), 12); ++i) {
        const std::string& name = scene.materials[i].name;
        names.push_back(name.empty() ? fmt::format("#{}", i)
                                     : to_utf8(name, scene.source.codepage));
    }
    diagnostics.warn("unknown-material", {},
                     fmt::format("{} names '{}', and there is no such material", flag, wanted),
                     names.empty() ? "" : "the model has " + join(names, ", "));
    return {};
}

void choose_alpha(Scene& scene, const Restyling::AlphaChoice& choice, Diagnostics& diagnostics) {
    for (const Index material : chosen_materials(scene, choice.material, "--alpha", diagnostics))
        set_alpha(scene.materials[material], choice.alpha);
}

void choose_texture(Scene& scene, const Restyling::TextureChoice& choice, Diagnostics& diagnostics,
                    const Limits& limits, const Path& output_folder) {
    const std::string file = path_to_utf8(choice.file);
    FileLog::mark_as_named(choice.file);
    diagnostics.about(file, [&] {
        if (!is_some_image(FileContents(choice.file, limits).bytes()))
            throw Error("bad-image", {}, "--texture needs an image, and this is none");
    });
    if (choice.material.empty()) give_bare_faces_a_material(scene);
    const std::vector<Index> materials =
        chosen_materials(scene, choice.material, "--texture", diagnostics);
    set_diffuse_map(scene, materials, {path_between(real_path(output_folder), choice.file), file});

    for (const Mesh& mesh : scene.meshes) {
        const auto is_chosen = [&](Index material) {
            return std::ranges::binary_search(materials, material);
        };
        if (mesh.uv_sets.empty() && std::ranges::any_of(mesh.face_materials, is_chosen))
            diagnostics.warn("unused-option", {},
                             "--texture cannot show on a mesh without texture coordinates");
    }
}

}  // namespace

void restyle(Scene& scene, const Restyling& restyling, Diagnostics& diagnostics,
             const Limits& limits, const Path& output_folder) {
    for (const bool is_for_all : {true, false})
        for (const Restyling::TextureChoice& choice : restyling.textures)
            if (choice.material.empty() == is_for_all)
                choose_texture(scene, choice, diagnostics, limits, output_folder);
    if (restyling.colour_key) cut_out_colour(scene, *restyling.colour_key, diagnostics, limits);
    for (const bool is_for_all : {true, false})
        for (const Restyling::AlphaChoice& choice : restyling.alpha)
            if (choice.material.empty() == is_for_all) choose_alpha(scene, choice, diagnostics);
    if (!restyling.untinted) return;
    for (Material& material : scene.materials)
        if (material.map(TextureMap::Role::diffuse))
            material.diffuse = Vec4(Vec3(1), material.diffuse.a);
}

}  // namespace rigmill
