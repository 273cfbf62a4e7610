#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <span>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "formats/assimp/bridge/euler.h"
#include "formats/assimp/bridge/fbx_records.h"
#include "formats/assimp/bridge/mend.h"
#include "lib/core/bytes.h"
#include "lib/scene/hierarchy.h"

namespace rigmill::assimp {
namespace {

using FbxRecords = std::span<FbxRecord>;

constexpr std::size_t array_header_size = 13;

template <class T>
T take_number(ByteReader& properties) {
    properties.take(1);
    return properties.read<T>();
}

std::string_view take_text(ByteReader& properties) {
    return properties.take(take_number<std::uint32_t>(properties));
}

// Whether it is the entry of that name in an object's table of properties.
bool is_entry(const FbxRecord& record, std::string_view name) {
    ByteReader properties(record.properties);
    return record.name == "P" && take_text(properties) == name;
}

// Overwrites the value that is so many from the end, where all are of that type.
template <class T>
void set_from_end(FbxRecord& record, std::size_t places, T value) {
    const std::size_t offset = record.properties.size() - places * (1 + sizeof(T)) - sizeof(T);
    std::memcpy(&record.properties[offset], &value, sizeof(T));
}

// Assimp does not compress its arrays.
template <class T>
void set_array(FbxRecord& record, std::span<const T> values) {
    if (record.properties.size() == array_header_size + values.size_bytes())
        std::memcpy(&record.properties[array_header_size], values.data(), values.size_bytes());
}

void set_matrix(FbxRecord& record, const Mat4& matrix) {
    std::array<double, 16> numbers{};
    for (int i = 0; i < 16; ++i) numbers[static_cast<std::size_t>(i)] = matrix[i / 4][i % 4];
    set_array<double>(record, numbers);
}

// The records of that name, each with all that it contains.
std::vector<FbxRecords> records_named(FbxRecords records, std::string_view name) {
    std::vector<FbxRecords> found;
    for (std::size_t first = 0; first < records.size(); ++first) {
        if (records[first].name != name) continue;
        std::size_t end = first + 1;
        while (end < records.size() && records[end].depth > records[first].depth) ++end;
        found.push_back(records.subspan(first, end - first));
    }
    return found;
}

struct FbxObject {
    std::int64_t id = 0;
    std::string name;
    std::string_view kind;

