#include "formats/ms3d/to_scene.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>

#include <fmt/core.h>

#include "formats/ms3d/keys.h"
#include "lib/anim/pose.h"
#include "lib/anim/timeline.h"
#include "lib/core/encoding.h"
#include "lib/mesh/normals.h"
#include "lib/scene/finite_numbers.h"
#include "lib/scene/hierarchy.h"
#include "lib/scene/textures_by_name.h"

namespace rigmill::ms3d {
namespace {

// The file repeats a value at every corner that has it.
template <class T>
Attribute<T> without_repeats(const std::vector<Vec3>& per_corner) {
    Attribute<T> attribute{{}, first_equal_positions(per_corner)};
    for (Index c = 0; c < count_of(per_corner); ++c) {
        Index& index = attribute.indices[c];
        index = index == c ? append(attribute.values, T(per_corner[c])) : attribute.indices[index];
    }
    return attribute;
}

class SceneBuilder {
public:
    SceneBuilder(const Document& document, Diagnostics& diagnostics)
        : document_(document), diagnostics_(diagnostics), finite_(diagnostics) {}

    Scene build() {
        for (Index i = 0; i < count_of(document_.materials); ++i) add_material(i);
        add_joints();
        add_groups();
        describe();
        return std::move(scene_);
    }

private:
    void add_material(Index index) {
        const MaterialRecord& record = document_.materials[index];
        const bool has_alpha = (record.mode & MaterialRecord::has_alpha) != 0;
        Material material{.name = record.name.text(),
                          .diffuse = finite_(Vec4(Vec3(record.diffuse), record.opacity)),
                          .ambient = finite_(Vec3(record.ambient)),
                          .specular = finite_(Vec3(record.specular)),
                          .emissive = finite_(Vec3(record.emissive)),
                          .shininess = finite_(record.shininess),
                          .alpha = has_alpha ? Material::Alpha::blend : Material::Alpha::automatic,
                          .origin = index};
        const auto add_map = [&](TextureMap::Role role, const std::string& file) {
            if (!file.empty()) material.maps.push_back({role, textures_.named(file)});
        };
        add_map(TextureMap::Role::diffuse, record.texture.text());
        add_map(TextureMap::Role::opacity, record.alpha_map.text());
        scene_.materials.push_back(std::move(material));
    }

    std::vector<Index> joint_parents() {
        std::unordered_map<std::string, Index> by_name;
        for (Index i = 0; i < count_of(document_.joints); ++i)
            by_name.try_emplace(document_.joints[i].name.text(), i);
        std::vector<Index> parents;
        for (const Joint& joint : document_.joints) {
            const std::string name = joint.parent.text();
            const auto found = name.empty() ? by_name.end() : by_name.find(name);
            parents.push_back(found == by_name.end() ? no_index : found->second);
            if (found == by_name.end() && !name.empty())
                diagnostics_.warn("unknown-node", {},
                                  fmt::format("there is no joint '{}', so its children are roots",
                                              to_utf8(name)));
        }
        return parents;
    }

    void add_joints() {
        const bool has_rate = std::isfinite(document_.fps) && document_.fps > 0;
        Clip clip{.name = timeline_name,
                  .ticks_per_second = has_rate ? document_.fps : Document().fps,
                  .rate_is_assumed = !has_rate,
                  .ticks_per_frame = 1};
        const std::vector<Index> parents = joint_parents();
        joint_nodes_.resize(parents.size());
        for (const Index i : parents_first_order(parents)) {
            Joint joint = document_.joints[i];
            joint.rotation = finite_(joint.rotation);
            joint.position = finite_(joint.position);
            const Index parent = parents[i] == no_index ? no_index : joint_nodes_[parents[i]];
            Track track = joint_track(joint, clip.ticks_per_second, diagnostics_);
            track.node = joint_nodes_[i] =
                append(scene_.nodes, {joint.name.text(), parent, joint_rest(joint), {}, i});
            if (!track.rotation.empty() || !track.translation.empty())
                clip.tracks.push_back(std::move(track));
        }
        bind_ = rest_pose(scene_);
        if (clip.tracks.empty()) return;
        hold_until_last_frame(clip);
        scene_.clips.push_back(std::move(clip));
    }

    // A clip ends at its last key, and the timeline may go on beyond that.
    void hold_until_last_frame(Clip& clip) const {
        const double end = document_.total_frames;
        if (last_tick(clip) >= end) return;
        for_each_track_channel(clip.tracks.front(), [&](auto& keys) {
            if (!keys.empty()) keys.push_back({end, keys.back().value});
        });
    }

    void add_groups() {
        mesh_vertices_.assign(document_.vertices.size(), no_index);
        grouped_.assign(document_.triangles.size(), false);
        for (Index i = 0; i < count_of(document_.groups); ++i) add_mesh(document_.groups[i], i);
        Group strays{.name = Name::of("ungrouped")};
        for (std::size_t i = 0; i < grouped_.size(); ++i)
            if (!grouped_[i]) strays.triangles.push_back(static_cast<std::uint16_t>(i));
        add_mesh(strays, no_index);
    }

    // A triangle belongs to the first group that lists it.
    bool claim(std::uint16_t triangle) {
        if (triangle < grouped_.size() && !grouped_[triangle]) {
            grouped_[triangle] = true;
            if (std::ranges::max(document_.triangles[triangle].vertices) <
                document_.vertices.size())
                return true;
        }
        diagnostics_.warn("bad-index", {},
                          "left out a triangle that is missing, repeated or lacks a vertex");
        return false;
    }

