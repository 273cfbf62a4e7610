#include <algorithm>
#include <map>

#include "formats/gltf/constants.h"
#include "formats/gltf/rounded_rotations.h"
#include "formats/gltf/still_channels.h"
#include "formats/gltf/write.h"
#include "lib/core/parallel.h"
#include "lib/scene/decompose.h"
#include "lib/scene/properties.h"
#include "lib/scene/steps.h"

namespace rigmill::gltf {
namespace {

ClipCurves curves_of_clips(const WriteJob& job, const Layout& layout) {
    constexpr std::size_t keys_worth_a_thread = 10'000;
    ClipCurves clips;
    clips.reserve(job.scene.clips.size());
    for (const Clip& clip : job.scene.clips) {
        std::vector<NodeCurves>& tracks = clips.emplace_back(clip.tracks.size());
        const auto convert = [&](std::size_t i) {
            tracks[i] = curves_of(job.scene, layout, clip.tracks[i], clip.ticks_per_second);
        };
        parallel_for(tracks.size(), convert, key_count(clip) < keys_worth_a_thread ? 1 : 0);

        std::set<Index> stand_ins_moved;
        const auto is_repeated = [&](const NodeCurves& track) {
            return track.node >= job.scene.nodes.size() &&
                   !stand_ins_moved.insert(track.node).second;
        };
        if (std::erase_if(tracks, is_repeated) > 0)
            job.dropped("repeated tracks for a missing node", "a node has one in a clip");
    }
    return clips;
}

template <class T>
KeyTimes times_of(const Channel<T>& keys, double ticks_per_second) {
    const auto is_like_first = [&](const Key<T>& key) { return key.value == keys.front().value; };
    return {seconds_of_keys(keys, ticks_per_second), std::ranges::all_of(keys, is_like_first)};
}

struct MorphCurve : KeyTimes {
    MorphTrack track;
};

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
        if (scene_.clips.empty()) return;
        ClipCurves curves = curves_of_clips(out_.job, layout_);
        mark_still_curves(curves, scene_, layout_);
        report_rounded_rotations(out_.job, curves);
        write_objects(out_.json, "animations", scene_.clips, [&](const Clip& clip) {
            const auto index = static_cast<Index>(&clip - scene_.clips.data());
            add_channels(index, std::move(curves[index]));
            write_clip(clip);
        });
        report_lost_shear(out_.job, worst_shear_, layout_.is_animated);
    }

private:
    using Use = BufferBuilder::Use;
    using Bounds = BufferBuilder::Bounds;

    struct Sampler {
        Index input = no_index;
        Index output = no_index;
        std::string_view interpolation;  ///< Empty for linear keys.
    };
    struct Target {
        Index sampler;
        Index node;
        std::string_view path;
        std::string pointer;  ///< In place of the node.
    };

    void add_channels(Index index, std::vector<NodeCurves> tracks) {
        const Clip& clip = scene_.clips[index];
        samplers_.clear();
        targets_.clear();
        left_out_.clear();
        old_channels_ = out_.carried.channels_of(index);
        std::vector<MorphCurve> morphs = drawn_morphs(clip);
        drop_constant_keys(timed_channels(tracks, morphs), clip.ticks_per_frame > 0);

        for (const NodeCurves& track : tracks) {
            for (const NodePath path : node_paths) add_curve(track.node, path, track[path]);
            if (track.node < scene_.nodes.size())
                note_shear({track.shear.amount, track.node, index, track.shear.tick});
        }
        for (const MorphCurve& morph : morphs) add_morph_curve(morph);
        for (const PropertyTrack& track : clip.property_tracks) add_property_track(clip, track);
        if (targets_.empty()) add_idle_channel();
    }

    std::vector<MorphCurve> drawn_morphs(const Clip& clip) const {
        std::vector<MorphCurve> morphs;
        for (const MorphTrack& track : clip.morph_tracks) {
            if (track.weights.empty() || scene_.meshes[track.mesh].targets.empty()) continue;
            const Index mesh = layout_.mesh_of_source[track.mesh];
            if (mesh == no_index || layout_.meshes[mesh].holders.empty()) {
                out_.job.dropped("the animation of meshes that are not drawn",
                                 "glTF animates nodes");
                continue;
            }
            MorphTrack steps = without_holds(track, clip.ticks_per_second);
            KeyTimes times = times_of(steps.weights, clip.ticks_per_second);
            morphs.push_back({std::move(times), std::move(steps)});
        }
        return morphs;
    }

    // Properties do not count, since many players pass over their channels.
    std::vector<KeyTimes*> timed_channels(std::vector<NodeCurves>& tracks,
                                          std::vector<MorphCurve>& morphs) {
        std::vector<KeyTimes*> channels;
        channels.reserve(tracks.size() * node_paths.size() + morphs.size());
        for (NodeCurves& track : tracks)
            for (const NodePath path : node_paths)
                if (!track[path].seconds.empty() && !keeps_spline(track.node, path))
                    channels.push_back(&track[path]);
        for (MorphCurve& morph : morphs) channels.push_back(&morph);
        return channels;
    }

