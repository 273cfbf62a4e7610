#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "formats/gltf/constants.h"
#include "formats/gltf/curves.h"
#include "formats/gltf/pointers.h"
#include "formats/gltf/read.h"
#include "lib/scene/properties.h"
#include "lib/scene/steps.h"

namespace rigmill::gltf {
namespace {

// D3DX's rate, which has whole ticks for 10, 15, 24, 25, 30, 50 and 60 frames a second.
constexpr double usual_tick_rate = 4800;

// A time that is a whole tick but for a float's rounding becomes that tick.
std::vector<double> ticks_of(const std::vector<float>& seconds, double ticks_per_second) {
    std::vector<double> ticks;
    for (std::size_t i = 0; i < seconds.size(); ++i) {
        const double exact = std::max(seconds[i], 0.0f) * ticks_per_second;
        const double whole = std::round(exact);
        const bool is_near = std::abs(exact - whole) <= 1e-6 * ticks_per_second + 2e-7 * exact;
        const bool keeps_order =
            (i == 0 || whole > ticks.back()) &&
            (i + 1 == seconds.size() || whole < seconds[i + 1] * ticks_per_second);
        ticks.push_back(is_near && keeps_order ? whole : exact);
    }
    return ticks;
}

ClipEvent read_event(const Element& entry) {
    ClipEvent event{std::max(entry["tick"].required().number(0), 0.0),
                    std::string(entry["name"].text())};
    for (const Element& datum : entry["data"].items()) {
        datum.require_size(2);
        event.data.emplace_back(datum.item(0).text(), datum.item(1).text());
    }
    return event;
}

bool is_stepped(const Element& sampler) {
    return sampler["interpolation"].text() == "STEP";
}

void read_timing(Clip& clip, const Element& timing) {
    clip.ticks_per_second = usual_tick_rate;
    const double rate = timing["ticksPerSecond"].number(0);
    if (timing["version"].number(0) != timing_version || rate < 1e-6 || rate > 1e12) return;
    clip.ticks_per_second = rate;
    clip.ticks_per_frame = std::max(timing["ticksPerFrame"].number(0), 0.0);
    const auto playback = std::ranges::find(playback_names, timing["playback"].text());
    if (playback != playback_names.end())
        clip.playback = static_cast<Playback>(playback - playback_names.begin());
    for (const Element& event : timing["events"].items()) clip.events.push_back(read_event(event));
}

template <class T, class Convert>
Channel<T> channel_of(const KeyTable& table, Convert convert) {
    Channel<T> keys;
    keys.reserve(table.ticks.size());
    for (std::size_t i = 0; i < table.ticks.size(); ++i)
        keys.push_back({table.ticks[i], convert(table.row(i))});
    return keys;
}

class ClipReader {
public:
    ClipReader(Input& in, const Element& animation) : in_(in), animation_(animation) {}

    Clip read() {
        clip_.name = animation_["name"].text();
        read_timing(clip_, animation_.extras_object(timing_extra));
        for (const Element& channel : animation_["channels"].items()) add_channel(channel);
        add_resting_channels();

        if (sort_keys(clip_))
            in_.diagnostics.warn("key-order", {}, "sorted keys that were out of order or repeated");
        add_holds(clip_);
        return std::move(clip_);
    }

private:
    void add_channel(const Element& channel) {
        const Element target = channel["target"];
        const Index file_node = target["node"].index_into(in_.root["nodes"]);
        const auto sampler = [&] {
            const Element samplers = animation_["samplers"];
            return samplers.item(channel["sampler"].required().index_into(samplers));
        };
        if (file_node != no_index) {
            if (!add_node_channel(in_.node_of[file_node], target["path"].text(), sampler()))
                target["path"].fail("is not translation, rotation, scale or weights");
            return;
        }
        // Any other target is among the things that only the document holds.
        const Element pointer = target.extension(pointer_extension)["pointer"];
        const auto pointed = pointer.is_text() ? parse_pointer(pointer.text()) : std::nullopt;
        if (!pointed) return;
        if (pointed->node == no_index)
            add_property_tracks(pointed->property, sampler());
        else if (pointed->node < in_.node_of.size())
            add_node_channel(in_.node_of[pointed->node], pointed->path, sampler());
    }

    /// Returns false if there is no such path.
    bool add_node_channel(Index node, std::string_view path, const Element& sampler) {
        const auto to_vector = [](std::span<const float> v) { return Vec3(v[0], v[1], v[2]); };
        const auto to_rotation = [](std::span<const float> v) {
            return Quat(v[3], v[0], v[1], v[2]);
        };
        if (path == "translation") {
            track_of(node).translation = channel_of<Vec3>(keys_of(sampler, 3, 3), to_vector);
            track_of(node).stepped.translation = is_stepped(sampler);
        } else if (path == "scale") {
            track_of(node).scale = channel_of<Vec3>(keys_of(sampler, 3, 3), to_vector);
            track_of(node).stepped.scale = is_stepped(sampler);
        } else if (path == "rotation") {
            track_of(node).rotation = channel_of<Quat>(keys_of(sampler, 4, 4), to_rotation);
            track_of(node).stepped.rotation = is_stepped(sampler);
        } else if (path == "weights") {
            for (const Index mesh : in_.scene.nodes[node].meshes) add_morph_track(mesh, sampler);
        } else {
            return false;
        }
        return true;
    }

