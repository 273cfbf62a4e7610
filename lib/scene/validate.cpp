#include "lib/scene/validate.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include <fmt/core.h>

#include "lib/core/finite.h"
#include "lib/core/parallel.h"
#include "lib/scene/properties.h"

namespace rigmill {
namespace {

template <class T>
bool is_finite(const T& value) {
    return all_finite(std::span<const T>(&value, 1));
}

template <class T>
bool is_finite(const std::vector<T>& values) {
    return all_finite(std::span<const T>(values));
}

bool is_finite(const MorphWeights& weights) {
    return std::ranges::all_of(weights, [](const MorphWeight& w) { return is_finite(w.weight); });
}

bool all_below(const std::vector<Index>& indices, std::size_t limit) {
    Index largest = 0;
    for (const Index index : indices) largest = std::max(largest, index);
    return indices.empty() || largest < limit;
}

class Validator {
public:
    explicit Validator(const Scene& scene) : scene_(scene) {}

    std::vector<BrokenInvariant> check_model() {
        check_each("node", scene_.nodes);
        check_each("mesh", scene_.meshes);
        check_each("material", scene_.materials);
        check_each("camera", scene_.cameras);
        check_each("light", scene_.lights);
        return std::move(problems_);
    }

    std::vector<BrokenInvariant> check_clips_and_fog() {
        check_each("clip", scene_.clips);
        if (scene_.fog) check(*scene_.fog);
        return std::move(problems_);
    }

private:
    template <class Part>
    void check_each(const char* kind, const std::vector<Part>& parts) {
        kind_ = kind;
        for (index_ = 0; index_ < count_of(parts); ++index_) {
            name_ = parts[index_].name;
            check(parts[index_]);
        }
    }

    void require(bool holds, std::string_view otherwise,
                 BrokenInvariant::Kind kind = BrokenInvariant::Kind::structure) {
        if (!holds)
            problems_.push_back(
                {kind, fmt::format("{} {} '{}' {}", kind_, index_, name_, otherwise)});
    }

    void require_finite(bool holds, std::string_view what) {
        if (!holds)
            require(false, fmt::format("{} that is not finite", what),
                    BrokenInvariant::Kind::not_finite);
    }

    bool is_node_or_none(Index node) const {
        return node == no_index || node < scene_.nodes.size();
    }

    void check(const Node& node) {
        require(node.parent == no_index || node.parent < index_, "does not follow its parent");
        require_finite(std::visit([](const auto& rest) { return is_finite(rest); }, node.rest),
                       "has a transform");
        require(all_below(node.meshes, scene_.meshes.size()), "holds a mesh that does not exist");
    }

    void check(const Mesh& mesh) {
        const std::size_t faces = mesh.face_sizes.size();
        require_finite(is_finite(mesh.positions), "has a position");
        require(all_below(mesh.corners, mesh.positions.size()), "has a corner without a position");
        require(std::reduce(mesh.face_sizes.begin(), mesh.face_sizes.end(), std::size_t{0}) ==
                    mesh.corners.size(),
                "has face sizes that do not add up to its corners");
        require(std::ranges::count(mesh.face_sizes, 0) == 0, "has a face without corners");
        require(mesh.face_materials.empty() || mesh.face_materials.size() == faces,
                "has not one material per face");
        require(mesh.smoothing_groups.empty() || mesh.smoothing_groups.size() == faces,
                "has not one smoothing mask per face");
        require(std::ranges::all_of(
                    mesh.face_materials,
                    [&](Index m) { return m == no_index || m < scene_.materials.size(); }),
                "uses a material that does not exist");

        for_each_attribute(mesh, [&](const auto& attribute) { check_attribute(mesh, attribute); });
        for (const Attribute<Vec2>& uvs : mesh.uv_sets)
            require(!uvs.empty(), "has an empty UV set");
        for (const VertexData& data : mesh.vertex_data) {
            require(data.width > 0 && data.values.size() == mesh.positions.size() * data.width,
                    "has vertex data that is not one per position");
            require_finite(is_finite(data.values), "has vertex data");
        }
        for (const Bone& bone : mesh.bones) check_bone(mesh, bone);
        for (const MorphTarget& target : mesh.targets) check_target(mesh, target);
    }

    template <class T>
    void check_attribute(const Mesh& mesh, const Attribute<T>& attribute) {
        require_finite(is_finite(attribute.values), "has an attribute");
        require(attribute.indices.empty()
                    ? attribute.empty() || attribute.values.size() == mesh.positions.size()
                    : attribute.indices.size() == mesh.corners.size() &&
                          all_below(attribute.indices, attribute.values.size()),
                "has an attribute that does not cover its corners");
    }

    void check_bone(const Mesh& mesh, const Bone& bone) {
        require(is_node_or_none(bone.node), "has a bone whose node is out of range");
        require(bone.vertices.size() == bone.weights.size() &&
                    all_below(bone.vertices, mesh.positions.size()),
                "has weights without a position");
        require_finite(is_finite(bone.weights) && is_finite(bone.inverse_bind), "has a bone");
    }

    void check_target(const Mesh& mesh, const MorphTarget& target) {
        require(target.positions.size() == mesh.positions.size() &&
                    (target.normals.empty() || target.normals.size() == mesh.normals.values.size()),
                "has a morph target of another size");
        require_finite(is_finite(target.positions) && is_finite(target.normals),
                       "has a morph target");
    }

