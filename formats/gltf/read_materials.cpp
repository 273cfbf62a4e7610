#include <algorithm>

#include <fmt/core.h>

#include "formats/gltf/constants.h"
#include "formats/gltf/read.h"
#include "formats/gltf/uri.h"
#include "lib/scene/look.h"

namespace rigmill::gltf {
namespace {

Texture to_texture(Input& in, const Element& image, Index index) {
    const Element uri = image["uri"];
    if (uri && !is_data_uri(uri.text())) return {.name = uri_to_path(uri.text())};

    Texture texture{.name = std::string(image["name"].text())};
    if (texture.name.empty()) texture.name = fmt::format("image{}", index);
    if (uri) {
        texture.embedded = decode_data_uri(uri.text()).value_or("");
    } else {
        const std::string_view bytes =
            in.document.view_bytes(image["bufferView"].required().follow("bufferViews"));
        in.accessors.charge(static_cast<double>(bytes.size()) / 16);  // Views may be shared.
        texture.embedded = bytes;
    }
    if (texture.embedded.empty()) image.fail("has no readable data");
    return texture;
}

void add_map(Input& in, Material& material, TextureMap::Role role, const Element& use) {
    if (!use) return;
    const Element texture = use["index"].required().follow("textures");
    const Index image = texture["source"].index_into(in.root["images"]);
    if (image == no_index) return;  // It is in an extension, which is reported as such.

    const Element placement = use.extension(placement_extension);
    const auto wrap =
        std::ranges::find(wrap_codes, texture["sampler"].follow("samplers")["wrapS"].whole(0));
    material.maps.push_back(
        {.role = role,
         .texture = image,
         .uv_set = static_cast<Index>(placement["texCoord"].whole(use["texCoord"].whole(0))),
         .scale = placement["scale"].reals(Vec2(1)),
         .offset = placement["offset"].reals(Vec2(0)),
         .wrap = static_cast<TextureMap::Wrap>(
             wrap == wrap_codes.end() ? 0 : wrap - wrap_codes.begin()),
         .rotation = placement["rotation"].real(0)});
}

Material::Alpha alpha_of(std::string_view mode) {
    if (mode == "MASK") return Material::Alpha::cut_out;
    return mode == "BLEND" ? Material::Alpha::blend : Material::Alpha::opaque;
}

Vec3 specular_of(const Input& in, const Element& extension, float roughness) {
    // Direct3D would spread the highlight of a fully rough surface all over it.
    if (!extension) return roughness < 1 ? usual_specular : Vec3(0);
    return in.displayed(extension["specularColorFactor"].reals(Vec3(1)) *
                        std::clamp(extension["specularFactor"].real(1), 0.0f, 1.0f));
}

// A Material's emissive colour goes through the diffuse map unless it says otherwise.
void add_glow(Input& in, Material& material, const Element& source) {
    using enum TextureMap::Role;
    material.emissive = in.displayed(source["emissiveFactor"].reals(Vec3(0)));
    add_map(in, material, emissive, source["emissiveTexture"]);
    const TextureMap* base = material.map(diffuse);
    const TextureMap* glow = material.map(emissive);
    if (!base || material.emissive == Vec3(0)) return;
    material.emissive_adds = glow == nullptr;
    if (glow && glow->texture == base->texture && same_placement(*glow, *base))
        material.maps.pop_back();
}

Material to_material(Input& in, const Element& source, Index index) {
    using enum TextureMap::Role;
    Material material{.name = std::string(source["name"].text()),
                      .alpha = alpha_of(source["alphaMode"].text()),
                      .two_sided = source["doubleSided"].flag(),
                      .unlit = static_cast<bool>(source.extension(unlit_extension)),
                      .origin = index,
                      .alpha_cutoff = std::max(source["alphaCutoff"].real(0.5f), 0.0f)};
    if (const Element older = source.extension("KHR_materials_pbrSpecularGlossiness")) {
        material.diffuse = in.displayed(older["diffuseFactor"].reals(Vec4(1)));
        material.specular = in.displayed(older["specularFactor"].reals(Vec3(1)));
        material.shininess = shininess_of(1 - older["glossinessFactor"].real(1));
        add_map(in, material, diffuse, older["diffuseTexture"]);
        add_map(in, material, specular, older["specularGlossinessTexture"]);
    } else {
        const Element pbr = source["pbrMetallicRoughness"];
        const Element highlight = source.extension(specular_extension);
        const float roughness = pbr["roughnessFactor"].real(1);
        material.diffuse = in.displayed(pbr["baseColorFactor"].reals(Vec4(1)));
        material.specular = specular_of(in, highlight, roughness);
        material.shininess = shininess_of(roughness);
        material.metalness = std::clamp(pbr["metallicFactor"].real(1), 0.0f, 1.0f);
        add_map(in, material, diffuse, pbr["baseColorTexture"]);
        add_map(in, material, specular, highlight["specularColorTexture"]);
        add_map(in, material, metallic_roughness, pbr["metallicRoughnessTexture"]);
    }
    add_glow(in, material, source);
    add_map(in, material, normal, source["normalTexture"]);
    add_map(in, material, occlusion, source["occlusionTexture"]);
    return material;
}

}  // namespace

void read_materials(Input& in) {
    for (const Element& image : in.root["images"].items())
        in.scene.textures.push_back(to_texture(in, image, count_of(in.scene.textures)));
    for (const Element& material : in.root["materials"].items())
        in.scene.materials.push_back(to_material(in, material, count_of(in.scene.materials)));
}

}  // namespace rigmill::gltf
