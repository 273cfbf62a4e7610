#include "formats/gltf/layout.h"

#include <algorithm>
#include <optional>
#include <unordered_set>

#include <fmt/core.h>

#include "formats/gltf/document.h"
#include "formats/gltf/shear.h"
#include "formats/gltf/skeleton.h"
#include "lib/anim/deform.h"
#include "lib/anim/sample.h"
#include "lib/core/names.h"
#include "lib/scene/decompose.h"
#include "lib/scene/hierarchy.h"
#include "lib/scene/node_roles.h"

namespace rigmill::gltf {
namespace {

class Arranger {
public:
    explicit Arranger(const WriteJob& job)
        : job_(job),
          scene_(job.scene),
          keeps_rig_(job.source_document<Document>() != nullptr),
          is_free_to_move_(keeps_rig_ ? std::vector<bool>(scene_.nodes.size())
                                      : mere_skin_holders(scene_)) {}

    Layout run() {
        copy_nodes();
        settle_animated_nodes();
        keep_static_shear();
        place_meshes();
        place_cameras_and_lights();
        join_skeletons();
        if (!keeps_rig_) list_whole_skeletons(layout_);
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
        layout_.is_animated.resize(layout_.nodes.size(), true);
        // Even a clip without keys needs a node to hold still.
        if (layout_.nodes.empty() && !scene_.clips.empty()) add_node("root", no_index);
    }

    void keep_static_shear() {
        for (Index i = 0; i < count_of(scene_.nodes); ++i) {
            const Node& node = scene_.nodes[i];
            const Mat4* matrix = std::get_if<Mat4>(&node.rest);
            if (!matrix || layout_.is_animated[i] || is_free_to_move_[i]) continue;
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
        if (job_.options.compact) choose_grids();
        for (const MeshInstance instance : mesh_instances(scene_)) place(instance);
        for (const Layout::Mesh& placed : layout_.meshes) {
            if (placed.holders.empty() && !scene_.meshes[placed.source].bones.empty())
                job_.dropped("the bones of meshes that no node holds", "glTF's skins are on nodes");
        }
    }

    // A skin could undo a grid only in its bind matrices, from which importers build the skeleton.
    void choose_grids() {
        std::vector<std::size_t> holders(scene_.meshes.size());
        for (const MeshInstance instance : mesh_instances(scene_)) ++holders[instance.mesh];
        for (Layout::Mesh& placed : layout_.meshes) {
            const Mesh& mesh = scene_.meshes[placed.source];
            if (mesh.bones.empty() && holders[placed.source] > 0)
                placed.grid = grid_for(mesh, holders[placed.source]);
        }
    }

    // The node of a grid is a new one, so that `node` keeps its pivot. Without a name, importers
    // call it after its mesh.
    Index rigid_holder(Index node, const Layout::Mesh& placed) {
        if (placed.grid && placed.grid->placement() != Srt())
            return append(layout_.nodes, {.parent = node, .rest = placed.grid->placement()});
        return node_with_room(node, &Layout::Node::mesh, scene_.meshes[placed.source].name);
    }

    void place(MeshInstance instance) {
        const Index index = layout_.mesh_of_source[instance.mesh];
        if (index == no_index) return;
        const Mesh& mesh = scene_.meshes[instance.mesh];
        const Index skin = add_skin(instance, layout_.meshes[index]);
        const Index holder = skin == no_index ? rigid_holder(instance.node, layout_.meshes[index])
                                              : skin_holder(instance.node, mesh);
        layout_.nodes[holder].mesh = index;
        layout_.nodes[holder].skin = skin;
        layout_.meshes[index].holders.push_back(holder);
    }

    Index skin_holder(Index node, const Mesh& mesh) {
        // Players disagree on whether a mirrored node turns its skinned mesh inside out.
        if (keeps_rig_ && !mirrors(rest().world[node]))
            return node_with_room(node, &Layout::Node::mesh, mesh.name);
        if (!is_free_to_move_[node] || layout_.nodes[node].mesh != no_index)
            return add_node(mesh.name.empty() ? "mesh" : mesh.name, no_index);
        layout_.nodes[node].parent = no_index;
        layout_.nodes[node].rest = {};
        return node;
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

        Layout::Skin skin{.node = instance.node};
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

        const auto join = [&](Index root) {
            if (layout_.common_root == no_index)
                layout_.common_root = add_node("skeleton", no_index);
            layout_.nodes[root].parent = layout_.common_root;
        };
        for (const Layout::Skin& skin : layout_.skins) {
            const auto is_apart = [&](Index joint) {
                return roots[joint] != roots[skin.joints[0]];
            };
            if (std::ranges::none_of(skin.joints, is_apart)) continue;
            for (const Index joint : skin.joints) join(roots[joint]);
        }
        if (keeps_rig_ || layout_.skins.empty()) return;
        for (const Index root : weightless_limbs(roots)) {
            join(root);
            join(roots[layout_.skins[0].joints[0]]);
        }
    }

    // The roots of trees that are animated, but have no joint and show nothing.
    std::vector<Index> weightless_limbs(const std::vector<Index>& roots) const {
        std::vector<bool> is_limb(roots.size());
        for (std::size_t i = 0; i < layout_.is_animated.size(); ++i)
            if (layout_.is_animated[i]) is_limb[roots[i]] = true;
        for (std::size_t i = 0; i < roots.size(); ++i)
            if (layout_.nodes[i].holds_something()) is_limb[roots[i]] = false;
        for (const Layout::Skin& skin : layout_.skins)
            for (const Index joint : skin.joints) is_limb[roots[joint]] = false;

        std::vector<Index> limbs;
        for (Index i = 0; i < count_of(roots); ++i)
            if (is_limb[i]) limbs.push_back(i);
        return limbs;
    }

    const Pose& rest() {
        if (!rest_) rest_ = rest_pose(scene_);
        return *rest_;
    }

    const WriteJob& job_;
    const Scene& scene_;
    bool keeps_rig_;  // A glTF file's rig stays as its author made it.
    std::vector<bool> is_free_to_move_;
    Layout layout_;
    std::optional<UniqueNames> names_;
    std::optional<Pose> rest_;
};

}  // namespace

Mat4 made_affine(Mat4 m) {
    for (int column = 0; column < 4; ++column) m[column].w = column == 3 ? 1 : 0;
    return m;
}

Layout lay_out(const WriteJob& job) {
    return Arranger(job).run();
}

}  // namespace rigmill::gltf
