#include <algorithm>

#include <glm/common.hpp>

#include "formats/common/textures/load.h"
#include "formats/gltf/texture_table.h"
#include "formats/gltf/write.h"
#include "lib/image/resize.h"
#include "lib/scene/look.h"

namespace rigmill::gltf {
namespace {

using Role = TextureMap::Role;

// Direct3D's limit. A map that asks for a further set gets the first.
constexpr Index most_uv_sets = 8;

/// An image of the file, and the map that lays it on.
struct LaidImage {
    Index image = no_index;
    const TextureMap* map = nullptr;
};

bool has_bare_faces(const Mesh& mesh) {
    return mesh.face_materials.empty() ? !mesh.face_sizes.empty()
                                       : std::ranges::count(mesh.face_materials, no_index) > 0;
}

/// Grey shows a shape better than white, but would darken vertex colours.
Material default_material(const Scene& scene) {
    const bool is_painted = std::ranges::any_of(scene.meshes, [](const Mesh& mesh) {
        return !mesh.colours.empty() && has_bare_faces(mesh);
    });
    return {.name = "default", .diffuse = is_painted ? Vec4(1) : plain_grey};
}

/// Roughness in green and metalness in blue. A map that is empty counts as white.
Image packed_channels(const Image& roughness, const Image& metalness) {
    Image packed(std::max(roughness.width, metalness.width),
                 std::max(roughness.height, metalness.height), {255, 255, 255, 255});
    for (const auto& [source, channel] : {std::pair{&roughness, 1}, std::pair{&metalness, 2}}) {
        if (source->pixels.empty()) continue;
        const Image grey = resized(*source, packed.width, packed.height);
        for (std::size_t i = 0; i < grey.pixels.size(); ++i)
            packed.pixels[i][channel] = grey.pixels[i][channel];
    }
    return packed;
}

class MaterialWriter {
public:
    explicit MaterialWriter(Output& out)
        : out_(out),
          json_(out.json),
          scene_(out.job.scene),
          pixels_(images_of(scene_.textures, out.job.diagnostics, out.job.options.limits)),
          table_(out, pixels_) {}

    WrittenMaterials write() {
        // glTF's own default is a bare metal, which only a glTF file can have meant.
        const bool needs_default = out_.job.source_document<Document>() == nullptr &&
                                   std::ranges::any_of(scene_.meshes, has_bare_faces);
        if (needs_default || !scene_.materials.empty()) {
            json_.key("materials").begin_array();
            for (const Material& material : scene_.materials) add(material);
            if (needs_default) written_.for_bare_faces = add(default_material(scene_));
            json_.end();
        }
        table_.write();
        return std::move(written_);
    }

private:
    Index add(const Material& material) {
        const Index index = append(written_.uv_sets_needed, Index{0});
        if (out_.moving_maps.can_carry_over(index) &&
            out_.carried.write_material(json_, material, out_.extensions))
            out_.moving_maps.note_carried_over(index);
        else
            write(material);
        return index;
    }

    void write(const Material& material) {
        const AlphaUse alpha = decide_alpha(material, pixels_);
        report_doubt(alpha.doubt, to_utf8(material.name, scene_.source.codepage), Level::warning,
                     out_.job.diagnostics);
        const LaidImage base = base_of(material, alpha);
        const LaidImage normal = laid(normal_map_of(material, pixels_));
        report_dropped_maps(material, normal.map);

        // Without its texture a surface that glowed through it would be a blank shape.
        std::optional<Vec3> unlit = unlit_colour(material);
        if (base.image == no_index && !material.unlit) unlit.reset();
        const Vec4 colour(unlit.value_or(Vec3(material.diffuse)), alpha.opacity);

        json_.begin_object();
        out_.write_name(material.name);
        json_.key("pbrMetallicRoughness").begin_object();
        write_vector(json_, "baseColorFactor", out_.linear(clamped(colour)), Vec4(1));
        write_map("baseColorTexture", base);
        write_map("metallicRoughnessTexture", metallic_roughness_of(material));
        json_.field("metallicFactor", std::clamp(material.metalness, 0.0f, 1.0f));
        const bool is_matt = !has_highlight(material) && !material.unlit;
        json_.field("roughnessFactor", is_matt ? 1 : roughness_of(material.shininess)).end();

        write_map("normalTexture", normal);
        write_map("occlusionTexture", laid(material.map(Role::occlusion)));
        if (!unlit) write_glow(material, base);
        write_alpha_mode(alpha.mode, material.alpha_cutoff);
        if (material.two_sided) json_.field("doubleSided", true);
        if (unlit) {
            json_.key("extensions").begin_object();
            out_.begin_extension(unlit_extension).end().end();
        } else {
            write_specular(material);
        }
        json_.end();
    }

    void report_dropped_maps(const Material& material, const TextureMap* normal) const {
        constexpr std::array without_place{Role::ambient, Role::shininess, Role::bump,
                                           Role::displacement, Role::reflection};
        for (const TextureMap& map : material.maps) {
            if (&map != normal &&
                (std::ranges::count(without_place, map.role) > 0 || material.map(map.role) != &map))
                out_.job.dropped("ambient, shininess, bump (height), reflection or layered maps",
                                 "glTF has no place for them");
        }
    }

