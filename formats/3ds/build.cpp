#include "formats/3ds/build.h"

#include <algorithm>
#include <unordered_set>

#include <glm/matrix.hpp>
#include <glm/trigonometric.hpp>

#include "formats/3ds/fixtures.h"
#include "formats/3ds/meshes.h"
#include "formats/3ds/motion.h"
#include "formats/3ds/nodes.h"
#include "formats/3ds/tracks.h"
#include "lib/anim/deform.h"
#include "lib/core/names.h"
#include "lib/scene/axes.h"
#include "lib/scene/hierarchy.h"

namespace rigmill::tds {
namespace {

// The node that a mesh moves with as a whole: its own, or the bone that has all of it. None if it
// is a real skin, which has to stay as it is at rest.
Index carrier_of(const Mesh& mesh, Index holder) {
    Index carrier = holder;
    std::size_t bones = 0;
    for (const Bone& bone : mesh.bones) {
        if (bone.node == no_index || bone.vertices.empty()) continue;
        if (++bones > 1 || bone.vertices.size() < mesh.positions.size()) return no_index;
        carrier = bone.node;
    }
    return carrier;
}

// Nodes that are there only to place a camera or light, which gets nodes of its own kind.
std::vector<bool> fixture_stands(const Scene& scene) {
    std::vector<bool> stands(scene.nodes.size());
    std::unordered_set<std::string> targets;
    const auto mark = [&](const auto& fixtures) {
        for (const auto& fixture : fixtures) {
            stands[fixture.node] = true;
            const Index parent = scene.nodes[fixture.node].parent;
            if (parent != no_index && scene.nodes[parent].name == fixture.name)
                stands[parent] = true;
            targets.insert(target_name(fixture.name));
        }
    };
    mark(scene.cameras);
    mark(scene.lights);
    for (Index i = 0; i < count_of(scene.nodes); ++i)
        if (targets.contains(scene.nodes[i].name)) stands[i] = true;
    return stands;
}

Chunk constant_track(Id id, const Vec3& value) {
    return track_chunk(id, {{0, value}});
}

class ObjectBuilder {
public:
    ObjectBuilder(const WriteJob& job, const std::vector<std::string>& material_names)
        : job_(job), scene_(job.scene), material_names_(material_names) {}

    Objects build() {
        set_last_frame(built_.keyframer, motion_.last_frame);
        names_.claim(dummy_name);
        add_hierarchy();
        add_fixtures();
        return std::move(built_);
    }

private:
    std::string claim_name(const std::string& wanted, std::string_view otherwise) {
        std::string name = names_.claim(wanted.empty() ? otherwise : until_nul(wanted));
        if (!wanted.empty() && name != wanted)
            job_.diagnostics.note("renamed", {}, "renamed objects to be unique within 63 bytes");
        return name;
    }

    void add_object(const std::string& name, Chunk body) {
        built_.chunks.push_back(text_chunk(Id::object, name));
        built_.chunks.back().children.push_back(std::move(body));
    }

    Chunk& add_node(Id kind, std::string_view object, std::uint16_t parent = no_parent) {
        return built_.keyframer.children.emplace_back(node_chunk(kind, next_id_++, object, parent));
    }

    // Without a mesh it is a dummy. Returns its id.
    std::uint16_t add_mesh_node(const std::string& name, Chunk* mesh, std::uint16_t parent,
                                const Track& track = {}, const Srt& rest = {}) {
        if (mesh) add_object(name, std::move(*mesh));
        Chunk& node = add_node(Id::mesh_node, mesh ? name : dummy_name, parent);
        if (!mesh) node.set(text_chunk(Id::instance_name, name));
        node.set(chunk_of(Id::pivot, Vec3(0)));
        set_transform_tracks(node, track, rest);
        return static_cast<std::uint16_t>(next_id_ - 1);
    }

    std::vector<Chunk> pieces_of(MeshInstance instance, Index carrier) {
        const Mesh& mesh = scene_.meshes[instance.mesh];
        corners_ += count_of(mesh.corners);
        job_.options.limits.check_elements(corners_, "corners in the copies of meshes");
        const Mat4 world = carrier == no_index ? Mat4(1) : motion_.worlds[carrier];
        if (std::abs(determinant(glm::dmat4(world))) > 1e-30)
            return mesh_chunks(posed_mesh(scene_, instance, rest_), to_file_(world),
                               material_names_, job_);
        // A node that rests at no size, to appear later, has no inverse to place vertices by.
        return mesh_chunks(mesh, Mat4(1), material_names_, job_);
    }

    std::uint16_t add_scene_node(Index index, std::uint16_t parent,
                                 const std::vector<MeshInstance>& carried) {
        std::vector<Chunk> pieces;
        std::vector<Index> meshes;
        for (const MeshInstance instance : carried)
            for (Chunk& piece : pieces_of(instance, index)) {
                pieces.push_back(std::move(piece));
                meshes.push_back(instance.mesh);
            }
        const std::string& own = scene_.nodes[index].name;
        const std::string name = claim_name(
            own.empty() && !meshes.empty() ? scene_.meshes[meshes[0]].name : own, "node");
        const std::uint16_t id = add_mesh_node(name, pieces.empty() ? nullptr : pieces.data(),
                                               parent, motion_.tracks[index], motion_.rests[index]);
        for (std::size_t i = 1; i < pieces.size(); ++i)
            add_mesh_node(claim_name(scene_.meshes[meshes[i]].name, name), &pieces[i], id);
        return id;
    }