    void add_mesh(const Group& group, Index origin) {
        Mesh mesh{.name = group.name.text(), .origin = origin};
        std::vector<Index> vertices;
        std::vector<Vec3> normals;
        std::vector<Vec3> uvs;
        for (const std::uint16_t index : group.triangles) {
            if (!claim(index)) continue;
            const Triangle& triangle = document_.triangles[index];
            for (int c = 0; c < 3; ++c) {
                Index& vertex = mesh_vertices_[triangle.vertices[c]];
                if (vertex == no_index) vertex = append(vertices, triangle.vertices[c]);
                mesh.corners.push_back(vertex);
                normals.push_back(finite_(triangle.normals[c]));
                uvs.push_back(finite_(Vec3(triangle.s[c], triangle.t[c], 0)));
            }
            const Index number = triangle.smoothing_group;
            mesh.smoothing_groups.push_back(number == 0 ? 0 : Index{1} << (number - 1) % 32);
        }
        if (vertices.empty()) return;

        for (const Index vertex : vertices) {
            mesh.positions.push_back(finite_(document_.vertices[vertex].position));
            mesh_vertices_[vertex] = no_index;
        }
        mesh.face_sizes.assign(mesh.smoothing_groups.size(), 3);
        if (group.material != none && group.material < scene_.materials.size())
            mesh.face_materials.assign(mesh.face_sizes.size(), group.material);
        else if (group.material != none)
            diagnostics_.warn("bad-index", {}, "a group has a material that does not exist");
        const bool has_normals = std::ranges::count(normals, Vec3(0)) < std::ssize(normals);
        mesh.normals = has_normals ? without_repeats<Vec3>(normals) : computed_normals(mesh);
        mesh.uv_sets.push_back(without_repeats<Vec2>(uvs));
        add_bones(mesh, vertices);
        scene_.nodes.push_back({.name = mesh.name, .meshes = {count_of(scene_.meshes)}});
        scene_.meshes.push_back(std::move(mesh));
    }

    struct Pulls {
        std::array<std::uint8_t, 4> joints;
        std::array<int, 4> weights;
    };

    bool is_joint(std::uint8_t joint) const { return joint != none && joint < joint_nodes_.size(); }

    // The weights add up to more than 0, unless the vertex has no joint.
    Pulls pulls_on(Index vertex) const {
        const std::uint8_t first = document_.vertices[vertex].joint;
        const Pulls alone{{first}, {is_joint(first) ? 1 : 0}};
        const std::optional<VertexExtras>& extras = document_.extensions.extras;
        if (!extras || !is_joint(first)) return alone;

        const auto [j, w, user_data] = extras->vertices[vertex];
        const int stated = w[0] + w[1] + w[2];
        Pulls pulls{{first, j[0], j[1], j[2]},
                    {w[0], w[1], w[2], std::max(0, extras->full_weight() - stated)}};
        for (std::size_t i = 1; i < 4; ++i)
            if (!is_joint(pulls.joints[i])) pulls.weights[i] = 0;
        return stated > 0 && std::ranges::max(pulls.weights) > 0 ? pulls : alone;
    }

    void add_bones(Mesh& mesh, const std::vector<Index>& vertices) const {
        std::array<Index, 256> bone_of_joint;
        bone_of_joint.fill(no_index);
        for (Index v = 0; v < count_of(vertices); ++v) {
            const auto [joints, weights] = pulls_on(vertices[v]);
            const auto total =
                static_cast<float>(std::accumulate(weights.begin(), weights.end(), 0));
            for (std::size_t i = 0; i < 4; ++i) {
                if (weights[i] == 0) continue;
                Index& index = bone_of_joint[joints[i]];
                if (index == no_index) {
                    const Index node = joint_nodes_[joints[i]];
                    index = append(mesh.bones, {scene_.nodes[node].name, node,
                                                inverse_or_identity(bind_.world[node])});
                }
                mesh.bones[index].vertices.push_back(v);
                mesh.bones[index].weights.push_back(static_cast<float>(weights[i]) / total);
            }
        }
    }

    void describe() {
        const Extensions& more = document_.extensions;
        Source& source = scene_.source;
        source.details.emplace_back("version", std::to_string(document_.version));
        if (more.extras)
            source.details.emplace_back("weights version", std::to_string(more.extras->version));
        if (more.comments && more.comments->model)
            source.details.emplace_back("comment", printable(*more.comments->model));

        if (more.comments && (more.comments->model || !more.comments->groups.empty() ||
                              !more.comments->materials.empty() || !more.comments->joints.empty()))
            source.unmodelled.emplace_back("comments");
        if (has_user_data(more)) source.unmodelled.emplace_back("the user data of vertices");
        const auto is_mapped = [](auto& m) { return (m.mode & MaterialRecord::sphere_map) != 0; };
        if (std::ranges::any_of(document_.materials, is_mapped))
            source.unmodelled.emplace_back("sphere mapping");
        if (!more.unknown.empty()) source.unmodelled.emplace_back("unknown data at the end");
    }

    const Document& document_;
    Diagnostics& diagnostics_;
    FiniteNumbers finite_;
    Scene scene_;
    TexturesByName textures_{scene_};
    Pose bind_;
    std::vector<Index> joint_nodes_;
    std::vector<bool> grouped_;
    std::vector<Index> mesh_vertices_;  ///< Each vertex's index in the mesh being built.
};

}  // namespace

bool has_user_data(const Extensions& extensions) {
    const auto is_used = [](const VertexExtra& e) { return std::ranges::max(e.user_data) != 0; };
    return extensions.extras && std::ranges::any_of(extensions.extras->vertices, is_used);
}

Scene to_scene(const Document& document, Diagnostics& diagnostics) {
    return SceneBuilder(document, diagnostics).build();
}

}  // namespace rigmill::ms3d
