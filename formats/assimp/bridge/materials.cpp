#include <algorithm>
#include <cstring>
#include <map>

#include <fmt/core.h>

#include "formats/assimp/bridge/convert.h"
#include "formats/syntax/images/images.h"

// A material of Assimp's is a list of properties. Each is found by a key, and those of a texture
// map also by its type and number; the AI_MATKEY macros expand to these three arguments.
namespace rigmill::assimp {
namespace {

/// In the order of TextureMap::Wrap.
constexpr std::array wrap_modes{aiTextureMapMode_Wrap, aiTextureMapMode_Clamp,
                                aiTextureMapMode_Mirror};

class Properties {
public:
    explicit Properties(const aiMaterial& material)
        : all_(items_of(material.mProperties, material.mNumProperties)) {}

    std::string text(const char* key, unsigned type, unsigned number) const {
        const aiMaterialProperty* property = find(key, type, number);
        if (!property || property->mType != aiPTI_String || property->mDataLength < 5) return {};
        return {property->mData + 4, property->mDataLength - 5};  // Between a length and a NUL.
    }

    float real(const char* key, unsigned type, unsigned number, float fallback,
               unsigned i = 0) const {
        const aiMaterialProperty* property = find(key, type, number);
        if (!property || property->mType == aiPTI_String) return fallback;
        const auto read = [&]<class T>(T value) {
            if ((i + 1) * sizeof(T) > property->mDataLength) return fallback;
            std::memcpy(&value, property->mData + i * sizeof(T), sizeof(T));
            return std::isfinite(static_cast<float>(value)) ? static_cast<float>(value) : fallback;
        };
        if (property->mType == aiPTI_Float) return read(0.0f);
        if (property->mType == aiPTI_Double) return read(0.0);
        return property->mDataLength == 1 ? read(std::uint8_t{0}) : read(std::int32_t{0});
    }

    Vec3 colour(const char* key, unsigned type, unsigned number, float fallback) const {
        return {real(key, type, number, fallback, 0), real(key, type, number, fallback, 1),
                real(key, type, number, fallback, 2)};
    }

private:
    const aiMaterialProperty* find(std::string_view key, unsigned type, unsigned number) const {
        for (const aiMaterialProperty* p : all_)
            if (p->mSemantic == type && p->mIndex == number && key == p->mKey.C_Str()) return p;
        return nullptr;
    }

    std::span<aiMaterialProperty* const> all_;
};

// A height of 0 means that the data is a file of `mWidth` bytes.
std::string image_file_of(const aiTexture& texture) {
    if (texture.mHeight == 0)
        return {reinterpret_cast<const char*>(texture.pcData), texture.mWidth};
    Image image(static_cast<int>(texture.mWidth), static_cast<int>(texture.mHeight));
    for (std::size_t i = 0; i < image.pixels.size(); ++i) {
        const aiTexel& texel = texture.pcData[i];
        image.pixels[i] = {texel.r, texel.g, texel.b, texel.a};
    }
    return encode_png(image);
}

class MaterialReader {
public:
    MaterialReader(Scene& scene, const aiScene& source) : scene_(scene), source_(source) {}

    Material read(const Properties& from) {
        Material material{.name = from.text(AI_MATKEY_NAME),
                          .diffuse = Vec4(from.colour(AI_MATKEY_COLOR_DIFFUSE, 1),
                                          from.real(AI_MATKEY_OPACITY, 1)),
                          .ambient = from.colour(AI_MATKEY_COLOR_AMBIENT, 0),
                          .specular = from.colour(AI_MATKEY_COLOR_SPECULAR, 0),
                          .emissive = from.colour(AI_MATKEY_COLOR_EMISSIVE, 0),
                          .shininess = from.real(AI_MATKEY_SHININESS, 0),
                          .two_sided = from.real(AI_MATKEY_TWOSIDED, 0) != 0};
        for (std::size_t role = 0; role < texture_types.size(); ++role)
            add_maps(material, from, texture_types[role], static_cast<TextureMap::Role>(role));
        if (!material.map(TextureMap::Role::diffuse))
            add_maps(material, from, aiTextureType_BASE_COLOR, TextureMap::Role::diffuse);
        return material;
    }

private:
    void add_maps(Material& material, const Properties& from, aiTextureType type,
                  TextureMap::Role role) {
        for (unsigned n = 0; !from.text(AI_MATKEY_TEXTURE(type, n)).empty(); ++n) {
            const auto placement = [&](unsigned i, float usual) {
                return from.real(AI_MATKEY_UVTRANSFORM(type, n), usual, i);
            };
            const float mode = from.real(AI_MATKEY_MAPPINGMODE_U(type, n), 0);
            TextureMap map{.role = role,
                           .texture = texture_for(from.text(AI_MATKEY_TEXTURE(type, n))),
                           .uv_set = static_cast<Index>(
                               std::clamp(from.real(AI_MATKEY_UVWSRC(type, n), 0), 0.0f, 7.0f)),
                           .scale = {placement(2, 1), placement(3, 1)},
                           .offset = {placement(0, 0), 1 - placement(3, 1) - placement(1, 0)}};
            for (std::size_t wrap = 0; wrap < wrap_modes.size(); ++wrap)
                if (mode == static_cast<float>(wrap_modes[wrap]))
                    map.wrap = static_cast<TextureMap::Wrap>(wrap);
            material.maps.push_back(map);
        }
    }