    void add_skin(MeshInstance instance) {
        const std::string& holder = scene_.nodes[instance.node].name;
        for (Chunk& piece : pieces_of(instance, no_index))
            add_mesh_node(
                claim_name(scene_.meshes[instance.mesh].name, holder.empty() ? "skin" : holder),
                &piece, no_parent);
    }

    // Depth first, as readers that go by a node's place in the file need it.
    void add_hierarchy() {
        std::vector<std::vector<MeshInstance>> carried(scene_.nodes.size());
        std::vector<bool> left_out = fixture_stands(scene_);
        for (const MeshInstance instance : mesh_instances(scene_)) {
            const Index carrier = carrier_of(scene_.meshes[instance.mesh], instance.node);
            if (carrier != instance.node) left_out[instance.node] = true;
            if (carrier == no_index)
                add_skin(instance);
            else
                carried[carrier].push_back(instance);
        }
        std::vector<std::pair<Index, std::uint16_t>> waiting;
        for (Index i = count_of(scene_.nodes); i-- > 0;) {
            if (!carried[i].empty()) left_out[i] = false;
            if (scene_.nodes[i].parent == no_index)
                waiting.emplace_back(i, no_parent);
            else if (!left_out[i])
                left_out[scene_.nodes[i].parent] = false;
        }
        const std::vector<std::vector<Index>> children = children_of_nodes(scene_);
        while (!waiting.empty()) {
            const auto [node, parent] = waiting.back();
            waiting.pop_back();
            if (left_out[node]) continue;
            const std::uint16_t id = add_scene_node(node, parent, carried[node]);
            for (std::size_t i = children[node].size(); i-- > 0;)
                waiting.emplace_back(children[node][i], id);
        }
    }

    // Cameras and lights become roots that follow their world path.
    void add_fixtures() {
        std::vector<Index> nodes;
        for (const Camera& camera : scene_.cameras) nodes.push_back(camera.node);
        for (const Light& light : scene_.lights) nodes.push_back(light.node);
        if (nodes.empty()) return;
        target_distance_ = std::max(model_size(scene_), 1.0f);
        std::vector<Channel<Mat4>> paths = world_at_every_frame(
            scene_, motion_.timeline, motion_.last_frame, nodes, job_.options.limits);
        for (Channel<Mat4>& keys : paths)
            for (Key<Mat4>& key : keys = without_holds(keys))
                for (int i = 0; i < 4; ++i)
                    key.value[i] = Vec4(to_file_(Vec3(key.value[i])), key.value[i].w);

        auto path = paths.begin();
        Vec3 ambient(0);
        for (const Camera& camera : scene_.cameras) add_camera(camera, *path++);
        for (const Light& light : scene_.lights) {
            if (light.kind == Light::Kind::ambient)
                ambient += light.colour * light.intensity;
            else
                add_light(light, *path);
            ++path;
        }
        if (ambient != Vec3(0))
            built_.chunks.insert(
                built_.chunks.begin(),
                parent_chunk(Id::ambient_light, {chunk_of(Id::float_colour, ambient)}));
    }

    Chunk& add_path_node(Id kind, const std::string& name, const Channel<Mat4>& path,
                         Vec3 Aim::*point) {
        Channel<Vec3> keys;
        for (const Key<Mat4>& key : path)
            keys.push_back({key.tick, aim_of(key.value, target_distance_).*point});
        Chunk& node = add_node(kind, name);
        node.set(track_chunk(Id::position_track, without_holds(keys)));
        return node;
    }

    void add_camera(const Camera& camera, const Channel<Mat4>& path) {
        const std::string name = claim_name(camera.name, "camera");
        add_object(name, camera_chunk(camera, aim_of(path.front().value, target_distance_)));
        Chunk& node = add_path_node(Id::camera_node, name, path, &Aim::position);
        node.set(constant_track(Id::field_of_view_track, Vec3(horizontal_field_of_view(camera))));
        set_roll_track(node, path);
        add_path_node(Id::camera_target_node, name, path, &Aim::target);
    }

    void add_light(const Light& light, const Channel<Mat4>& path) {
        if (light.kind == Light::Kind::directional)
            job_.dropped("the parallel rays of directional lights", "3DS has spotlights only");
        const std::string name = claim_name(light.name, "light");
        add_object(name, light_chunk(light, aim_of(path.front().value, target_distance_)));
        const bool is_point = light.kind == Light::Kind::point;
        Chunk& node = add_path_node(is_point ? Id::light_node : Id::spotlight_node, name, path,
                                    &Aim::position);
        node.set(constant_track(Id::colour_track, light.colour));
        if (is_point) return;
        node.set(constant_track(Id::hotspot_track, Vec3(2 * glm::degrees(light.inner_cone))));
        node.set(constant_track(Id::falloff_track, Vec3(2 * glm::degrees(light.outer_cone))));
        set_roll_track(node, path);
        add_path_node(Id::spotlight_target_node, name, path, &Aim::target);
    }

    const WriteJob& job_;
    const Scene& scene_;
    const std::vector<std::string>& material_names_;
    const AxisMap to_file_ = z_up_to_y_up.inverse();
    const Pose rest_ = rest_pose(scene_);
    // Readers disagree about mirrored nodes, and those that ignore nodes need the faces turned.
    const Motion motion_ = motion_of(job_, NodeFit::unmirrored);
    UniqueNames names_{longest_name};
    Objects built_{.keyframer = {Id::keyframer}};
    std::size_t next_id_ = 0;
    double corners_ = 0;
    float target_distance_ = 1;
};

}  // namespace

Objects build_objects(const WriteJob& job, const std::vector<std::string>& material_names) {
    return ObjectBuilder(job, material_names).build();
}

}  // namespace rigmill::tds
