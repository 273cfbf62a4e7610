#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/core.h>
#include <glm/common.hpp>

#include "formats/gltf/packaging.h"
#include "formats/gltf/write.h"

namespace rigmill::gltf {
namespace {

using Role = TextureMap::Role;

constexpr std::array kept_roles{Role::diffuse,  Role::metallic_roughness, Role::normal,
                                Role::emissive, Role::occlusion,          Role::specular};

// Direct3D's limit. A map that asks for a further set gets the first.
constexpr Index most_uv_sets = 8;

Index uv_set_of(const TextureMap& map) {
    return map.uv_set < most_uv_sets ? map.uv_set : 0;
}

// The usual match of Blinn-Phong to a microfacet model (Walter et al., 2007).
float roughness_of(float shininess) {
    return std::sqrt(2 / (std::max(shininess, 0.0f) + 2));
}

class MaterialWriter {
public:
    explicit MaterialWriter(Output& out)
        : out_(out), json_(out.json), scene_(out.job.scene), image_of_(scene_.textures.size()) {}

    std::vector<Index> write() {
        // Materials that are carried over point at the source's textures, and those at its images.
        for (Index i = 0; i < out_.carried.count("images"); ++i)
            image_of_[i] = add_image(i, pack_image(out_.job, i));
        if (!scene_.materials.empty()) json_.key("materials").begin_array();
        for (const Material& material : scene_.materials) {
            uv_sets_needed_.push_back(0);
            if (!out_.carried.write_material(json_, material, out_.extensions)) write(material);
        }
        if (!scene_.materials.empty()) json_.end();
        write_textures();
        return std::move(uv_sets_needed_);
    }

private:
    struct ImageEntry {
        std::string_view name;
        Index view;
        std::string_view mime_type;
        std::string uri;
    };

    void write(const Material& material) {
        for (const TextureMap& map : material.maps) {
            if (std::ranges::count(kept_roles, map.role) == 0 || material.map(map.role) != &map) {
                out_.job.dropped(
                    "ambient, shininess, opacity, bump, displacement, reflection or layered maps",
                    "glTF has no place for them");
            }
        }
        json_.begin_object();
        out_.write_name(material.name);
        json_.key("pbrMetallicRoughness").begin_object();
        write_vector(json_, "baseColorFactor", clamped(material.diffuse), Vec4(1));
        write_map("baseColorTexture", material, Role::diffuse);
        if (!write_map("metallicRoughnessTexture", material, Role::metallic_roughness))
            json_.field("metallicFactor", 0);
        json_.field("roughnessFactor", roughness_of(material.shininess)).end();

        write_map("normalTexture", material, Role::normal);
        write_map("occlusionTexture", material, Role::occlusion);
        write_map("emissiveTexture", material, Role::emissive);
        write_vector(json_, "emissiveFactor", clamped(material.emissive), Vec3(0));
        write_alpha_mode(material);
        if (material.two_sided) json_.field("doubleSided", true);
        write_extensions(material);
        json_.end();
    }

    template <class Colour>
    Colour clamped(const Colour& colour) const {
        const Colour within = glm::clamp(colour, 0.0f, 1.0f);
        if (within != colour)
            out_.job.dropped("what material colours have beyond 0 to 1", "glTF allows no more");
        return within;
    }

    void write_alpha_mode(const Material& material) {
        using Alpha = Material::Alpha;
        if (material.alpha == Alpha::cut_out) json_.field("alphaMode", "MASK");
        if (material.alpha == Alpha::blend ||
            (material.alpha == Alpha::automatic && material.diffuse.a < 1))
            json_.field("alphaMode", "BLEND");
    }

    // A fully rough material has no highlight to colour.
    void write_extensions(const Material& material) {
        const bool has_specular = material.specular != Vec3(0) || material.shininess > 0 ||
                                  material.map(Role::specular) != nullptr;
        if (!has_specular && !material.unlit) return;
        json_.key("extensions").begin_object();
        if (has_specular) {
            out_.begin_extension(specular_extension);
            write_vector(json_, "specularColorFactor", glm::max(material.specular, 0.0f), Vec3(1));
            write_map("specularColorTexture", material, Role::specular);
            json_.end();
        }
        if (material.unlit) out_.begin_extension(unlit_extension).end();
        json_.end();
    }

