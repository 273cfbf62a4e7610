#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "formats/gltf/constants.h"
#include "formats/gltf/shear.h"
#include "formats/gltf/write.h"
#include "lib/anim/key_forms.h"
#include "lib/anim/sample.h"
#include "lib/core/parallel.h"
#include "lib/scene/decompose.h"
#include "lib/scene/properties.h"
#include "lib/scene/steps.h"

namespace rigmill::gltf {
namespace {

template <class T>
struct Curve {
    std::vector<float> seconds;
    std::vector<T> values;
    bool stepped = false;
};

struct TrackCurves {
    Curve<Vec3> scale;
    Curve<Vec4> rotation;
    Curve<Vec3> translation;
    ShearSample shear;
};

// Keys that floats cannot tell apart are moved apart, since times must ascend strictly.
template <class T>
std::vector<float> seconds_of_keys(const Channel<T>& keys, double ticks_per_second) {
    constexpr float forever = std::numeric_limits<float>::infinity();
    std::vector<float> seconds;
    seconds.reserve(keys.size());
    for (const Key<T>& key : keys) {
        const auto time = static_cast<float>(key.tick / ticks_per_second);
        const bool collides = !seconds.empty() && time <= seconds.back();
        seconds.push_back(collides ? std::nextafter(seconds.back(), forever) : time);
    }
    return seconds;
}

TrackCurves matrix_curves(const Channel<Mat4>& keys, double ticks_per_second, Srt previous) {
    const std::vector<float> seconds = seconds_of_keys(keys, ticks_per_second);
    TrackCurves curves{{seconds}, {seconds}, {seconds}};
    curves.scale.values.reserve(keys.size());
    curves.rotation.values.reserve(keys.size());
    curves.translation.values.reserve(keys.size());
    for (const Key<Mat4>& key : keys) {
        previous = decompose(key.value, previous).srt;
        curves.scale.values.push_back(previous.scale);
        curves.rotation.values.push_back(to_xyzw(previous.rotation));
        curves.translation.values.push_back(previous.translation);
        if (const float shear = shear_of(key.value); shear > curves.shear.amount)
            curves.shear = {.amount = shear, .tick = key.tick};
    }
    return curves;
}

// A mirrored rest matrix splits into components in more than one way. Where the node was written
// with another value than this track assumes, a channel without keys needs one after all.
template <class T>
Channel<T> keys_or_rest(const Channel<T>& keys, const T& assumed, const T& written) {
    return keys.empty() && assumed != written ? Channel<T>{{0, assumed}} : keys;
}

Curve<Vec3> vector_curve(const Channel<Vec3>& keys, double ticks_per_second) {
    Curve<Vec3> curve{seconds_of_keys(keys, ticks_per_second)};
    for (const Key<Vec3>& key : keys) curve.values.push_back(key.value);
    return curve;
}

// Neighbours go on one side, since some players would turn the long way.
Curve<Vec4> rotation_curve(const Channel<Quat>& keys, double ticks_per_second) {
    Curve<Vec4> curve{seconds_of_keys(keys, ticks_per_second)};
    Quat previous = keys.empty() ? Srt().rotation : keys.front().value;
    for (const Key<Quat>& key : keys) {
        previous = on_side_of(unit(key.value), previous);
        curve.values.push_back(to_xyzw(previous));
    }
    return curve;
}

TrackCurves linear_curves(const Scene& scene, const Track& track, double rate, const Srt& written) {
    if (!track.matrix.empty()) return matrix_curves(track.matrix, rate, written);
    Srt assumed = rest_values(track, rest_of(scene, track));
    assumed.rotation = on_side_of(assumed.rotation, written.rotation);
    return {vector_curve(keys_or_rest(track.scale, assumed.scale, written.scale), rate),
            rotation_curve(keys_or_rest(track.rotation, assumed.rotation, written.rotation), rate),
            vector_curve(track.translation, rate)};
}

TrackCurves curves_of(const Scene& scene, const Track& track, double rate, const Srt& written) {
    TrackCurves linear = linear_curves(scene, track, rate, written);
    if (track.stepped == SteppedChannels{}) return linear;
    Track steps = track.matrix.empty() ? track : as_components(track, written, rate);
    drop_holds(steps, rate);
    TrackCurves curves = linear_curves(scene, steps, rate, written);
    curves.scale.stepped = steps.stepped.scale;
    curves.rotation.stepped = steps.stepped.rotation;
    curves.translation.stepped = steps.stepped.translation;
    curves.shear = linear.shear;
    return curves;
}

MorphTrack without_holds(const MorphTrack& track, double ticks_per_second) {
    Clip clip{.ticks_per_second = ticks_per_second, .morph_tracks = {track}};
    drop_holds(clip);
    return std::move(clip.morph_tracks.front());
}

void write_events(json::Writer& json, const std::vector<ClipEvent>& events) {
    write_objects(json, "events", events, [&](const ClipEvent& event) {
        json.field("tick", event.tick).field("name", event.name);
        if (event.data.empty()) return;
        json.key("data").begin_array();
        for (const auto& [key, value] : event.data)
            json.begin_array().value(key).value(value).end();
        json.end();
    });
}

std::string_view interpolation_of(bool stepped) {
    return stepped ? "STEP" : "";
}

class AnimationWriter {
public:
    AnimationWriter(Output& out, const Layout& layout)
        : out_(out), scene_(out.job.scene), layout_(layout) {}

