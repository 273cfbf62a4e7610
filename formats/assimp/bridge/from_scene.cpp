#include <algorithm>

#include "formats/assimp/bridge/convert.h"
#include "lib/scene/hierarchy.h"

namespace rigmill::assimp {
namespace {

class SceneBuilder {
public:
    SceneBuilder(const Scene& scene, Arena& arena) : scene_(scene), arena_(arena) {}

    const aiScene* build(std::span<const std::string> texture_names) {
        aiScene& to = *arena_.zeroed<aiScene>();
        to.mFlags = AI_SCENE_FLAGS_NON_VERBOSE_FORMAT;
        to.mRootNode = nodes();
        arena_.fill(to.mMeshes, to.mNumMeshes, scene_.meshes,
                    [&](const Mesh& m) { return mesh(m); });
        arena_.fill(to.mMaterials, to.mNumMaterials, scene_.materials,
                    [&](const Material& m) { return from_material(m, texture_names, arena_); });
        arena_.fill(to.mAnimations, to.mNumAnimations, scene_.clips,
                    [&](const Clip& c) { return animation(c); });
        arena_.fill(to.mCameras, to.mNumCameras, scene_.cameras,
                    [&](const Camera& c) { return camera(c); });
        arena_.fill(to.mLights, to.mNumLights, scene_.lights,
                    [&](const Light& l) { return light(l); });
        return &to;
    }

private:
    aiString name_of(Index node) const { return from_text(scene_.nodes[node].name); }

    template <class T, class Values, class Convert>
    T* array(const Values& values, Convert convert) {
        T* result = nullptr;
        unsigned count = 0;
        arena_.fill(result, count, values, convert);
        return result;
    }

    aiNode* nodes() {
        auto* all = arena_.zeroed<aiNode>(scene_.nodes.size());
        const std::vector<std::vector<Index>> children = children_of_nodes(scene_);
        for (Index i = 0; i < count_of(scene_.nodes); ++i) {
            const Node& node = scene_.nodes[i];
            aiNode& to = all[i];
            to.mName = name_of(i);
            to.mTransformation = from_mat4(to_matrix(node.rest));
            to.mParent = node.parent == no_index ? nullptr : &all[node.parent];
            arena_.fill(to.mChildren, to.mNumChildren, children[i],
                        [&](Index child) { return &all[child]; });
            arena_.fill(to.mMeshes, to.mNumMeshes, node.meshes, std::identity());
        }
        return all;
    }

    aiMesh* mesh(const Mesh& mesh) {
        aiMesh& to = *arena_.zeroed<aiMesh>();
        to.mName = from_text(mesh.name);
        to.mMaterialIndex = mesh.material_of(0);
        arena_.fill(to.mVertices, to.mNumVertices, mesh.positions, from_vector);
        to.mNormals = array<aiVector3D>(mesh.normals.values, from_vector);
        to.mColors[0] = array<aiColor4D>(
            mesh.colours.values, [](const Vec4& c) { return aiColor4D(c.r, c.g, c.b, c.a); });
        for (std::size_t set = 0; set < std::min(mesh.uv_sets.size(), std::size(to.mTextureCoords));
             ++set) {
            to.mNumUVComponents[set] = 2;
            to.mTextureCoords[set] =
                array<aiVector3D>(mesh.uv_sets[set].values,
                                  [](const Vec2& uv) { return aiVector3D(uv.x, 1 - uv.y, 0); });
        }

        to.mNumFaces = count_of(mesh.face_sizes);
        to.mFaces = arena_.zeroed<aiFace>(to.mNumFaces);
        auto* corners = array<unsigned>(mesh.corners, std::identity());
        for_each_face(mesh, [&](Index face, Index first, Index size) {
            to.mFaces[face].mIndices = corners + first;
            to.mFaces[face].mNumIndices = size;
            to.mPrimitiveTypes |= 1u
                                  << (std::min(size, 4u) - 1);  // Point, line, triangle, polygon.
        });
        arena_.fill(to.mBones, to.mNumBones, mesh.bones, [&](const Bone& b) { return bone(b); });
        arena_.fill(to.mAnimMeshes, to.mNumAnimMeshes, mesh.targets,
                    [&](const MorphTarget& t) { return shape(t, mesh); });
        return &to;
    }