    template <class Colour>
    Colour clamped(const Colour& colour) const {
        const Colour within = glm::clamp(colour, 0.0f, 1.0f);
        if (within != colour)
            out_.job.dropped("what material colours have beyond 0 to 1", "glTF allows no more");
        return within;
    }

    LaidImage laid(const TextureMap* map) {
        return {map ? table_.image_for(map->texture) : no_index, map};
    }

    /// One image in place of two maps, either of which may be null.
    LaidImage joined(Role role, const TextureMap* first, const TextureMap* second,
                     const std::function<Image()>& make) {
        if (first && second && !same_placement(*first, *second))
            out_.job.dropped("the placement of a map that differs from its partner's",
                             "glTF has one image for colour and opacity, and one for roughness "
                             "and metalness");
        const TextureMap* leading = first ? first : second;
        if (!leading) return {};
        const TextureTable::Recipe recipe{role, first ? first->texture : no_index,
                                          second ? second->texture : no_index};
        return {table_.image_for(recipe, leading->texture, make), leading};
    }

    LaidImage base_of(const Material& material, const AlphaUse& alpha) {
        const TextureMap* diffuse = material.map(Role::diffuse);
        if (!alpha.needs_new_image()) return laid(diffuse);
        return joined(Role::diffuse, diffuse, alpha.opacity_map,
                      [&] { return base_image(material, alpha, pixels_); });
    }

    LaidImage metallic_roughness_of(const Material& material) {
        if (const TextureMap* both = material.map(Role::metallic_roughness)) return laid(both);
        const TextureMap* rough = material.map(Role::roughness);
        const TextureMap* metal = material.map(Role::metalness);
        return joined(Role::metallic_roughness, rough, metal, [&] {
            return packed_channels(*pixels_.image(rough), *pixels_.image(metal));
        });
    }

    void write_glow(const Material& material, const LaidImage& base) {
        const bool shares_base = glows_through_diffuse_map(material);
        if (shares_base && material.emissive == Vec3(0)) return;
        const LaidImage glow = shares_base ? base : laid(material.map(Role::emissive));
        if (glow.map && glow.image == no_index) return;  // The colour alone would wash it out.
        write_map("emissiveTexture", glow);
        write_vector(json_, "emissiveFactor", out_.linear(clamped(material.emissive)), Vec3(0));
    }

    void write_alpha_mode(Material::Alpha mode, float cutoff) {
        if (mode == Material::Alpha::blend) json_.field("alphaMode", "BLEND");
        if (mode != Material::Alpha::cut_out) return;
        json_.field("alphaMode", "MASK");
        if (cutoff != Material().alpha_cutoff) json_.field("alphaCutoff", std::max(cutoff, 0.0f));
    }

    void write_specular(const Material& material) {
        const LaidImage map = laid(material.map(Role::specular));
        const bool is_black = !has_highlight(material);
        const bool is_usual = material.specular == usual_specular || material.specular == Vec3(0);
        if (is_usual && !is_black && map.image == no_index) return;
        json_.key("extensions").begin_object();
        out_.begin_extension(specular_extension);
        // A black colour alone would leave a sheen at grazing angles.
        if (is_black) json_.field("specularFactor", 0);
        write_vector(json_, "specularColorFactor", out_.linear(glm::max(material.specular, 0.0f)),
                     Vec3(1));
        write_map("specularColorTexture", map);
        json_.end().end();
    }

    void write_map(std::string_view key, const LaidImage& use) {
        if (use.image == no_index) return;
        const TextureMap& map = *use.map;
        const Index uv_set = map.uv_set < most_uv_sets ? map.uv_set : 0;
        json_.key(key).begin_object().field("index", table_.texture_for(use.image, map.wrap));
        if (uv_set > 0) json_.field("texCoord", uv_set);
        written_.uv_sets_needed.back() = std::max(written_.uv_sets_needed.back(), uv_set + 1);
        const Index material = count_of(written_.uv_sets_needed) - 1;
        if (out_.moving_maps.moves(material, map.role) ||
            !same_placement(map, {.uv_set = map.uv_set})) {
            out_.moving_maps.note_written(material, map.role, key);
            json_.key("extensions").begin_object();
            out_.begin_extension(placement_extension);
            write_vector(json_, "offset", map.offset, Vec2(0));
            if (map.rotation != 0) json_.field("rotation", map.rotation);
            write_vector(json_, "scale", map.scale, Vec2(1));
            json_.end().end();
        }
        json_.end();
    }

    Output& out_;
    json::Writer& json_;
    const Scene& scene_;
    TextureImages pixels_;
    TextureTable table_;
    WrittenMaterials written_;
};

}  // namespace

WrittenMaterials write_materials(Output& out) {
    return MaterialWriter(out).write();
}

}  // namespace rigmill::gltf
