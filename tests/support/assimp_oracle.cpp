#include "tests/support/assimp_oracle.h"

#include <algorithm>
#include <map>
#include <stdexcept>

#include "lib/anim/deform.h"
#include "lib/mesh/nearest.h"
#include "lib/mesh/triangulate.h"

#ifdef RIGMILL_WITH_ASSIMP
#include <assimp/Importer.hpp>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#endif

namespace rigmill::test {

Triangles triangles_of(const Scene& scene) {
    const Pose rest = rest_pose(scene);
    Triangles triangles;
    for (const MeshInstance instance : mesh_instances(scene)) {
        Mesh mesh = posed_mesh(scene, instance, rest);
        triangulate(mesh);
        const auto at = [&](std::size_t corner) { return mesh.positions[mesh.corners[corner]]; };
        for (std::size_t i = 0; i < mesh.corners.size(); i += 3)
            triangles.push_back({at(i), at(i + 1), at(i + 2)});
    }
    return triangles;
}

double area_of(const Triangles& triangles) {
    double area = 0;
    for (const auto& [a, b, c] : triangles) area += glm::length(glm::cross(b - a, c - a)) / 2;
    return area;
}

double signed_volume_of(const Triangles& triangles) {
    Box bounds;
    for (const Vec3& corner : corners_of(triangles)) bounds.add(corner);
    double volume = 0;
    for (const auto& [a, b, c] : triangles)
        volume += glm::dot(a - bounds.centre(), glm::cross(b - a, c - a)) / 6;
    return volume;
}

std::vector<Vec3> corners_of(const Triangles& triangles) {
    std::vector<Vec3> corners;
    for (const auto& triangle : triangles)
        corners.insert(corners.end(), triangle.begin(), triangle.end());
    return corners;
}

float set_gap(const std::vector<Vec3>& a, const std::vector<Vec3>& b) {
    return std::max(NearestPoints(a).furthest_of(b).distance,
                    NearestPoints(b).furthest_of(a).distance);
}

#ifdef RIGMILL_WITH_ASSIMP

namespace {

double assimp_rate(const aiAnimation& animation) {
    // What D3DX assumes of an .X file without a rate, which Assimp leaves at 0.
    return animation.mTicksPerSecond > 0 ? animation.mTicksPerSecond : 4800;
}

template <class AssimpKey>
auto assimp_sample(const AssimpKey* keys, unsigned count, double tick) {
    const AssimpKey* after =
        std::find_if(keys, keys + count, [&](const AssimpKey& key) { return key.mTime > tick; });
    if (after == keys || after == keys + count) return (after == keys ? keys : after - 1)->mValue;
    const AssimpKey& before = after[-1];
    auto value = before.mValue;
    Assimp::Interpolator<decltype(value)>()(
        value, before.mValue, after->mValue,
        static_cast<float>((tick - before.mTime) / (after->mTime - before.mTime)));
    return value;
}

aiMatrix4x4 assimp_local(const aiNode& node, const aiAnimation* animation, double tick) {
    for (unsigned i = 0; animation != nullptr && i < animation->mNumChannels; ++i) {
        const aiNodeAnim& keys = *animation->mChannels[i];
        if (keys.mNodeName != node.mName) continue;
        aiVector3D scale;
        aiQuaternion rotation;
        aiVector3D position;
        node.mTransformation.Decompose(scale, rotation, position);
        if (keys.mNumScalingKeys > 0)
            scale = assimp_sample(keys.mScalingKeys, keys.mNumScalingKeys, tick);
        if (keys.mNumRotationKeys > 0)
            rotation = assimp_sample(keys.mRotationKeys, keys.mNumRotationKeys, tick);
        if (keys.mNumPositionKeys > 0)
            position = assimp_sample(keys.mPositionKeys, keys.mNumPositionKeys, tick);
        // This constructor would apply a scale after the rotation, not before it.
        const aiMatrix4x4 unscaled(aiVector3D(1), rotation.Normalize(), position);
        aiMatrix4x4 scaling;
        return unscaled * aiMatrix4x4::Scaling(scale, scaling);
    }
    return node.mTransformation;
}

using AssimpPose = std::map<const aiNode*, aiMatrix4x4>;

void add_assimp_triangles(Triangles& triangles, const aiScene& scene, const aiMesh& mesh,
                          const aiMatrix4x4& placement, const AssimpPose& pose, bool as_wound) {
    std::vector<aiVector3D> sums(mesh.mNumVertices);
    std::vector<float> weights(mesh.mNumVertices);
    float mirrored_weight = 0;
    for (const aiBone* bone : std::span(mesh.mBones, mesh.mNumBones)) {
        const aiNode* node = scene.mRootNode->FindNode(bone->mName);
        if (node == nullptr) continue;
        const aiMatrix4x4 skinning = pose.at(node) * bone->mOffsetMatrix;
        for (const aiVertexWeight& pull : std::span(bone->mWeights, bone->mNumWeights)) {
            sums[pull.mVertexId] += pull.mWeight * (skinning * mesh.mVertices[pull.mVertexId]);
            weights[pull.mVertexId] += pull.mWeight;
            mirrored_weight += skinning.Determinant() < 0 ? pull.mWeight : -pull.mWeight;
        }
    }
    const auto at = [&](unsigned i) {
        const aiVector3D p = weights[i] > 0 ? sums[i] / weights[i] : placement * mesh.mVertices[i];
        return Vec3(p.x, p.y, p.z);
    };
    const bool mirrored =
        !as_wound && (mirrored_weight != 0 ? mirrored_weight > 0 : placement.Determinant() < 0);
    for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces))
        if (face.mNumIndices == 3)
            triangles.push_back({at(face.mIndices[0]), at(face.mIndices[mirrored ? 2 : 1]),
                                 at(face.mIndices[mirrored ? 1 : 2])});
}