    explicit FbxObject(const FbxRecord& record) {
        ByteReader properties(record.properties);
        id = take_number<std::int64_t>(properties);
        const std::string_view name_and_class = take_text(properties);
        name = name_and_class.substr(0, name_and_class.find('\0'));
        kind = take_text(properties);
    }
};

void fix_date(FbxRecord& record) {
    const std::array<std::pair<std::string_view, std::int32_t>, 6> date{
        {{"Year", 2000}, {"Month", 1}, {"Day", 1}, {"Hour", 0}, {"Minute", 0}, {"Second", 0}}};
    for (const auto& [name, value] : date)
        if (record.name == name && record.properties.size() == 1 + sizeof(value))
            set_from_end(record, 0, value);
}

void fix_scale_connection(FbxRecord& record) {
    constexpr std::string_view wrong{"S\x09\0\0\0Lcl Scale", 14};
    constexpr std::string_view right{"S\x0B\0\0\0Lcl Scaling", 16};
    if (record.name == "C" && record.properties.ends_with(wrong))
        record.properties.replace(record.properties.size() - wrong.size(), wrong.size(), right);
}

// Assimp writes a glow only under an old name that readers ignore.
void fix_glow(FbxRecord& record) {
    using namespace std::string_view_literals;
    constexpr auto heading =
        "S\x0D\0\0\0"
        "EmissiveColorS\x05\0\0\0"
        "ColorS\0\0\0\0S\x01\0\0\0"
        "A"sv;
    constexpr std::size_t colour_size = 3 * (1 + sizeof(double));
    if (is_entry(record, "Emissive"))
        record.properties.replace(0, record.properties.size() - colour_size, heading);
}

void fix_clip_lengths(FbxRecords records, const Scene& scene) {
    constexpr double units_per_second = 46'186'158'000;
    const std::vector<FbxRecords> stacks = records_named(records, "AnimationStack");
    for (std::size_t i = 0; i < std::min(stacks.size(), scene.clips.size()); ++i) {
        const double stop =
            std::min(std::ceil(seconds_of(scene.clips[i]) * units_per_second), 9e18);
        for (FbxRecord& record : stacks[i])
            if (is_entry(record, "LocalStop") || is_entry(record, "ReferenceStop"))
                set_from_end(record, 0, static_cast<std::int64_t>(stop));
    }
}

// Each track has nine curves: translation, rotation and scale.
void fix_rotation_curves(FbxRecords records, const Scene& scene) {
    const std::vector<FbxRecords> curves = records_named(records, "KeyValueFloat");
    std::size_t first = 0;
    for (const Clip& clip : scene.clips) {
        for (const Track& track : clip.tracks) {
            if (first + 9 > curves.size()) return;
            std::array<std::vector<float>, 3> axes;
            Vec3 angles(0);
            for (const Key<Quat>& key : track.rotation) {
                angles = euler_degrees(key.value, angles);
                for (std::size_t axis = 0; axis < 3; ++axis)
                    axes[axis].push_back(angles[static_cast<int>(axis)]);
            }
            for (std::size_t axis = 0; axis < 3; ++axis)
                set_array<float>(curves[first + 3 + axis].front(), axes[axis]);
            first += 9;
        }
    }
}

// Assimp's angles are too coarse for the bones of a long limb. It mirrors all three axes or none.
void fix_rest_rotation(FbxRecords model, const Node& node) {
    const Mat4 rest = to_matrix(node.rest);
    const Quat rotation = to_srt(mirrors(rest) ? Mat4(-Mat3(rest)) : rest).rotation;
    const Vec3 angles = euler_degrees(rotation, Vec3(0));
    for (FbxRecord& record : model) {
        if (!is_entry(record, "Lcl Rotation")) continue;
        for (int axis = 0; axis < 3; ++axis)
            set_from_end<double>(record, static_cast<std::size_t>(2 - axis), angles[axis]);
    }
}

// Returns the scene's node for the id of each model.
std::unordered_map<std::int64_t, Index> fix_models(FbxRecords records, const Scene& scene) {
    const NodesByName nodes(scene);
    std::unordered_map<std::int64_t, Index> node_of_model;
    for (const FbxRecords model : records_named(records, "Model")) {
        const FbxObject object(model.front());
        const Index node = nodes.find(object.name);
        if (node == no_index) continue;
        node_of_model[object.id] = node;
        fix_rest_rotation(model, scene.nodes[node]);
    }
    return node_of_model;
}

// For each object that a node is connected to, that node. A cluster has just one.
std::unordered_map<std::int64_t, Index> connected_nodes(
    FbxRecords records, const std::unordered_map<std::int64_t, Index>& node_of_model) {
    std::unordered_map<std::int64_t, Index> nodes;
    for (const FbxRecord& record : records) {
        ByteReader properties(record.properties);
        if (record.name != "C" || take_text(properties) != "OO") continue;
        const auto model = node_of_model.find(take_number<std::int64_t>(properties));
        if (model != node_of_model.end())
            nodes[take_number<std::int64_t>(properties)] = model->second;
    }
    return nodes;
}

// Skins come in the order of their meshes, each followed by a cluster for each of its bones and of
// the nodes above them, which are some other mesh's bones.
void fix_bind_poses(FbxRecords records, const Scene& scene,
                    const std::unordered_map<std::int64_t, Index>& node_of_cluster) {
    const auto is_skinned = [](const Mesh& mesh) { return !mesh.bones.empty(); };
    std::vector<Mat4> any_inverse_bind(scene.nodes.size(), Mat4(1));
    for (const Mesh& mesh : scene.meshes)
        for (const Bone& bone : mesh.bones) any_inverse_bind[bone.node] = bone.inverse_bind;
    auto next_mesh = scene.meshes.begin();
    std::span<const Bone> bones;
    for (const FbxRecords deformer : records_named(records, "Deformer")) {
        const FbxObject object(deformer.front());
        if (object.kind == "Skin") {
            next_mesh = std::find_if(next_mesh, scene.meshes.end(), is_skinned);
            if (next_mesh == scene.meshes.end()) return;
            bones = (next_mesh++)->bones;
        }
        const auto node = node_of_cluster.find(object.id);
        if (node == node_of_cluster.end()) continue;
        const auto bone = std::ranges::find(bones, node->second, &Bone::node);
        const Mat4& inverse_bind =
            bone == bones.end() ? any_inverse_bind[node->second] : bone->inverse_bind;
        for (FbxRecord& record : deformer) {
            if (record.name == "Transform") set_matrix(record, inverse_bind);
            if (record.name == "TransformLink")
                set_matrix(record, inverse_or_identity(inverse_bind));
        }
    }
}

// Assimp also writes a cluster for each node above the bones, and Blender fails on one of no bone.
void remove_idle_clusters(std::vector<FbxRecord>& records, const Scene& scene,
                          const std::unordered_map<std::int64_t, Index>& node_of_cluster) {
    std::vector<bool> is_bone(scene.nodes.size());
    for (const Mesh& mesh : scene.meshes)
        for (const Bone& bone : mesh.bones) is_bone[bone.node] = true;
    std::unordered_set<std::int64_t> idle;
    for (const FbxRecords deformer : records_named(records, "Deformer")) {
        const auto node = node_of_cluster.find(FbxObject(deformer.front()).id);
        if (node == node_of_cluster.end() || is_bone[node->second]) continue;
        idle.insert(node->first);
        for (FbxRecord& record : deformer) record.name = {};
    }
    std::erase_if(records, [&](const FbxRecord& record) {
        if (record.name != "C") return record.name.empty();
        ByteReader properties(record.properties);
        take_text(properties);
        const auto child = take_number<std::int64_t>(properties);
        return idle.contains(child) || idle.contains(take_number<std::int64_t>(properties));
    });
}

}  // namespace

std::string mended_fbx(std::string_view fbx, const Scene& scene) {
    std::optional<std::vector<FbxRecord>> records = read_fbx_records(fbx);
    if (!records) return std::string(fbx);
    for (FbxRecord& record : *records) {
        fix_date(record);
        fix_scale_connection(record);
        fix_glow(record);
    }
    fix_clip_lengths(*records, scene);
    fix_rotation_curves(*records, scene);
    const auto node_of_cluster = connected_nodes(*records, fix_models(*records, scene));
    remove_idle_clusters(*records, scene, node_of_cluster);
    fix_bind_poses(*records, scene, node_of_cluster);
    return with_fbx_records(fbx, *records);
}

}  // namespace rigmill::assimp