    void write_clip(const Clip& clip) {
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
        const Vec3 place = layout_.nodes[node].rest.translation;
        Curve idle;
        idle.seconds.resize(1);
        idle.values = std::vector{place.x, place.y, place.z};
        add_curve(node, NodePath::translation, idle);
    }

    void write_timing(const Clip& clip) {
        json::Writer& json = out_.json;
        json.key("extras").begin_object().key(timing_extra).begin_object();
        json.field("version", timing_version).field("ticksPerSecond", clip.ticks_per_second);
        if (clip.ticks_per_frame > 0) json.field("ticksPerFrame", clip.ticks_per_frame);
        if (clip.playback != Playback::unspecified)
            json.field("playback", playback_names[static_cast<int>(clip.playback)]);
        write_events(json, clip.events);
        write_left_out();
        json.end();
        out_.carried.write_extras_members(json, "animations", clip.origin);
        json.end();
    }

    // So that the clip is whole again when we read it, and can be merged into another model.
    void write_left_out() {
        if (left_out_.empty()) return;
        out_.json.key(resting_channels_member).begin_object();
        for (const auto& [path, nodes] : left_out_) write_list(out_.json, name_of(path), nodes);
        out_.json.end();
    }

    // Whether the source's cubic spline can be copied. The scene's keys only approximate it.
    bool keeps_spline(Index node, NodePath path) const {
        const auto old = old_channels_.find({node, name_of(path)});
        return old != old_channels_.end() && old->second.is_unchanged &&
               old->second.sampler["interpolation"].text() == "CUBICSPLINE";
    }

    void add_curve(Index node, NodePath path, const Curve& curve) {
        if (curve.values.empty()) return;
        if (curve.seconds.empty()) return left_out_[path].push_back(node);
        const Element old = old_channels_[{node, name_of(path)}].sampler;
        AccessorCopier& copier = out_.copier;
        const Sampler sampler =
            keeps_spline(node, path)
                ? Sampler{copier.copy(old["input"], Use::keys),
                          copier.copy(old["output"], Use::keys), "CUBICSPLINE"}
                : Sampler{copier.named_like(add_times(curve.seconds), old["input"]),
                          copier.named_like(add_values(curve, path), old["output"]),
                          interpolation_of(curve.stepped)};
        targets_.push_back({append(samplers_, sampler), node, name_of(path)});
    }

    Index add_values(const Curve& curve, NodePath path) {
        std::vector<float> repeated;
        for (std::size_t key = 0; curve.is_constant && key < curve.seconds.size(); ++key)
            repeated.insert(repeated.end(), curve.values.begin(), curve.values.end());
        return out_.buffer.add_floats(curve.is_constant ? repeated : curve.values, width_of(path),
                                      Use::keys, Bounds::omitted,
                                      storage_of(curve, path, out_.job.options));
    }

    void add_morph_curve(const MorphCurve& morph) {
        const MorphTrack& track = morph.track;
        const Index times = add_times(morph.seconds);
        const Index weights = add_weights(
            morph.is_constant ? Channel<MorphWeights>(morph.seconds.size(), track.weights.front())
                              : track.weights,
            scene_.meshes[track.mesh].targets.size());
        const Index sampler = append(samplers_, {times, weights, interpolation_of(track.stepped)});
        for (const Index node : layout_.meshes[layout_.mesh_of_source[track.mesh]].holders)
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
        const Index values =
            out_.buffer.add_floats(numbers, is_angle(track.property) ? 1 : 2, Use::keys);
        const Index sampler = append(samplers_, {times, values, interpolation_of(track.stepped)});
        for (std::string& pointer : pointers)
            targets_.push_back({sampler, no_index, "pointer", std::move(pointer)});
    }

    // Every key has a weight for every target. For vertex frames that is the square of their
    // number, nearly all zeros; but a plain table is what every player reads.
    Index add_weights(const Channel<MorphWeights>& keys, std::size_t target_count) {
        const std::size_t largest_plain_table = out_.job.options.compact ? 1 << 7 : 1 << 18;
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
        return out_.buffer.add_floats(table, 1, Use::keys);
    }

    Index add_times(const std::vector<float>& seconds) {
        return out_.buffer.add_floats(seconds, 1, Use::keys, Bounds::stated);
    }

    void note_shear(const ShearSample& sample) {
        if (sample.amount > worst_shear_.amount) worst_shear_ = sample;
    }

    Output& out_;
    const Scene& scene_;
    const Layout& layout_;
    CarryOver::SourceChannels old_channels_;
    std::vector<Sampler> samplers_;
    std::vector<Target> targets_;
    std::map<NodePath, std::vector<Index>> left_out_;
    ShearSample worst_shear_;
};

}  // namespace

void write_animations(Output& out, const Layout& layout) {
    AnimationWriter(out, layout).write();
}

}  // namespace rigmill::gltf
