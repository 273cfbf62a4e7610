#include "formats/gltf/layout.h"

#include <algorithm>
#include <optional>
#include <unordered_set>

#include <fmt/core.h>

#include "formats/gltf/shear.h"
#include "lib/anim/deform.h"
#include "lib/anim/sample.h"
#include "lib/core/names.h"
#include "lib/scene/decompose.h"
#include "lib/scene/hierarchy.h"

namespace rigmill::gltf {
namespace {

constexpr std::size_t most_joints = 65536;

bool has_loose_positions(const Mesh& mesh) {
    std::vector<char> is_pulled(mesh.positions.size());
    for (const Bone& bone : mesh.bones) {
        if (bone.node == no_index) continue;
        for (std::size_t i = 0; i < bone.vertices.size(); ++i)
            if (bone.weights[i] > 0) is_pulled[bone.vertices[i]] = 1;
    }
    return std::ranges::find(is_pulled, 0) != is_pulled.end();
}

// glTF demands exactly (0, 0, 0, 1) as the last row. Files have rounding noise there.
Mat4 made_affine(Mat4 m) {
    for (int column = 0; column < 4; ++column) m[column].w = column == 3 ? 1 : 0;
    return m;
}

class Arranger {
public:
    explicit Arranger(const WriteJob& job) : job_(job), scene_(job.scene) {}

    Layout run() {
        copy_nodes();
        settle_animated_nodes();
        keep_static_shear();
        place_meshes();
        place_cameras_and_lights();
        join_skeletons();
        return std::move(layout_);
    }

private:
    // Importers find joints by name, so an added node must not take one.
    Index add_node(const std::string& name, Index parent, const Srt& rest = {}) {
        if (!names_) {
            names_.emplace();
            for (const Layout::Node& node : layout_.nodes) names_->claim(node.name);
        }
        return append(layout_.nodes, {names_->claim(name.empty() ? "node" : name), parent, rest});
    }

    // `node` if its slot is free, and otherwise a new child.
    Index node_with_room(Index node, Index Layout::Node::*slot, const std::string& name) {
        return layout_.nodes[node].*slot == no_index ? node : add_node(name, node);
    }

    void copy_nodes() {
        for (const Node& node : scene_.nodes)
            layout_.nodes.push_back({.name = node.name,
                                     .parent = node.parent,
                                     .rest = to_srt(node.rest),
                                     .origin = node.origin});
    }

    void settle_animated_nodes() {
        layout_.is_animated.resize(scene_.nodes.size());
        for (const Clip& clip : scene_.clips) {
            for (const Track& track : clip.tracks) {
                if (track.node == no_index) {
                    if (layout_.stand_ins.try_emplace(track.node_name, count_of(layout_.nodes))
                            .second)
                        layout_.nodes.push_back({track.node_name});
                } else if (!layout_.is_animated[track.node]) {
                    layout_.is_animated[track.node] = true;
                    layout_.nodes[track.node].rest = rest_values(track, rest_of(scene_, track));
                }
            }
        }
        // Even a clip without keys needs a node to hold still.
        if (layout_.nodes.empty() && !scene_.clips.empty()) add_node("root", no_index);
    }

    void keep_static_shear() {
        for (Index i = 0; i < count_of(scene_.nodes); ++i) {
            const Node& node = scene_.nodes[i];
            const Mat4* matrix = std::get_if<Mat4>(&node.rest);
            if (!matrix || layout_.is_animated[i]) continue;
            if (shear_of(made_affine(*matrix)) <= shear_tolerance) continue;
            const auto [outer, inner] = factor_shear(made_affine(*matrix));
            const Index stretcher = add_node(node.name + "_shear", node.parent, outer);
            layout_.nodes[i].parent = stretcher;
            layout_.nodes[i].rest = inner;
        }
    }

    void place_meshes() {
        for (Index i = 0; i < count_of(scene_.meshes); ++i) {
            const Mesh& mesh = scene_.meshes[i];
            layout_.mesh_of_source.push_back(mesh.corners.empty() ? no_index
                                                                  : append(layout_.meshes, {i}));
            if (mesh.corners.empty() && !mesh.positions.empty())
                job_.dropped("meshes without faces", "glTF has no place for them");
        }
        for (const MeshInstance instance : mesh_instances(scene_)) place(instance);
        for (const Layout::Mesh& placed : layout_.meshes) {
            if (placed.holders.empty() && !scene_.meshes[placed.source].bones.empty())
                job_.dropped("the bones of meshes that no node holds", "glTF's skins are on nodes");
        }
    }

