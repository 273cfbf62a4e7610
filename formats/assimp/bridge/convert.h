#pragma once

#include <array>
#include <memory_resource>
#include <span>

#include <assimp/scene.h>

#include "formats/common/format.h"

// Between Assimp's scene and ours. Both are right-handed with counter-clockwise fronts; Assimp's
// matrices are stored by rows, and its v runs upwards.
namespace rigmill::assimp {

Scene to_scene(const aiScene& source, Diagnostics& diagnostics);

/// Without its bones' nodes.
Mesh to_mesh(const aiMesh& source);

/// Adds the materials, and the textures that they use.
void add_materials(Scene& scene, const aiScene& source);

/// Memory for an aiScene. Nothing in it is destroyed, since the destructors are in the library.
class Arena {
public:
    /// Zeroed, as a C program would start them.
    template <class T>
    T* zeroed(std::size_t count = 1) {
        const std::size_t size = count * sizeof(T);  // NOLINT(bugprone-sizeof-expression)
        return count == 0 ? nullptr : static_cast<T*>(std::memset(memory_.allocate(size), 0, size));
    }

    /// Sets one of Assimp's pairs of pointer and count to `convert(item)` for each item.
    template <class T, class Items, class Convert>
    void fill(T*& array, unsigned& count, const Items& items, Convert convert) {
        array = zeroed<T>(items.size());
        count = 0;
        for (const auto& item : items) array[count++] = convert(item);
    }

private:
    std::pmr::monotonic_buffer_resource memory_;
};

/// `scene` has been through `prepared`.
const aiScene* from_scene(const Scene& scene, std::span<const std::string> texture_names,
                          Arena& arena);
aiMaterial* from_material(const Material& material, std::span<const std::string> texture_names,
                          Arena& arena);

/// What an exporter makes of nodes, skins and clips. `none` gets the rest pose in world space.
enum class Rigging { none, plain, fbx, collada };

/// The scene as Assimp's exporters need it: one root, distinct UTF-8 names, meshes of one material
/// with one index for all attributes, and tracks with scale, rotation and translation at each key.
Scene prepared(const Scene& scene, Rigging rigging);

/// In the order of TextureMap::Role.
inline constexpr std::array texture_types{
    aiTextureType_DIFFUSE,    aiTextureType_AMBIENT,  aiTextureType_SPECULAR,
    aiTextureType_SHININESS,  aiTextureType_EMISSIVE, aiTextureType_OPACITY,
    aiTextureType_HEIGHT,     aiTextureType_NORMALS,  aiTextureType_DISPLACEMENT,
    aiTextureType_REFLECTION, aiTextureType_LIGHTMAP};

inline std::string to_text(const aiString& text) {
    return {text.data, std::min<std::size_t>(text.length, sizeof(text.data))};
}
inline aiString from_text(const std::string& text) {
    return aiString(text.substr(0, sizeof(aiString::data) - 1));
}

inline Vec3 to_vector(const aiVector3D& v) {
    return {v.x, v.y, v.z};
}
inline aiVector3D from_vector(const Vec3& v) {
    return {v.x, v.y, v.z};
}

inline Mat4 to_mat4(const aiMatrix4x4& m) {
    return {m.a1, m.b1, m.c1, m.d1, m.a2, m.b2, m.c2, m.d2,
            m.a3, m.b3, m.c3, m.d3, m.a4, m.b4, m.c4, m.d4};
}
inline aiMatrix4x4 from_mat4(const Mat4& m) {
    return {m[0].x, m[1].x, m[2].x, m[3].x, m[0].y, m[1].y, m[2].y, m[3].y,
            m[0].z, m[1].z, m[2].z, m[3].z, m[0].w, m[1].w, m[2].w, m[3].w};
}

/// One of Assimp's pairs of pointer and count.
template <class T>
std::span<const T> items_of(const T* array, std::size_t count) {
    return {array, array ? count : 0};
}

}  // namespace rigmill::assimp