    void check(const Material& material) {
        require_finite(
            is_finite(material.diffuse) && is_finite(material.ambient) &&
                is_finite(material.specular) && is_finite(material.emissive) &&
                is_finite(Vec3(material.shininess, material.alpha_cutoff, material.metalness)),
            "has a value");
        for (const TextureMap& map : material.maps) {
            require(map.texture < scene_.textures.size(), "uses a texture that does not exist");
            require_finite(is_finite(map.scale) && is_finite(map.offset) && is_finite(map.rotation),
                           "has a map");
        }
    }

    void check(const Camera& camera) {
        require(camera.node < scene_.nodes.size(), "has no node");
        require_finite(is_finite(Vec3(camera.field_of_view, camera.near_clip, camera.far_clip)),
                       "has a value");
    }

    void check(const Light& light) {
        require(light.node < scene_.nodes.size(), "has no node");
        require_finite(
            is_finite(light.colour) &&
                is_finite(Vec4(light.intensity, light.range, light.inner_cone, light.outer_cone)),
            "has a value");
    }

    void check(const Fog& fog) {
        if (!is_finite(fog.colour) || !is_finite(Vec3(fog.start, fog.end, fog.density)))
            problems_.push_back(
                {BrokenInvariant::Kind::not_finite, "the fog has a value that is not finite"});
    }

    void check(const Clip& clip) {
        require(std::isfinite(clip.ticks_per_second) && clip.ticks_per_second > 0,
                "has no usable tick rate");
        for_each_channel(clip, [&](const auto& keys) { check_channel(keys); });

        std::vector<Index> nodes;
        for (const Track& track : clip.tracks) {
            require(is_node_or_none(track.node), "has a track whose node is out of range");
            require(track.matrix.empty() || (track.scale.empty() && track.rotation.empty() &&
                                             track.translation.empty()),
                    "has a track with both kinds of key");
            if (track.node != no_index) nodes.push_back(track.node);
        }
        require(are_distinct(nodes), "has two tracks for one node");

        std::vector<Index> meshes;
        for (const MorphTrack& track : clip.morph_tracks) {
            check_morph_track(track);
            meshes.push_back(track.mesh);
        }
        require(are_distinct(meshes), "has two morph tracks for one mesh");

        std::vector<AnimatedProperty> properties;
        for (const PropertyTrack& track : clip.property_tracks) {
            require(has_property(scene_, track.property),
                    "animates a missing camera or texture map");
            properties.push_back(track.property);
            if (track.property.is_of_camera()) properties.back().map = {};
        }
        require(are_distinct(properties), "has two tracks for one property");
        check_events(clip.events);
    }

    void check_events(const std::vector<ClipEvent>& events) {
        const auto is_placed = [](const ClipEvent& e) {
            return e.tick >= 0 && std::isfinite(e.tick);
        };
        require(std::ranges::all_of(events, is_placed) &&
                    std::ranges::is_sorted(events, {}, &ClipEvent::tick),
                "has events that are not in order from tick 0");
    }

    template <class T>
    static bool are_distinct(std::vector<T>& values) {
        std::ranges::sort(values);
        return std::ranges::adjacent_find(values) == values.end();
    }

    template <class T>
    void check_channel(const Channel<T>& keys) {
        double previous = -1;
        bool ordered = true;
        bool finite = true;
        for (const Key<T>& key : keys) {
            ordered &= key.tick >= 0 && key.tick > previous && std::isfinite(key.tick);
            finite &= is_finite(key.value);
            previous = key.tick;
        }
        require(ordered, "has keys that do not ascend from tick 0");
        require_finite(finite, "has a key");
    }

    void check_morph_track(const MorphTrack& track) {
        if (track.mesh >= scene_.meshes.size()) return require(false, "morphs a missing mesh");
        const auto is_sound = [&](const Key<MorphWeights>& key) {
            const MorphWeights& w = key.value;
            return std::ranges::adjacent_find(w, std::greater_equal(), &MorphWeight::target) ==
                       w.end() &&
                   (w.empty() || w.back().target < scene_.meshes[track.mesh].targets.size());
        };
        require(std::ranges::all_of(track.weights, is_sound),
                "has morph weights that are out of order or without a target");
    }

    const Scene& scene_;
    std::vector<BrokenInvariant> problems_;
    const char* kind_ = "";
    Index index_ = 0;
    std::string_view name_;
};

}  // namespace

std::vector<BrokenInvariant> find_broken_invariants(const Scene& scene) {
    constexpr std::size_t worth_a_thread = 50'000;
    std::size_t vertices = 0;
    std::size_t keys = 0;
    for (const Mesh& mesh : scene.meshes) vertices += mesh.positions.size();
    for (const Clip& clip : scene.clips) keys += key_count(clip);

    std::vector<BrokenInvariant> problems;
    std::vector<BrokenInvariant> further;
    do_both([&] { problems = Validator(scene).check_model(); },
            [&] { further = Validator(scene).check_clips_and_fog(); },
            std::min(vertices, keys) > worth_a_thread);
    problems.insert(problems.end(), further.begin(), further.end());
    return problems;
}

std::vector<std::string> broken_invariants(const Scene& scene) {
    std::vector<std::string> sentences;
    for (BrokenInvariant& problem : find_broken_invariants(scene))
        sentences.push_back(std::move(problem.sentence));
    return sentences;
}

}  // namespace rigmill
