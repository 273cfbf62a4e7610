#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "formats/gltf/constants.h"
#include "formats/gltf/curves.h"
#include "formats/gltf/read.h"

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

void read_timing(Clip& clip, const Element& extras) {
    clip.ticks_per_second = usual_tick_rate;
    if (!extras.is_object() || !extras[timing_extra].is_object()) return;
    const Element timing = extras[timing_extra];
    const double rate = timing["ticksPerSecond"].number(0);
    if (timing["version"].number(0) != timing_version || rate < 1e-6 || rate > 1e12) return;
    clip.ticks_per_second = rate;
    clip.ticks_per_frame = std::max(timing["ticksPerFrame"].number(0), 0.0);
    const auto playback = std::ranges::find(playback_names, timing["playback"].text());
    if (playback != playback_names.end())
        clip.playback = static_cast<Playback>(playback - playback_names.begin());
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
        read_timing(clip_, animation_["extras"]);
        for (const Element& channel : animation_["channels"].items()) add_channel(channel);

        bool was_disordered = false;
        for (Track& track : clip_.tracks) was_disordered |= sort_keys(track);
        for (MorphTrack& track : clip_.morph_tracks) was_disordered |= sort_keys(track);
        if (was_disordered)
            in_.diagnostics.warn("key-order", {}, "sorted keys that were out of order or repeated");
        return std::move(clip_);
    }

private:
    void add_channel(const Element& channel) {
        const Element target = channel["target"];
        const Index file_node = target["node"].index_into(in_.root["nodes"]);
        if (file_node == no_index) return;  // The target is in an extension, reported as such.
        const Index node = in_.node_of[file_node];
        const Element samplers = animation_["samplers"];
        const Element sampler = samplers.item(channel["sampler"].required().index_into(samplers));

        const auto to_vector = [](std::span<const float> v) { return Vec3(v[0], v[1], v[2]); };
        const auto to_rotation = [](std::span<const float> v) {
            return Quat(v[3], v[0], v[1], v[2]);
        };
        const std::string_view path = target["path"].text();
        if (path == "translation")
            track_of(node).translation = channel_of<Vec3>(keys_of(sampler, 3, 3), to_vector);
        else if (path == "scale")
            track_of(node).scale = channel_of<Vec3>(keys_of(sampler, 3, 3), to_vector);
        else if (path == "rotation")
            track_of(node).rotation = channel_of<Quat>(keys_of(sampler, 4, 4), to_rotation);
        else if (path == "weights")
            for (const Index mesh : in_.scene.nodes[node].meshes) add_morph_track(mesh, sampler);
        else
            target["path"].fail("is not translation, rotation, scale or weights");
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
            {mesh, channel_of<MorphWeights>(keys_of(sampler, resting.size(), 1), to_weights)});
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

        if (table.ticks.empty()) return table;
        if (interpolation == "STEP") return linear_from_steps(table, rate / usual_tick_rate);
        if (!is_spline) return table;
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
};

}  // namespace

void read_animations(Input& in) {
    for (const Element& animation : in.root["animations"].items()) {
        const Index index = append(in.scene.clips, ClipReader(in, animation).read());
        in.scene.clips[index].origin = index;
    }
}

}  // namespace rigmill::gltf