    Index texture_for(const std::string& name) {
        const auto [entry, is_new] = textures_.try_emplace(name, count_of(scene_.textures));
        if (!is_new) return entry->second;
        Texture& texture = scene_.textures.emplace_back(Texture{.name = name});
        if (const aiTexture* embedded = source_.GetEmbeddedTexture(name.c_str())) {
            texture.embedded = image_file_of(*embedded);
            texture.name = base_name(to_text(embedded->mFilename));
            if (texture.name.empty()) texture.name = fmt::format("image{}", entry->second);
        }
        return entry->second;
    }

    Scene& scene_;
    const aiScene& source_;
    std::map<std::string, Index> textures_;
};

class PropertyWriter {
public:
    explicit PropertyWriter(Arena& arena) : arena_(arena) {}

    /// An int, or any aggregate of floats.
    template <class T>
    void add(const char* key, unsigned type, unsigned number, const T& value) {
        add_bytes(key, type, number, std::is_integral_v<T> ? aiPTI_Integer : aiPTI_Float, &value,
                  sizeof(T));
    }

    void add(const char* key, unsigned type, unsigned number, const std::string& value) {
        const aiString text = from_text(value);
        add_bytes(key, type, number, aiPTI_String, &text, sizeof(text.length) + text.length + 1);
    }

    aiMaterial* finish() {
        auto* material = arena_.zeroed<aiMaterial>();
        arena_.fill(material->mProperties, material->mNumProperties, all_, std::identity());
        material->mNumAllocated = material->mNumProperties;
        return material;
    }

private:
    void add_bytes(const char* key, unsigned type, unsigned number, aiPropertyTypeInfo kind,
                   const void* data, std::size_t size) {
        aiMaterialProperty& property = *all_.emplace_back(arena_.zeroed<aiMaterialProperty>());
        property.mKey = from_text(key);
        property.mSemantic = type;
        property.mIndex = number;
        property.mType = kind;
        property.mDataLength = static_cast<unsigned>(size);
        property.mData = static_cast<char*>(std::memcpy(arena_.zeroed<char>(size), data, size));
    }

    Arena& arena_;
    std::vector<aiMaterialProperty*> all_;
};

}  // namespace

void add_materials(Scene& scene, const aiScene& source) {
    MaterialReader reader(scene, source);
    for (const aiMaterial* material : items_of(source.mMaterials, source.mNumMaterials))
        scene.materials.push_back(reader.read(Properties(*material)));
}

aiMaterial* from_material(const Material& material, std::span<const std::string> texture_names,
                          Arena& arena) {
    PropertyWriter to(arena);
    to.add(AI_MATKEY_NAME, material.name);
    to.add(AI_MATKEY_SHADING_MODEL, static_cast<int>(aiShadingMode_Phong));
    to.add(AI_MATKEY_COLOR_DIFFUSE, material.diffuse);
    to.add(AI_MATKEY_OPACITY, material.diffuse.a);
    to.add(AI_MATKEY_COLOR_AMBIENT, Vec4(material.ambient, 1));
    to.add(AI_MATKEY_COLOR_SPECULAR, Vec4(material.specular, 1));
    to.add(AI_MATKEY_COLOR_EMISSIVE, Vec4(material.emissive, 1));
    to.add(AI_MATKEY_SHININESS, material.shininess);
    to.add(AI_MATKEY_TWOSIDED, material.two_sided ? 1 : 0);
    for (const TextureMap& map : material.maps) {
        const auto role = static_cast<std::size_t>(map.role);
        if (role >= texture_types.size() || material.map(map.role) != &map) continue;
        const aiTextureType type = texture_types[role];
        to.add(AI_MATKEY_TEXTURE(type, 0), texture_names[map.texture]);
        to.add(AI_MATKEY_UVWSRC(type, 0), map.uv_set);
    }
    return to.finish();
}

}  // namespace rigmill::assimp