Triangles assimp_triangles(const aiScene& scene, const aiAnimation* animation, double tick,
                           bool as_wound = false) {
    AssimpPose pose{{nullptr, {}}};
    std::vector<const aiNode*> nodes{scene.mRootNode};
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        const aiNode& node = *nodes[i];
        pose[&node] =
            pose.at(i == 0 ? nullptr : node.mParent) * assimp_local(node, animation, tick);
        nodes.insert(nodes.end(), node.mChildren, node.mChildren + node.mNumChildren);
    }
    Triangles triangles;
    for (const aiNode* node : nodes)
        for (const unsigned mesh : std::span(node->mMeshes, node->mNumMeshes))
            add_assimp_triangles(triangles, scene, *scene.mMeshes[mesh], pose.at(node), pose,
                                 as_wound);
    return triangles;
}

}  // namespace

struct AssimpModel::Import {
    Assimp::Importer importer;

    const aiScene& scene() const { return *importer.GetScene(); }
    const aiAnimation& animation(Index clip) const {
        if (clip >= scene().mNumAnimations) throw std::out_of_range("Assimp has no such clip");
        return *scene().mAnimations[clip];
    }
};

AssimpModel::AssimpModel(const Path& path) : import_(std::make_unique<Import>()) {
    import_->importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
    if (import_->importer.ReadFile(path_to_utf8(path), aiProcess_Triangulate) == nullptr)
        throw std::runtime_error(std::string("Assimp: ") + import_->importer.GetErrorString());
}

std::size_t AssimpModel::clip_count() const {
    return import_->scene().mNumAnimations;
}

std::string AssimpModel::clip_name(Index clip) const {
    return import_->animation(clip).mName.C_Str();
}

double AssimpModel::clip_seconds(Index clip) const {
    return import_->animation(clip).mDuration / assimp_rate(import_->animation(clip));
}

Triangles AssimpModel::triangles_at_rest() const {
    return assimp_triangles(import_->scene(), nullptr, 0);
}

Triangles AssimpModel::triangles_at_rest_as_wound() const {
    return assimp_triangles(import_->scene(), nullptr, 0, true);
}

Triangles AssimpModel::triangles_at(Index clip, double seconds) const {
    const aiAnimation& animation = import_->animation(clip);
    return assimp_triangles(import_->scene(), &animation, seconds * assimp_rate(animation));
}

#else

// The tests that use it are skipped, but must still link.
struct AssimpModel::Import {};
AssimpModel::AssimpModel(const Path& /*path*/) {
    throw std::logic_error("built without Assimp");
}
std::size_t AssimpModel::clip_count() const {
    return 0;
}
std::string AssimpModel::clip_name(Index /*clip*/) const {
    return {};
}
double AssimpModel::clip_seconds(Index /*clip*/) const {
    return 0;
}
Triangles AssimpModel::triangles_at_rest() const {
    return {};
}
Triangles AssimpModel::triangles_at_rest_as_wound() const {
    return {};
}
Triangles AssimpModel::triangles_at(Index /*clip*/, double /*seconds*/) const {
    return {};
}

#endif

AssimpModel::~AssimpModel() = default;

}  // namespace rigmill::test
