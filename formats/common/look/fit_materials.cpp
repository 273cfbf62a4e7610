#include "formats/common/look/fit_materials.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/common/textures/load.h"
#include "lib/anim/uv_motion.h"
#include "lib/mesh/place_uvs.h"
#include "lib/scene/properties.h"

namespace rigmill {
namespace {

void remove_maps(Material& material, TextureMap::Role role) {
    std::erase_if(material.maps, [&](const TextureMap& map) { return map.role == role; });
}

class MaterialFitter {
public:
    MaterialFitter(const Format& format, const Scene& scene, Diagnostics& diagnostics,
                   const Limits& limits)
        : format_(format),
          can_(format.materials),
          source_(scene.source),
          diagnostics_(diagnostics),
          textures_(scene.textures),
          images_(images_of(textures_, diagnostics, limits)) {}

    bool is_foreign() const { return source_.format != format_.name || !source_.document; }

    /// Returns what was lost.
    Aspects fit(Material& material) {
        lost_ = {};
        // A format that never says how alpha counts can still be told with --alpha.
        if (is_foreign() || (material.alpha != Material::Alpha::automatic && !can_.blends_textures))
            fit_alpha(material);
        if (!is_foreign()) return lost_;
        fit_glow(material);
        fit_surface(material);
        return lost_;
    }

    std::vector<Texture> take_textures() { return std::move(textures_); }

private:
    using Role = TextureMap::Role;

    void lose(Aspects aspects, Level level, std::string_view what, std::string hint = {}) {
        lost_.add(aspects);
        diagnostics_.add({"dropped",
                          level,
                          {},
                          fmt::format("dropped {}: {} has no place for that", what, format_.title),
                          std::move(hint)});
    }

    void fit_alpha(Material& material) {
        using enum Material::Alpha;
        const AlphaUse use = decide_alpha(material, images_);
        if (use.doubt == AlphaUse::Doubt::zero_opacity && has_colours())
            report_doubt(use.doubt, to_utf8(material.name, source_.codepage), Level::warning,
                         diagnostics_);
        if (material.alpha == opaque) remove_maps(material, Role::opacity);
        if (!can_.opacity_map) fold_opacity_map(material, use);
        material.diffuse.a = use.mode == blend ? use.opacity : 1;

        const bool needs_saying = use.mode != opaque && (use.varies || use.opacity == 0);
        if (use.mode != opaque) material.alpha = needs_saying ? use.mode : automatic;
        if (use.mode == cut_out && use.varies && material.alpha_cutoff != Material().alpha_cutoff)
            lose({Aspect::cut_out}, Level::warning, "the alpha at which a cut-out ends");
        if (can_.blends_textures && needs_saying && use.opacity > 0) {
            if (use.mode == cut_out) lost_.add({Aspect::cut_out});  // It may come back blended.
        } else if (has_colours()) {
            check_unsaid_alpha(material, use);
        }
    }

    void fold_opacity_map(Material& material, const AlphaUse& use) {
        if (use.opacity_map) {
            TextureMap map = *base_map(material, use);
            const auto [entry, is_new] =
                folded_.try_emplace({map.texture, use.opacity_map->texture}, count_of(textures_));
            if (is_new)
                textures_.push_back(
                    derived_texture(textures_[map.texture], base_image(material, use, images_)));
            map.role = Role::diffuse;
            map.texture = entry->second;
            remove_maps(material, Role::diffuse);
            material.maps.insert(material.maps.begin(), map);
        }
        remove_maps(material, Role::opacity);
    }

    /// Whether a reader, which has only the pixels to go by, comes to the same decision.
    void check_unsaid_alpha(Material material, const AlphaUse& meant) {
        if (can_.says_opaque) return;
        material.alpha = Material::Alpha::automatic;
        const AlphaUse read = decide_alpha(material, images_);
        if (read.mode == meant.mode || (!read.varies && !meant.varies && meant.opacity > 0)) return;
        // An engine ignores alpha unless it is told otherwise, so opaque is no loss to it.
        const bool hides_more =
            meant.mode != Material::Alpha::opaque && read.mode == Material::Alpha::opaque;
        lose({Aspect::opacity, Aspect::cut_out}, hides_more ? Level::warning : Level::note,
             "how alpha counts",
             "the texture keeps its alpha; say it in the engine, or with --alpha");
    }