    void write() {
        for (Index node = 0; node < count_of(scene_.nodes); ++node)
            if (layout_.is_animated[node])
                note_shear({shear_of(to_matrix(scene_.nodes[node].rest)), node});
        write_objects(out_.json, "animations", scene_.clips,
                      [&](const Clip& clip) { write_clip(clip); });
        report_lost_shear(out_.job, worst_shear_, layout_.is_animated);
    }

private:
    struct Sampler {
        Index input = no_index;
        Index output = no_index;
        std::string_view interpolation;  ///< Empty for linear keys.
    };
    struct Target {
        Index sampler;
        Index node;
        const char* path;
        std::string pointer;  ///< In place of the node.
    };

    void write_clip(const Clip& clip) {
        samplers_.clear();
        targets_.clear();
        old_channels_ = out_.carried.channels_of(static_cast<Index>(&clip - scene_.clips.data()));
        add_tracks(clip);
        for (const MorphTrack& track : clip.morph_tracks)
            add_morph_track(clip, without_holds(track, clip.ticks_per_second));
        for (const PropertyTrack& track : clip.property_tracks) add_property_track(clip, track);
        if (targets_.empty()) add_idle_channel();

        json::Writer& json = out_.json;
        out_.write_name(clip.name);
        write_objects(json, "samplers", samplers_, [&](const Sampler& sampler) {
            json.field("input", sampler.input).field("output", sampler.output);
            if (!sampler.interpolation.empty()) json.field("interpolation", sampler.interpolation);
        });
        write_objects(json, "channels", targets_, [&](const Target& target) {
            json.field("sampler", target.sampler).key("target").begin_object();
            write_index(json, "node", target.node);
            json.field("path", target.path);
            if (!target.pointer.empty()) {
                json.key("extensions").begin_object();
                out_.begin_extension(pointer_extension)
                    .field("pointer", target.pointer)
                    .end()
                    .end();
            }
            json.end();
        });
        write_timing(clip);
    }

    // An animation needs a channel. Players ignore one on a skinned mesh, and the validator says
    // so.
    void add_idle_channel() {
        const auto still = std::ranges::find(layout_.nodes, no_index, &Layout::Node::skin);
        const auto node =
            static_cast<Index>(still == layout_.nodes.end() ? 0 : still - layout_.nodes.begin());
        add_curve(node, "translation", Curve<Vec3>{{0}, {layout_.nodes[node].rest.translation}});
    }

    void write_timing(const Clip& clip) {
        json::Writer& json = out_.json;
        json.key("extras").begin_object().key(timing_extra).begin_object();
        json.field("version", timing_version).field("ticksPerSecond", clip.ticks_per_second);
        if (clip.ticks_per_frame > 0) json.field("ticksPerFrame", clip.ticks_per_frame);
        if (clip.playback != Playback::unspecified)
            json.field("playback", playback_names[static_cast<int>(clip.playback)]);
        write_events(json, clip.events);
        json.end();
        out_.carried.write_extras_members(json, "animations", clip.origin);
        json.end();
    }

    void add_tracks(const Clip& clip) {
        constexpr std::size_t keys_worth_a_thread = 10'000;
        std::vector<TrackCurves> curves(clip.tracks.size());
        const auto convert = [&](std::size_t i) {
            const Track& track = clip.tracks[i];
            curves[i] = curves_of(scene_, track, clip.ticks_per_second,
                                  layout_.nodes[layout_.node_of(track)].rest);
        };
        parallel_for(curves.size(), convert, key_count(clip) < keys_worth_a_thread ? 1 : 0);

        std::set<Index> stand_ins_moved;
        for (std::size_t i = 0; i < curves.size(); ++i) {
            const Track& track = clip.tracks[i];
            const Index node = layout_.node_of(track);
            if (track.node == no_index && !stand_ins_moved.insert(node).second) {
                out_.job.dropped("repeated tracks for a missing node", "a node has one in a clip");
                continue;
            }
            const TrackCurves own = std::move(curves[i]);
            add_curve(node, "translation", own.translation);
            add_curve(node, "rotation", own.rotation);
            add_curve(node, "scale", own.scale);
            const auto clip_index = static_cast<Index>(&clip - scene_.clips.data());
            if (track.node != no_index)
                note_shear({own.shear.amount, node, clip_index, own.shear.tick});
        }
    }