    void place(MeshInstance instance) {
        const Index index = layout_.mesh_of_source[instance.mesh];
        if (index == no_index) return;
        const Mesh& mesh = scene_.meshes[instance.mesh];
        const Index skin = add_skin(instance, layout_.meshes[index]);

        // Players disagree on whether a mirrored node turns its skinned mesh inside out. The node
        // does not move the mesh, so one that is not mirrored serves as well.
        const bool must_move = skin != no_index && mirrors(rest().world[instance.node]);
        const Index holder = must_move
                                 ? add_node(mesh.name, no_index)
                                 : node_with_room(instance.node, &Layout::Node::mesh, mesh.name);
        layout_.nodes[holder].mesh = index;
        layout_.nodes[holder].skin = skin;
        layout_.meshes[index].holders.push_back(holder);
    }

    Index add_skin(MeshInstance instance, Layout::Mesh& placed) {
        const Mesh& mesh = scene_.meshes[instance.mesh];
        const auto is_missing = [](const Bone& bone) { return bone.node == no_index; };
        if (std::ranges::any_of(mesh.bones, is_missing))
            job_.dropped("bones that name no node", "a joint of glTF is a node");
        if (std::ranges::all_of(mesh.bones, is_missing)) return no_index;

        // No player reverses faces for mirrored joints, so the mirror moves into the vertices.
        if (placed.holders.empty()) placed.is_mirrored = is_mirrored(scene_, instance, rest());
        Mat4 unmirror(1);
        unmirror[2].z = placed.is_mirrored ? -1 : 1;

        Layout::Skin skin;
        std::unordered_set<Index> taken;
        const auto add_joint = [&](Index node, const Mat4& inverse_bind) {
            skin.inverse_binds.push_back(made_affine(inverse_bind) * unmirror);
            const bool is_free = taken.insert(node).second;
            return append(skin.joints, is_free ? node : add_node(scene_.nodes[node].name, node));
        };
        placed.joint_of_bone.clear();
        for (const Bone& bone : mesh.bones)
            placed.joint_of_bone.push_back(
                is_missing(bone) ? 0 : add_joint(bone.node, bone.inverse_bind));
        if (has_loose_positions(mesh)) placed.loose_joint = add_joint(instance.node, Mat4(1));
        placed.joint_count = count_of(skin.joints);
        if (placed.joint_count > most_joints) {
            throw Error("format-limit", {},
                        fmt::format("a mesh has {} bones, and glTF allows {}", placed.joint_count,
                                    most_joints));
        }
        return append(layout_.skins, std::move(skin));
    }

    void place_cameras_and_lights() {
        for (Index i = 0; i < count_of(scene_.cameras); ++i) {
            const Camera& camera = scene_.cameras[i];
            const Index node = node_with_room(camera.node, &Layout::Node::camera, camera.name);
            layout_.nodes[node].camera = i;
        }
        for (const Light& light : scene_.lights) {
            if (light.kind == Light::Kind::ambient) {
                job_.dropped("ambient lights", "glTF has no place for them");
                continue;
            }
            const Index node = node_with_room(light.node, &Layout::Node::light, light.name);
            layout_.nodes[node].light = append(layout_.lights, &light);
        }
    }

    void join_skeletons() {
        std::vector<Index> roots;
        for (const Layout::Node& node : layout_.nodes) roots.push_back(node.parent);
        for (const Index node : parents_first_order(roots))
            roots[node] = roots[node] == no_index ? node : roots[roots[node]];

        Index common_root = no_index;
        for (const Layout::Skin& skin : layout_.skins) {
            const auto is_apart = [&](Index joint) {
                return roots[joint] != roots[skin.joints[0]];
            };
            if (std::ranges::none_of(skin.joints, is_apart)) continue;
            if (common_root == no_index) common_root = add_node("skeleton", no_index);
            for (const Index joint : skin.joints) layout_.nodes[roots[joint]].parent = common_root;
        }
    }

    const Pose& rest() {
        if (!rest_) rest_ = rest_pose(scene_);
        return *rest_;
    }

    const WriteJob& job_;
    const Scene& scene_;
    Layout layout_;
    std::optional<UniqueNames> names_;
    std::optional<Pose> rest_;
};

}  // namespace

Layout lay_out(const WriteJob& job) {
    return Arranger(job).run();
}

}  // namespace rigmill::gltf
