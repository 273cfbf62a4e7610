#include "formats/3ds/to_scene.h"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "formats/3ds/fixtures.h"
#include "formats/3ds/materials.h"
#include "formats/3ds/meshes.h"
#include "formats/3ds/nodes.h"
#include "formats/3ds/tracks.h"
#include "formats/3ds/unmodelled.h"
#include "lib/anim/pose.h"
#include "lib/anim/sample.h"
#include "lib/anim/timeline.h"
#include "lib/mesh/normals.h"
#include "lib/scene/axes.h"
#include "lib/scene/decompose.h"
#include "lib/scene/hierarchy.h"

namespace rigmill::tds {
namespace {

// A mesh, camera or light of the editor.
struct EditorObject {
    std::string name;
    const Chunk* body = nullptr;
    Index mesh = no_index;
    Index node = no_index;    ///< The first that shows it.
    Index target = no_index;  ///< The node that it is aimed at.
    Vec3 pivot{0};
    Channel<Vec3> roll;

    bool is_aimed() const { return body->id == Id::camera || body->find(Id::spotlight); }
};

Id object_kind_for(Id node) {
    if (node == Id::mesh_node) return Id::mesh;
    return node == Id::camera_node || node == Id::camera_target_node ? Id::camera : Id::light;
}

bool is_target(Id node) {
    return node == Id::camera_target_node || node == Id::spotlight_target_node;
}

std::string node_name_of(const NodeRecord& record) {
    if (is_target(record.chunk->id)) return target_name(record.object);
    if (record.instance.empty() || record.instance == record.object) return record.object;
    return record.object == dummy_name ? record.instance : record.object + '.' + record.instance;
}

// The value at frame 0 becomes the rest, and a single key is no more than that.
template <class T>
void settle(Channel<T>& keys, T& rest) {
    if (!keys.empty()) rest = keys.front().value;
    if (keys.size() == 1) keys.clear();
}

// Works in the file's axes, and changes them at the end.
class SceneReader {
public:
    SceneReader(const Document& document, const Limits& limits, Diagnostics& diagnostics)
        : document_(document), limits_(limits), diagnostics_(diagnostics), finite_(diagnostics) {}

    Scene read() {
        read_editor();
        if (const Chunk* keyframer = document_.root.find(Id::keyframer)) read_keyframer(*keyframer);
        trust_vertices_over_stale_nodes();
        for (EditorObject& object : objects_) finish(object);
        aim_nodes();

        std::erase_if(clip_.tracks, [](const Track& t) {
            return t.scale.empty() && t.rotation.empty() && t.translation.empty();
        });
        if (!clip_.tracks.empty()) scene_.clips.push_back(std::move(clip_));
        change_axes(scene_, z_up_to_y_up);
        add_ambient_light();
        describe();
        return std::move(scene_);
    }

private:
    void read_editor() {
        const std::vector<Chunk>& chunks = document_.editor().children;
        TexturesByName textures(scene_);
        MaterialsByName materials;
        for (Index i = 0; i < count_of(chunks); ++i) {
            if (chunks[i].id != Id::material) continue;
            Material material = read_material(chunks[i], textures, finite_);
            material.origin = i;
            materials.try_emplace(material.name, count_of(scene_.materials));
            scene_.materials.push_back(std::move(material));
        }
        for (Index i = 0; i < count_of(chunks); ++i) {
            if (chunks[i].id != Id::object) continue;
            for (const Id kind : {Id::mesh, Id::camera, Id::light}) {
                EditorObject object{chunks[i].text(), chunks[i].find(kind)};
                if (!object.body) continue;
                if (kind == Id::mesh) {
                    object.mesh =
                        append(scene_.meshes, read_mesh(*object.body, materials, diagnostics_));
                    scene_.meshes.back().name = object.name;
                    scene_.meshes.back().origin = i;
                }
                namesakes_[{kind, object.name}].objects.push_back(count_of(objects_));
                objects_.push_back(std::move(object));
            }
        }
    }

    // Names cut to ten letters often clash. The nodes then go with the objects in turn, and only
    // those left over are instances.
    std::vector<EditorObject*> objects_of(const std::vector<NodeRecord>& records) {
        std::vector<EditorObject*> objects;
        for (const NodeRecord& record : records) {
            const Id kind = record.chunk->id;
            const auto found = namesakes_.find({object_kind_for(kind), record.object});
            if (found == namesakes_.end() || kind == Id::ambient_node) {
                objects.push_back(nullptr);
                continue;
            }
            Namesakes& same = found->second;
            const std::size_t turn = is_target(kind) ? same.targets++ : same.nodes++;
            objects.push_back(&objects_[same.objects[std::min(turn, same.objects.size() - 1)]]);
        }
        return objects;
    }