    // The channels that our writer left out because they stay at rest. Another program may have
    // renumbered the nodes since, but a key at the rest value does no harm to any node.
    void add_resting_channels() {
        const Element lists = animation_.extras_object(timing_extra)[resting_channels_member];
        if (!lists) return;
        double start = last_tick(clip_);
        for_each_pose_channel(clip_, [&](const auto& keys) {
            if (!keys.empty()) start = std::min(start, keys.front().tick);
        });
        for (const NodePath path : node_paths)
            for (const Element& node : lists[name_of(path)].items())
                if (node.whole() < in_.node_of.size())
                    hold_at_rest(in_.node_of[node.whole()], path, start);
    }

    void hold_at_rest(Index node, NodePath path, double tick) {
        in_.accessors.charge(static_cast<double>(sizeof(Track)) / sizeof(float));
        const Srt rest = to_srt(in_.scene.nodes[node].rest);
        const auto hold = [&](auto& keys, const auto& value) {
            if (keys.empty()) keys.push_back({tick, value});
        };
        if (path == NodePath::translation) hold(track_of(node).translation, rest.translation);
        if (path == NodePath::rotation) hold(track_of(node).rotation, rest.rotation);
        if (path == NodePath::scale) hold(track_of(node).scale, rest.scale);
    }

    Track& track_of(Index node) {
        const auto [entry, is_new] = track_of_.try_emplace(node, count_of(clip_.tracks));
        if (is_new) clip_.tracks.push_back({in_.scene.nodes[node].name, node});
        return clip_.tracks[entry->second];
    }

    void add_morph_track(Index mesh, const Element& sampler) {
        const std::vector<float>& resting = in_.resting_weights[mesh];
        if (resting.empty() || !morphed_.insert(mesh).second) return;
        const auto to_weights = [&](std::span<const float> row) {
            MorphWeights weights;
            for (Index i = 0; i < count_of(row); ++i)
                if (row[i] != resting[i]) weights.push_back({i, row[i] - resting[i]});
            return weights;
        };
        clip_.morph_tracks.push_back(
            {mesh, channel_of<MorphWeights>(keys_of(sampler, resting.size(), 1), to_weights),
             is_stepped(sampler)});
    }

    /// `property` counts in the file, where one camera may serve several nodes.
    void add_property_tracks(AnimatedProperty property, const Element& sampler) {
        if (!property.is_of_camera()) {
            if (property.owner < in_.scene.materials.size())
                separate_glow(in_.scene.materials[property.owner]);
            return add_property_track(property, sampler);
        }
        const Index file_camera = property.owner;
        for (property.owner = 0; property.owner < count_of(in_.scene.cameras); ++property.owner) {
            const Node& node = in_.scene.nodes[in_.scene.cameras[property.owner].node];
            if (in_.root["nodes"].item(node.origin)["camera"].whole() == file_camera)
                add_property_track(property, sampler);
        }
    }

    /// A glow map that equals the base map was read as one with it, but they may move apart.
    void separate_glow(Material& material) const {
        const TextureMap* base = material.map(TextureMap::Role::diffuse);
        if (!base || material.map(TextureMap::Role::emissive) || material.emissive_adds ||
            material.emissive == Vec3(0))
            return;
        TextureMap glow = *base;
        glow.role = TextureMap::Role::emissive;
        material.maps.push_back(glow);
    }

    void add_property_track(const AnimatedProperty& property, const Element& sampler) {
        if (!has_property(in_.scene, property) || !properties_.insert(property).second) return;
        const std::size_t width = is_angle(property) ? 1 : 2;
        const auto to_value = [&](std::span<const float> v) {
            return Vec2(v[0], width == 2 ? v[1] : 0);
        };
        clip_.property_tracks.push_back({property,
                                         channel_of<Vec2>(keys_of(sampler, width, width), to_value),
                                         is_stepped(sampler)});
    }

    KeyTable keys_of(const Element& sampler, std::size_t width, std::size_t accessor_width) {
        const double rate = clip_.ticks_per_second;
        const std::string_view interpolation = sampler["interpolation"].text();
        const bool is_spline = interpolation == "CUBICSPLINE";
        KeyTable table{width, ticks_of(in_.accessors.floats(sampler["input"], 1), rate),
                       in_.accessors.floats(sampler["output"], accessor_width)};
        if (table.values.size() != table.ticks.size() * width * (is_spline ? 3 : 1))
            sampler["output"].fail("does not have a value for each time");
        in_.accessors.charge(static_cast<double>(table.ticks.size()) * 4);  // Keys are wider.

        if (table.ticks.empty() || !is_spline) return table;
        const std::vector<std::size_t> pieces = pieces_of_spline(table, rate);
        in_.accessors.charge(std::accumulate(pieces.begin(), pieces.end(), 0.0) *
                             static_cast<double>(width + 4));
        in_.diagnostics.note(
            "resampled", {},
            "took cubic splines as linear keys that stay within about 0.1% of each one's range");
        return linear_from_spline(table, rate, pieces);
    }

    Input& in_;
    Element animation_;
    Clip clip_;
    std::map<Index, Index> track_of_;
    std::set<Index> morphed_;
    std::set<AnimatedProperty> properties_;
};

}  // namespace

void read_animations(Input& in) {
    for (const Element& animation : in.root["animations"].items()) {
        const Index index = append(in.scene.clips, ClipReader(in, animation).read());
        in.scene.clips[index].origin = index;
    }
}

}  // namespace rigmill::gltf