    aiBone* bone(const Bone& bone) {
        aiBone& to = *arena_.zeroed<aiBone>();
        to.mName = name_of(bone.node);
        to.mOffsetMatrix = from_mat4(bone.inverse_bind);
        auto weight = bone.weights.begin();
        arena_.fill(to.mWeights, to.mNumWeights, bone.vertices,
                    [&](Index vertex) { return aiVertexWeight(vertex, *weight++); });
        return &to;
    }

    aiAnimMesh* shape(const MorphTarget& target, const Mesh& mesh) {
        aiAnimMesh& to = *arena_.zeroed<aiAnimMesh>();
        to.mName = from_text(target.name);
        arena_.fill(to.mVertices, to.mNumVertices, target.positions, from_vector);
        to.mNormals = array<aiVector3D>(
            target.normals.empty() ? mesh.normals.values : target.normals, from_vector);
        return &to;
    }

    // In seconds, which is what some exporters take key times for, whatever the rate says.
    aiAnimation* animation(const Clip& clip) {
        aiAnimation& to = *arena_.zeroed<aiAnimation>();
        to.mName = from_text(clip.name);
        to.mTicksPerSecond = 1;
        to.mDuration = seconds_of(clip);
        arena_.fill(to.mChannels, to.mNumChannels, clip.tracks,
                    [&](const Track& track) { return channel(track, clip.ticks_per_second); });
        return &to;
    }

    aiNodeAnim* channel(const Track& track, double ticks_per_second) {
        const auto vector_key = [&](const Key<Vec3>& key) {
            return aiVectorKey(key.tick / ticks_per_second, from_vector(key.value));
        };
        aiNodeAnim& to = *arena_.zeroed<aiNodeAnim>();
        to.mNodeName = name_of(track.node);
        arena_.fill(to.mScalingKeys, to.mNumScalingKeys, track.scale, vector_key);
        arena_.fill(to.mPositionKeys, to.mNumPositionKeys, track.translation, vector_key);
        arena_.fill(
            to.mRotationKeys, to.mNumRotationKeys, track.rotation, [&](const Key<Quat>& key) {
                const Quat& q = key.value;
                return aiQuatKey(key.tick / ticks_per_second, aiQuaternion(q.w, q.x, q.y, q.z));
            });
        return &to;
    }

    aiCamera* camera(const Camera& camera) {
        aiCamera& to = *arena_.zeroed<aiCamera>();
        to.mName = name_of(camera.node);
        to.mUp = {0, 1, 0};
        to.mLookAt = {0, 0, -1};
        to.mAspect = 1;
        to.mHorizontalFOV = camera.field_of_view;
        to.mClipPlaneNear = camera.near_clip;
        to.mClipPlaneFar = camera.far_clip;
        return &to;
    }

    aiLight* light(const Light& light) {
        constexpr std::array types{aiLightSource_POINT, aiLightSource_SPOT,
                                   aiLightSource_DIRECTIONAL, aiLightSource_AMBIENT};
        const Vec3 colour = light.colour * light.intensity;
        aiLight& to = *arena_.zeroed<aiLight>();
        to.mName = name_of(light.node);
        to.mType = types[static_cast<int>(light.kind)];
        to.mDirection = {0, 0, -1};
        to.mUp = {0, 1, 0};
        to.mAttenuationConstant = 1;
        (light.kind == Light::Kind::ambient ? to.mColorAmbient : to.mColorDiffuse) = {
            colour.r, colour.g, colour.b};
        to.mColorSpecular = to.mColorDiffuse;
        to.mAngleInnerCone = 2 * light.inner_cone;
        to.mAngleOuterCone = 2 * light.outer_cone;
        return &to;
    }

    const Scene& scene_;
    Arena& arena_;
};

}  // namespace

const aiScene* from_scene(const Scene& scene, std::span<const std::string> texture_names,
                          Arena& arena) {
    return SceneBuilder(scene, arena).build(texture_names);
}

}  // namespace rigmill::assimp