    void read_keyframer(const Chunk& keyframer) {
        const std::vector<NodeRecord> records = read_nodes(keyframer, diagnostics_);
        const std::vector<EditorObject*> objects = objects_of(records);
        std::vector<Index> parents;
        parents.reserve(records.size());
        for (const NodeRecord& record : records) parents.push_back(record.parent);

        TrackReader tracks(stated_last_frame(keyframer), limits_, diagnostics_);
        std::vector<Index> nodes(records.size(), no_index);
        for (const Index i : parents_first_order(parents)) {
            if (records[i].chunk->id == Id::ambient_node) continue;
            const Index parent = parents[i] == no_index ? no_index : nodes[parents[i]];
            nodes[i] = add_keyed_node(records[i], parent, objects[i], tracks);
        }
        for (std::size_t i = 0; i < records.size(); ++i)
            if (objects[i]) attach(*objects[i], nodes[i], *records[i].chunk, tracks);
    }

    // Each node has the track of the same index, until those without keys are removed.
    Index add_node(Node node, Track track = {}) {
        track.node_name = node.name;
        track.node = append(scene_.nodes, std::move(node));
        return append(clip_.tracks, std::move(track));
    }

    Index add_keyed_node(const NodeRecord& record, Index parent, const EditorObject* object,
                         TrackReader& tracks) {
        const Chunk& chunk = *record.chunk;
        Track track{.scale = tracks.vectors(chunk, Id::scale_track),
                    .rotation = tracks.rotations(chunk),
                    .translation = tracks.vectors(chunk, Id::position_track)};
        Srt rest;
        if (object && object->mesh == no_index) {
            const Aim aim = read_aim(*object->body, finite_);
            rest.translation = is_target(chunk.id) ? aim.target : aim.position;
        }
        settle(track.scale, rest.scale);
        settle(track.rotation, rest.rotation);
        settle(track.translation, rest.translation);
        return add_node({node_name_of(record), parent, rest, {}, record.origin}, std::move(track));
    }

    void attach(EditorObject& object, Index node, const Chunk& chunk, TrackReader& tracks) {
        if (is_target(chunk.id)) {
            object.target = node;
            return;
        }
        const Vec3 pivot = finite_(chunk.value_of(Id::pivot, Vec3(0)));
        if (object.node == no_index) {
            object.node = node;
            object.pivot = pivot;
            object.roll = tracks.vectors(chunk, Id::roll_track);
        }
        if (object.mesh == no_index) return;
        // The first node's pivot goes into the vertices, so an instance with another needs a child.
        if (pivot != object.pivot)
            node = add_node({.parent = node, .rest = Srt{.translation = object.pivot - pivot}});
        scene_.nodes[node].meshes.push_back(object.mesh);
    }

    // Stored vertices are in world space, so a model that stands still is whole without its nodes.
    void trust_vertices_over_stale_nodes() {
        if (!has_pivots_without_axes(document_) || key_count(clip_) > 0 ||
            mesh_instances(scene_).size() > scene_.meshes.size())
            return;
        stale_worlds_ = rest_pose(scene_).world;
        diagnostics_.warn("bad-matrix", {},
                          "the nodes have pivots but the meshes have no axes, so the meshes stay "
                          "where the file stores them");
    }

    void finish_mesh(const EditorObject& object) {
        Mesh& mesh = scene_.meshes[object.mesh];
        if (object.node == no_index) {
            add_node({.name = object.name, .rest = Srt(), .meshes = {object.mesh}});
        } else if (!stale_worlds_.empty()) {
            const Mat4 to_node = inverse_or_identity(stale_worlds_[object.node]);
            for (Vec3& p : mesh.positions) p = finite_(transform_point(to_node, p));
        } else {
            const Mat4 to_node = world_to_node(*object.body, diagnostics_);
            for (Vec3& p : mesh.positions) p = finite_(transform_point(to_node, p) - object.pivot);
        }
        if (!mesh.corners.empty()) mesh.normals = computed_normals(mesh);
    }