    template <class T>
    void add_curve(Index node, const char* path, const Curve<T>& curve) {
        if (curve.values.empty()) return;
        const CarryOver::SourceChannel& old = old_channels_[{node, path}];
        const Element input = old.sampler["input"];
        const Element output = old.sampler["output"];
        Sampler sampler{.interpolation = old.sampler["interpolation"].text()};
        if (old.is_unchanged &&
            sampler.interpolation == "CUBICSPLINE") {  // The keys only follow it.
            sampler.input = out_.copier.copy(input, BufferBuilder::Use::other);
            sampler.output = out_.copier.copy(output, BufferBuilder::Use::other);
        } else {
            sampler = {out_.copier.named_like(add_times(curve.seconds), input),
                       out_.copier.named_like(out_.buffer.add_elements(curve.values), output),
                       interpolation_of(curve.stepped)};
        }
        targets_.push_back({append(samplers_, sampler), node, path});
    }

    void add_morph_track(const Clip& clip, const MorphTrack& track) {
        const std::size_t target_count = scene_.meshes[track.mesh].targets.size();
        if (track.weights.empty() || target_count == 0) return;
        const Index mesh = layout_.mesh_of_source[track.mesh];
        if (mesh == no_index || layout_.meshes[mesh].holders.empty())
            return out_.job.dropped("the animation of meshes that are not drawn",
                                    "glTF animates nodes");

        const Index times = add_times(seconds_of_keys(track.weights, clip.ticks_per_second));
        const Index sampler = append(samplers_, {times, add_weights(track.weights, target_count),
                                                 interpolation_of(track.stepped)});
        for (const Index node : layout_.meshes[mesh].holders)
            targets_.push_back({sampler, node, "weights"});
    }

    void add_property_track(const Clip& clip, const PropertyTrack& track) {
        if (track.values.empty()) return;
        std::vector<std::string> pointers = out_.moving_maps.pointers_to(track.property);
        if (pointers.empty())
            return out_.job.dropped("the motion of a texture map", "the map itself is not written");

        std::vector<float> numbers;
        for (const Key<Vec2>& key : track.values) {
            numbers.push_back(track.property.is_of_camera() ? legal_field_of_view(key.value.x)
                                                            : key.value.x);
            if (!is_angle(track.property)) numbers.push_back(key.value.y);
        }
        const Index times = add_times(seconds_of_keys(track.values, clip.ticks_per_second));
        const Index values = out_.buffer.add_floats(numbers, is_angle(track.property) ? 1 : 2);
        const Index sampler = append(samplers_, {times, values, interpolation_of(track.stepped)});
        for (std::string& pointer : pointers)
            targets_.push_back({sampler, no_index, "pointer", std::move(pointer)});
    }

    // Every key has a weight for every target. For vertex frames that is the square of their
    // number, nearly all zeros; but a plain table is what every player reads.
    Index add_weights(const Channel<MorphWeights>& keys, std::size_t target_count) {
        constexpr std::size_t largest_plain_table = 1 << 18;
        const std::size_t count = keys.size() * target_count;
        if (count > no_index)
            throw Error("format-limit", {}, "a clip has more morph weights than glTF can index");
        std::vector<Index> places;
        std::vector<float> weights;
        for (std::size_t key = 0; key < keys.size(); ++key) {
            for (const MorphWeight& morph : keys[key].value) {
                places.push_back(static_cast<Index>(key * target_count + morph.target));
                weights.push_back(morph.weight);
            }
        }
        if (count > largest_plain_table && !places.empty() && places.size() < count / 2)
            return out_.buffer.add_sparse(count, places, weights);
        std::vector<float> table(count);
        for (std::size_t i = 0; i < places.size(); ++i) table[places[i]] = weights[i];
        return out_.buffer.add_floats(table, 1);
    }

    Index add_times(const std::vector<float>& seconds) {
        const auto [entry, is_new] = times_.try_emplace(seconds);
        if (is_new) {
            entry->second = out_.buffer.add_floats(seconds, 1, BufferBuilder::Use::other,
                                                   BufferBuilder::Bounds::stated);
        }
        return entry->second;
    }

    void note_shear(const ShearSample& sample) {
        if (sample.amount > worst_shear_.amount) worst_shear_ = sample;
    }

    Output& out_;
    const Scene& scene_;
    const Layout& layout_;
    std::map<std::vector<float>, Index> times_;
    CarryOver::SourceChannels old_channels_;
    std::vector<Sampler> samplers_;
    std::vector<Target> targets_;
    ShearSample worst_shear_;
};

}  // namespace

void write_animations(Output& out, const Layout& layout) {
    AnimationWriter(out, layout).write();
}

}  // namespace rigmill::gltf
