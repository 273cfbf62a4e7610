#include <algorithm>
#include <map>
#include <set>

#include <glm/geometric.hpp>

#include "formats/assimp/bridge/convert.h"
#include "lib/scene/axes.h"
#include "lib/scene/hierarchy.h"

namespace rigmill::assimp {
namespace {

void add_nodes(Scene& scene, const aiScene& source) {
    std::vector<std::pair<const aiNode*, Index>> open;
    if (source.mRootNode) open.emplace_back(source.mRootNode, no_index);
    while (!open.empty()) {
        const auto [node, parent] = open.back();
        open.pop_back();
        const std::span<const unsigned> meshes = items_of(node->mMeshes, node->mNumMeshes);
        const Index index = append(scene.nodes, {to_text(node->mName),
                                                 parent,
                                                 to_mat4(node->mTransformation),
                                                 {meshes.begin(), meshes.end()}});
        const auto children = items_of(node->mChildren, node->mNumChildren);
        for (std::size_t i = children.size(); i-- > 0;) open.emplace_back(children[i], index);
    }
}

// Assimp's cameras and lights have a place and an aim within their node; ours have a node for that.
Index aimed_node(Scene& scene, Index node, const aiVector3D& position, const aiVector3D& aim,
                 const aiVector3D& up) {
    const Vec3 back = unit_or(-to_vector(aim), {0, 0, 1});
    const Vec3 any_side = unit_or(cross(Vec3(0, 1, 0), back), {1, 0, 0});
    const Vec3 right = unit_or(cross(to_vector(up), back), any_side);
    Mat4 placement(Mat3(right, cross(back, right), back));
    placement[3] = Vec4(to_vector(position), 1);
    if (node != no_index && placement == Mat4(1)) return node;
    return append(scene.nodes, {.parent = node, .rest = placement});
}

Camera to_camera(const aiCamera& camera, Index node) {
    const float aspect = camera.mAspect > 0 ? camera.mAspect : 1;
    return {to_text(camera.mName), node,
            2 * std::atan(std::tan(camera.mHorizontalFOV / 2) / aspect), camera.mClipPlaneNear,
            camera.mClipPlaneFar};
}

Light to_light(const aiLight& source, Index node) {
    Light light{.name = to_text(source.mName), .node = node};
    if (source.mType == aiLightSource_DIRECTIONAL) light.kind = Light::Kind::directional;
    if (source.mType == aiLightSource_AMBIENT) light.kind = Light::Kind::ambient;
    if (source.mType == aiLightSource_SPOT) {
        light.kind = Light::Kind::spot;
        light.inner_cone = source.mAngleInnerCone / 2;
        light.outer_cone = source.mAngleOuterCone / 2;
    }
    const aiColor3D& c =
        light.kind == Light::Kind::ambient ? source.mColorAmbient : source.mColorDiffuse;
    light.intensity = std::max({1.0f, c.r, c.g, c.b});
    light.colour = Vec3(c.r, c.g, c.b) / light.intensity;
    return light;
}

Track to_track(const aiNodeAnim& keys, Index node) {
    Track track{to_text(keys.mNodeName), node};
    for (const aiVectorKey& key : items_of(keys.mScalingKeys, keys.mNumScalingKeys))
        track.scale.push_back({key.mTime, to_vector(key.mValue)});
    for (const aiQuatKey& key : items_of(keys.mRotationKeys, keys.mNumRotationKeys))
        track.rotation.push_back(
            {key.mTime, Quat(key.mValue.w, key.mValue.x, key.mValue.y, key.mValue.z)});
    for (const aiVectorKey& key : items_of(keys.mPositionKeys, keys.mNumPositionKeys))
        track.translation.push_back({key.mTime, to_vector(key.mValue)});
    return track;
}

MorphTrack to_morph_track(const aiMeshMorphAnim& keys, Index mesh, std::size_t target_count) {
    MorphTrack track{mesh};
    for (const aiMeshMorphKey& key : items_of(keys.mKeys, keys.mNumKeys)) {
        std::map<Index, float> sorted;
        for (unsigned i = 0; i < key.mNumValuesAndWeights; ++i)
            if (key.mValues[i] < target_count && key.mWeights[i] != 0)
                sorted[key.mValues[i]] = static_cast<float>(key.mWeights[i]);
        MorphWeights& weights = track.weights.emplace_back(Key<MorphWeights>{key.mTime}).value;
        for (const auto& [target, weight] : sorted) weights.push_back({target, weight});
    }
    return track;
}

// A morph channel is named for its node, in FBX with "*" and a number after that.
void add_morph_tracks(Clip& clip, const aiAnimation& animation, const Scene& scene,
                      const NodesByName& nodes) {
    std::set<Index> morphed;
    for (const aiMeshMorphAnim* keys :
         items_of(animation.mMorphMeshChannels, animation.mNumMorphMeshChannels)) {
        const std::string name = to_text(keys->mName);
        Index node = nodes.find(name);
        if (node == no_index) node = nodes.find(name.substr(0, name.rfind('*')));
        if (node == no_index) continue;
        for (const Index mesh : scene.nodes[node].meshes) {
            const std::size_t target_count =
                mesh < scene.meshes.size() ? scene.meshes[mesh].targets.size() : 0;
            if (target_count > 0 && morphed.insert(mesh).second)
                clip.morph_tracks.push_back(to_morph_track(*keys, mesh, target_count));
        }
    }
}

// Keys may lie before time 0, as in an FBX take that starts at a negative frame.
void start_at_zero_or_later(Clip& clip) {
    double first = 0;
    for_each_channel(clip, [&](auto& keys) {
        std::erase_if(keys, [](const auto& key) { return !std::isfinite(key.tick); });
        for (const auto& key : keys) first = std::min(first, key.tick);
    });
    for_each_channel(clip, [&](auto& keys) {
        for (auto& key : keys) key.tick -= first;
    });
}

Clip to_clip(const aiAnimation& animation, const Scene& scene, const NodesByName& nodes) {
    constexpr double assumed_rate = 25;  // As Assimp's own viewer has it.
    const bool has_rate = animation.mTicksPerSecond > 0;
    Clip clip{.name = to_text(animation.mName),
              .ticks_per_second = has_rate ? animation.mTicksPerSecond : assumed_rate,
              .rate_is_assumed = !has_rate};
    std::set<std::string> moved;
    for (const aiNodeAnim* keys : items_of(animation.mChannels, animation.mNumChannels))
        if (const std::string name = to_text(keys->mNodeName); moved.insert(name).second)
            clip.tracks.push_back(to_track(*keys, nodes.find(name)));
    add_morph_tracks(clip, animation, scene, nodes);
    start_at_zero_or_later(clip);
    for (Track& track : clip.tracks) sort_keys(track);
    for (MorphTrack& track : clip.morph_tracks) sort_keys(track);
    return clip;
}

// FBX names its up axis. Newer versions of Assimp turn the root for it, and older ones do not.
bool is_left_z_up(const aiScene& source) {
    std::int32_t up_axis = 0;
    return source.mMetaData && source.mMetaData->Get("UpAxis", up_axis) && up_axis == 2 &&
           source.mRootNode && Mat3(to_mat4(source.mRootNode->mTransformation)) == Mat3(1);
}

}  // namespace

Scene to_scene(const aiScene& source, Diagnostics& diagnostics) {
    Scene scene;
    add_nodes(scene, source);
    add_materials(scene, source);
    const NodesByName nodes(scene);
    for (const aiMesh* mesh : items_of(source.mMeshes, source.mNumMeshes)) {
        for (Bone& bone : scene.meshes.emplace_back(to_mesh(*mesh)).bones)
            bone.node = nodes.find(bone.name);
    }
    for (const aiAnimation* animation : items_of(source.mAnimations, source.mNumAnimations)) {
        scene.clips.push_back(to_clip(*animation, scene, nodes));
        if (animation->mNumMeshChannels > 0)
            diagnostics.warn("dropped", {}, "dropped Assimp's vertex animation channels");
    }
    for (const aiCamera* camera : items_of(source.mCameras, source.mNumCameras)) {
        const Index node = aimed_node(scene, nodes.find(to_text(camera->mName)), camera->mPosition,
                                      camera->mLookAt, camera->mUp);
        scene.cameras.push_back(to_camera(*camera, node));
    }
    for (const aiLight* light : items_of(source.mLights, source.mNumLights)) {
        const Index node = aimed_node(scene, nodes.find(to_text(light->mName)), light->mPosition,
                                      light->mDirection, light->mUp);
        scene.lights.push_back(to_light(*light, node));
    }
    if (is_left_z_up(source)) change_axes(scene, z_up_to_y_up);
    return scene;
}

}  // namespace rigmill::assimp