    bool write_map(std::string_view key, const Material& material, Role role) {
        const TextureMap* map = material.map(role);
        const Index image = map ? image_for(map->texture) : no_index;
        if (image == no_index) return false;

        const auto [entry, is_new] = texture_of_.try_emplace({image, map->wrap});
        if (is_new)
            entry->second = out_.carried.count("textures") + append(textures_, entry->first);
        json_.key(key).begin_object().field("index", entry->second);
        if (uv_set_of(*map) > 0) json_.field("texCoord", uv_set_of(*map));
        uv_sets_needed_.back() = std::max(uv_sets_needed_.back(), uv_set_of(*map) + 1);
        if (map->scale != Vec2(1) || map->offset != Vec2(0)) {
            json_.key("extensions").begin_object();
            out_.begin_extension(placement_extension);
            write_vector(json_, "offset", map->offset, Vec2(0));
            write_vector(json_, "scale", map->scale, Vec2(1));
            json_.end().end();
        }
        json_.end();
        return true;
    }

    Index image_for(Index texture) {
        std::optional<Index>& image = image_of_[texture];
        if (image) return *image;
        PackedImage packed = pack_image(out_.job, texture);
        if (packed.is_usable) return image.emplace(add_image(texture, std::move(packed)));
        out_.job.dropped(fmt::format("the texture '{}'", to_utf8(scene_.textures[texture].name,
                                                                 scene_.source.codepage)),
                         "glTF needs it as PNG or JPEG, and it is missing or cannot be decoded");
        return image.emplace(no_index);
    }

    Index add_image(Index texture, PackedImage packed) {
        const Index view = packed.bytes.empty() ? no_index : out_.buffer.add_view(packed.bytes);
        return append(images_, {base_name(scene_.textures[texture].name), view, packed.mime_type,
                                std::move(packed.uri)});
    }

    void write_textures() {
        const CarryOver& carried = out_.carried;
        std::vector<TextureMap::Wrap> wraps;
        write_after_carried("textures", textures_, [&](const auto& texture) {
            json_.field("source", texture.first);
            if (texture.second == TextureMap::Wrap::repeat) return;
            json_.field("sampler", carried.count("samplers") + append(wraps, texture.second));
        });
        write_after_carried("samplers", wraps, [&](TextureMap::Wrap wrap) {
            const unsigned code = wrap_codes[static_cast<int>(wrap)];
            json_.field("wrapS", code).field("wrapT", code);
        });
        write_objects(json_, "images", images_, [&](const ImageEntry& image) {
            out_.write_name(image.name);
            if (image.view == no_index)
                json_.field("uri", image.uri);
            else
                json_.field("bufferView", image.view).field("mimeType", image.mime_type);
        });
    }

    template <class Parts, class WriteMembers>
    void write_after_carried(std::string_view key, const Parts& parts, WriteMembers write_members) {
        if (parts.empty() && out_.carried.count(key) == 0) return;
        json_.key(key).begin_array();
        out_.carried.write_items(json_, key, out_.extensions);
        for (const auto& part : parts) {
            json_.begin_object();
            write_members(part);
            json_.end();
        }
        json_.end();
    }

    using WrappedImage = std::pair<Index, TextureMap::Wrap>;

    Output& out_;
    json::Writer& json_;
    const Scene& scene_;
    std::vector<std::optional<Index>> image_of_;  ///< Once it is settled, for each texture.
    std::vector<ImageEntry> images_;
    std::map<WrappedImage, Index> texture_of_;
    std::vector<WrappedImage> textures_;
    std::vector<Index> uv_sets_needed_;
};

}  // namespace

std::vector<Index> write_materials(Output& out) {
    return MaterialWriter(out).write();
}

}  // namespace rigmill::gltf