    void fit_glow(Material& material) {
        if (material.map(Role::emissive) && !can_.emissive_map) {
            // The colour without its map would light up the whole surface.
            remove_maps(material, Role::emissive);
            material.emissive = Vec3(0);
            lose({Aspect::glow}, Level::warning, "emissive maps, with their colour");
        }
        if (!has_colours()) return;
        if (material.emissive_adds && material.emissive != Vec3(0))
            lose({Aspect::glow, Aspect::colour}, Level::warning,
                 "that a glow is added to the texture, and not tinted by it");
        if (material.unlit && !can_.unlit) {
            material.unlit = false;
            material.emissive = material.diffuse;
            material.specular = Vec3(0);
            lost_.add({Aspect::colour, Aspect::glow});
            if (material.emissive != Vec3(1))  // White is as bright as light can make it.
                lose({}, Level::warning, "that a colour is unlit",
                     "it glows instead, and so is brighter where light falls on it");
        }
    }

    void fit_surface(Material& material) {
        if (!has_colours()) return;
        if (material.metalness > 0 && !can_.metalness) lose({}, Level::warning, "metalness");
        if (can_.tints_textures) return;
        lost_.add({Aspect::glow});  // It is a share of the colour there.
        if (material.map(Role::diffuse) && Vec3(material.diffuse) != Vec3(1))
            lose({Aspect::colour}, Level::note, "the tint of textures");
    }

    bool has_colours() const { return format_.keeps.has(Feature::material_colours); }

    const Format& format_;
    const MaterialTraits& can_;
    const Source& source_;
    Diagnostics& diagnostics_;
    std::vector<Texture> textures_;
    TextureImages images_;
    std::map<std::pair<Index, Index>, Index> folded_;  ///< By diffuse and opacity texture.
    Aspects lost_;
};

bool can_place(const Format& format, const Material& material) {
    const TextureMap* map = material.map(TextureMap::Role::diffuse);
    if (!map || same_placement(*map, {})) return true;
    return format.keeps.has(Feature::map_placement) && map->uv_set == 0 && map->rotation == 0;
}

void make_maps_plain(const Format& format, const WriteJob& job, Scene& scene) {
    for (Index i = 0; i < count_of(scene.materials); ++i)
        if (!count_uv_motions_from_rest(scene, i) && format.keeps.has(Feature::property_animation))
            job.dropped("part of a texture's motion",
                        fmt::format("{} cannot stretch a map that is turned or flat at rest",
                                    format.title));
    build_placement_into_uvs(scene);
}

}  // namespace

std::optional<Scene> with_fitted_materials(const Format& format, const WriteJob& job) {
    if (format.materials.converts_itself) return std::nullopt;
    MaterialFitter fitter(format, job.scene, job.diagnostics, job.options.limits);
    std::vector<Material> materials = job.scene.materials;
    bool moves_uvs = false;
    for (Index i = 0; i < count_of(materials); ++i) {
        fitter.fit(materials[i]);
        // A flip-book that was made since the file was read has a placement of its own.
        moves_uvs |=
            !can_place(format, materials[i]) && (fitter.is_foreign() || is_moving(job.scene, i));
    }
    if (materials == job.scene.materials && !moves_uvs) return std::nullopt;

    Scene fitted = job.scene;
    fitted.materials = std::move(materials);
    fitted.textures = fitter.take_textures();
    // A map that was dropped takes its motion along.
    for (Clip& clip : fitted.clips)
        std::erase_if(clip.property_tracks, [&](const PropertyTrack& track) {
            return !has_property(fitted, track.property);
        });
    if (moves_uvs) make_maps_plain(format, job, fitted);
    return fitted;
}

std::vector<Aspects> aspects_lost_in(const Format& format, const Scene& scene,
                                     const Limits& limits) {
    std::vector<Aspects> lost(scene.materials.size(), aspects_unknown_to(format));
    if (format.materials.converts_itself) return lost;
    Diagnostics unheard;
    MaterialFitter fitter(format, scene, unheard, limits);
    for (std::size_t i = 0; i < lost.size(); ++i) {
        Material material = scene.materials[i];
        lost[i].add(fitter.fit(material));
    }
    return lost;
}

Aspects aspects_unknown_to(const Format& format) {
    Aspects unknown;
    if (!format.keeps.has(Feature::material_colours))
        unknown.add({Aspect::colour, Aspect::glow, Aspect::opacity, Aspect::cut_out});
    if (!format.materials.several_textures) unknown.add({Aspect::image, Aspect::cut_out});
    return unknown;
}

}  // namespace rigmill