    void finish(EditorObject& object) {
        if (object.mesh != no_index) return finish_mesh(object);
        if (object.node == no_index) {
            const Vec3 position = read_aim(*object.body, finite_).position;
            object.node = add_node({.name = object.name, .rest = Srt{.translation = position}});
        }
        const auto add = [&](auto& parts, auto part) {
            part.name = object.name;
            part.node = object.node;
            parts.push_back(std::move(part));
        };
        if (object.body->id == Id::camera)
            add(scene_.cameras, read_camera(*object.body, finite_));
        else
            add(scene_.lights, read_light(*object.body, finite_));
    }

    // Turns targets and rolls into rotation keys.
    void aim_nodes() {
        std::vector<const EditorObject*> aimed;
        std::vector<Index> watched;
        double last_roll = 0;
        for (const EditorObject& object : objects_) {
            if (object.mesh != no_index || !object.is_aimed()) continue;
            aimed.push_back(&object);
            watched.insert(watched.end(),
                           {object.node, object.target, scene_.nodes[object.node].parent});
            if (object.roll.size() > 1) last_roll = std::max(last_roll, object.roll.back().tick);
        }
        const std::vector<Channel<Mat4>> worlds = world_at_every_frame(
            scene_, clip_, std::max(last_roll, last_tick(clip_)), watched, limits_);
        for (std::size_t i = 0; i < aimed.size(); ++i)
            aim_node(*aimed[i], worlds[3 * i], worlds[3 * i + 1], worlds[3 * i + 2]);
    }

    void aim_node(const EditorObject& object, const Channel<Mat4>& own, const Channel<Mat4>& target,
                  const Channel<Mat4>& parent) {
        Aim aim = read_aim(*object.body, finite_);
        Srt turned;
        Channel<Quat> keys;
        for (std::size_t k = 0; k < own.size(); ++k) {
            aim.position = own[k].value[3];
            if (object.target != no_index) aim.target = target[k].value[3];
            if (!object.roll.empty()) aim.roll = sample(object.roll, own[k].tick).x;
            turned = decompose(inverse_or_identity(parent[k].value) * aimed_axes(aim), turned).srt;
            keys.push_back({own[k].tick, turned.rotation});
        }
        Channel<Quat>& rotation = clip_.tracks[object.node].rotation = without_holds(keys);
        settle(rotation, std::get<Srt>(scene_.nodes[object.node].rest).rotation);
    }

    void add_ambient_light() {
        const Vec3 colour = finite_(colour_in(document_.editor().find(Id::ambient_light), Vec3(0)));
        if (colour == Vec3(0)) return;
        const std::string name = "ambient";
        const Index node = append(scene_.nodes, {.name = name});
        scene_.lights.push_back({name, node, Light::Kind::ambient, colour});
    }

    void describe() {
        const float scale = document_.editor().value_of(Id::master_scale, 1.0f);
        if (scale != 1)
            scene_.source.details.emplace_back("master scale", fmt::format("{}", scale));
        scene_.source.unmodelled = unmodelled_in(document_.root);
    }

    struct Namesakes {
        std::vector<Index> objects;
        std::size_t nodes = 0;
        std::size_t targets = 0;
    };

    const Document& document_;
    const Limits& limits_;
    Diagnostics& diagnostics_;
    FiniteNumbers finite_;
    Scene scene_;
    Clip clip_{.name = timeline_name,
               .ticks_per_second = assumed_fps,
               .rate_is_assumed = true,
               .ticks_per_frame = 1};
    std::vector<EditorObject> objects_;
    std::vector<Mat4> stale_worlds_;  ///< Per node, if the nodes are not to move the meshes.
    std::map<std::pair<Id, std::string>, Namesakes> namesakes_;
};

}  // namespace

bool has_pivots_without_axes(const Document& document) {
    const auto has_pivot = [](const Chunk& node) {
        return node.value_of(Id::pivot, Vec3(0)) != Vec3(0);
    };
    const auto has_axes = [](const Chunk& object) {
        const Chunk* mesh = object.find(Id::mesh);
        return mesh && mesh->value_of(Id::mesh_axes, glm::mat4x3(1)) != glm::mat4x3(1);
    };
    const Chunk* keyframer = document.root.find(Id::keyframer);
    return keyframer && std::ranges::count_if(keyframer->children, has_pivot) > 1 &&
           std::ranges::none_of(document.editor().children, has_axes);
}

Scene to_scene(const Document& document, const Limits& limits, Diagnostics& diagnostics) {
    return SceneReader(document, limits, diagnostics).read();
}

}  // namespace rigmill::tds
