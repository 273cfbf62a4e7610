#include "tests/support/conversions.h"

#include <algorithm>

#include "formats/io.h"
#include "tests/support/assimp_oracle.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

Path model_named_for(std::string_view extension) {
    return "model." + std::string(extension);
}

}  // namespace

bool Converted::says(std::string_view words) const {
    return std::ranges::any_of(diagnostics.all(),
                               [&](const Diagnostic& d) { return contains(d.message, words); });
}

Converted read_as(std::string_view extension, std::string bytes) {
    Converted result{.bytes = std::move(bytes)};
    result.scene = decode_scene(result.bytes, model_named_for(extension), result.diagnostics);
    return result;
}

Converted written_as(std::string_view extension, const Scene& scene) {
    Converted result;
    const Path path = model_named_for(extension);
    result.bytes = encode_scene(scene, path, result.diagnostics).front().bytes;
    result.scene = decode_scene(result.bytes, path, result.diagnostics);
    return result;
}

float pose_gap(const Scene& a, double tick_a, const Scene& b, double tick_b) {
    return set_gap(positions_at(a, 0, tick_a / a.clips.at(0).ticks_per_second),
                   positions_at(b, 0, tick_b / b.clips.at(0).ticks_per_second));
}

Scene rigid_rig(std::uint64_t seed, bool mirrored_bones) {
    Scene scene = random_rig(seed, {.mirrored_bones = mirrored_bones, .scale_keys = false});
    scene.meshes = {{.positions = {{0, 0, 0}, {1, 0, 0}, {0, 2, 0}, {0, 0, 3}},
                     .corners = {0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3},
                     .face_sizes = {3, 3, 3, 3}}};
    for (Node& node : scene.nodes) node.meshes.assign(node.name == "body" ? 0 : 1, 0);
    return scene;
}

Scene with_node_in_front(Scene scene, std::string name) {
    const auto shift = [](Index& node) { node += node == no_index ? 0 : 1; };
    for (Node& node : scene.nodes) shift(node.parent);
    for (Mesh& mesh : scene.meshes)
        for (Bone& bone : mesh.bones) shift(bone.node);
    for (Clip& clip : scene.clips)
        for (Track& track : clip.tracks) shift(track.node);
    for (Camera& camera : scene.cameras) shift(camera.node);
    for (Light& light : scene.lights) shift(light.node);
    scene.nodes.insert(scene.nodes.begin(), {std::move(name)});
    return scene;
}

Scene triangle_strip(Index count) {
    Mesh mesh{.name = "strip", .face_sizes = std::vector<Index>(count, 3)};
    for (Index face = 0; face < count; ++face)
        for (const Index i : {face + face % 2, face + 1 - face % 2, face + 2})
            mesh.corners.push_back(append(mesh.positions, Vec3(i / 2, i % 2, 0)));
    return {.nodes = {{.name = "strip", .meshes = {0}}}, .meshes = {mesh}};
}

}  // namespace rigmill::test
