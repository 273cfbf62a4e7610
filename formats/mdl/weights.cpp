#include "formats/mdl/weights.h"

#include <algorithm>
#include <map>

#include <fmt/core.h>
#include <glm/matrix.hpp>

namespace rigmill::mdl {
namespace {

/// Each bone's share, which add up to 1. A vertex without weights follows its `own_bone`.
std::map<Index, float> shares_of(const VertexWeights& blend, std::uint8_t own_bone) {
    std::map<Index, float> shares;
    float total = 0;
    for (std::size_t i = 0; i < blend.bones.size(); ++i) {
        if (blend.bones[i] == VertexWeights::no_bone || blend.weights[i] == 0) continue;
        shares[blend.bones[i]] += blend.weights[i];
        total += blend.weights[i];
    }
    for (auto& share : shares) share.second /= total;
    if (shares.empty()) shares[own_bone] = 1;
    return shares;
}

}  // namespace

std::vector<Mat4> read_inverse_binds(const StudioFile& file, Source& source) {
    const Header& header = file.header;
    const bool has_weights = (header.flags & Header::has_weights) != 0;
    if ((header.flags & Header::has_bone_poses) == 0) {
        if (!has_weights) return {};
        throw Error("bad-header", {},
                    "this Xash3D model has bone weights, but not the bind pose that they need");
    }
    const std::int64_t after_bones =
        header.bones.offset + std::int64_t{header.bones.count} * std::int64_t{sizeof(BoneRecord)};
    const auto poses = file.bytes.at(after_bones, "Xash3D's bone poses")
                           .read_array<BonePose>(header.bones.count, "Xash3D's bone poses");
    if (std::ranges::any_of(poses, [](const BonePose& pose) { return pose.procedure != 0; }))
        source.unmodelled.emplace_back("Xash3D's procedural bones");
    if (!has_weights) return {};

    std::vector<Mat4> inverse_binds;
    inverse_binds.reserve(poses.size());
    for (const BonePose& pose : poses) {
        const std::array<Vec4, 3>& rows = pose.model_to_bone;
        inverse_binds.push_back(transpose(Mat4(rows[0], rows[1], rows[2], Vec4(0, 0, 0, 1))));
    }
    return inverse_binds;
}

void read_weights(Mesh& mesh, const BodyModel& model, const StudioFile& file, const Scene& scene,
                  std::span<const Mat4> inverse_binds) {
    const auto blends = file.read<VertexWeights>(
        {model.position_count, model.position_weights_offset}, "Xash3D's weights");
    const auto own_bones = file.read<std::uint8_t>(
        {model.position_count, model.position_bones_offset}, "vertices' bones");
    std::vector<Index> bone_of_node(inverse_binds.size(), no_index);
    for (Index v = 0; v < count_of(blends); ++v) {
        for (const auto& [node, share] : shares_of(blends[v], own_bones[v])) {
            if (node >= inverse_binds.size())
                throw Error("bad-index", at_offset(model.position_weights_offset),
                            fmt::format("a vertex is weighted to bone {}, and there are {}", node,
                                        inverse_binds.size()));
            Index& bone = bone_of_node[node];
            if (bone == no_index)
                bone = append(mesh.bones, {scene.nodes[node].name, node, inverse_binds[node]});
            mesh.bones[bone].vertices.push_back(v);
            mesh.bones[bone].weights.push_back(share);
        }
    }
}

}  // namespace rigmill::mdl
