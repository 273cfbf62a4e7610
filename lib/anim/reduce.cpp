// Nodes are reduced from the root down. Each is tested with its ancestors as already reduced and
// its descendants as they were, on a box around all that it moves. A descendant can therefore
// always stay within the bound by keeping its keys, and the bound holds for the whole hierarchy.
#include "lib/anim/reduce.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "lib/anim/deform.h"
#include "lib/anim/joint_box.h"
#include "lib/anim/lane_box.h"
#include "lib/anim/map_channels.h"
#include "lib/anim/node_by_node.h"
#include "lib/anim/playhead.h"
#include "lib/anim/reduce_morphs.h"
#include "lib/anim/sample.h"
#include "lib/anim/thin_channel.h"
#include "lib/anim/track_nodes.h"
#include "lib/core/parallel.h"

namespace rigmill {
namespace {

/// Between two tested times no node turns further than this, in radians. An error that turns along
/// with the nodes can then swell in between by a quarter of the angle's square, which is 0.6%.
/// `reserve` is the part of the tolerance that is kept for that.
constexpr float widest_turn = 0.15f;
constexpr float reserve = 0.02f;

constexpr std::size_t ticks_in_stretch = 256;

/// Every node's axes at unit length: in the world, and in its parent if it has a track.
void find_axes(Playhead& playhead, const Clip& clip, double tick, std::vector<Lanes>& axes) {
    const auto add = [&](const Mat4& matrix) {
        for (int i = 0; i < 3; ++i) {
            const Lanes axis = lanes_of(matrix[i]);
            const float length = std::sqrt(lanes_dot(axis, axis));
            axes.push_back(std::isnormal(length) ? axis / length : Lanes{});
        }
    };
    axes.clear();
    const Pose& pose = playhead.pose_at(tick);
    for (const Mat4& matrix : pose.world) add(matrix);
    for (const Track& track : clip.tracks)
        if (track.node != no_index) add(pose.local[track.node]);
}

int steps_between(const std::vector<Lanes>& from, const std::vector<Lanes>& to) {
    float square = 0;
    for (std::size_t i = 0; i < from.size(); ++i)
        square = std::max(square, lanes_dot(to[i] - from[i], to[i] - from[i]));
    const float turn = 2 * std::asin(std::min(std::sqrt(square) / 2, 1.0f));
    return std::max(static_cast<int>(turn / widest_turn) + 1, 2);
}

std::vector<double> ticks_to_bound(const Scene& scene, const Clip& clip) {
    std::vector<double> keys = key_ticks(clip);
    if (keys.empty()) return keys;
    std::vector<int> steps(keys.size() - 1);
    for_stretches(steps.size(), ticks_in_stretch, [&](std::size_t first, std::size_t end) {
        Playhead playhead(scene, clip);
        std::vector<Lanes> from;
        std::vector<Lanes> to;
        find_axes(playhead, clip, keys[first], from);
        for (std::size_t i = first; i < end; ++i) {
            find_axes(playhead, clip, keys[i + 1], to);
            steps[i] = steps_between(from, to);
            std::swap(from, to);
        }
    });
    std::vector<double> ticks;
    for (std::size_t i = 0; i < steps.size(); ++i)
        for (int step = 0; step < steps[i]; ++step)
            ticks.push_back(keys[i] + (keys[i + 1] - keys[i]) * step / steps[i]);
    ticks.push_back(keys.back());
    return ticks;
}

/// The nodes that have a track or are above one, in lists by their depth.
std::vector<std::vector<Index>> generations_of(const Scene& scene, std::span<Track* const> tracks,
                                               const std::vector<bool>& is_above_track) {
    std::vector<std::vector<Index>> generations;
    std::vector<std::size_t> depths(tracks.size());
    for (Index node = 0; node < count_of(depths); ++node) {
        if (!tracks[node] && !is_above_track[node]) continue;
        if (const Index parent = scene.nodes[node].parent; parent != no_index)
            depths[node] = depths[parent] + 1;
        generations.resize(std::max(generations.size(), depths[node] + 1));
        generations[depths[node]].push_back(node);
    }
    return generations;
}

/// A node's place on the heaviest chain from a root to a tip that passes through it.
struct ChainPlace {
    float above = 0;  ///< Its own weight and those of its ancestors.
    float below = 0;  ///< The weight of the rest of the chain.
};

template <class WeightOf>
std::vector<ChainPlace> places_on_chains(const Scene& scene, WeightOf weight_of) {
    std::vector<ChainPlace> places(scene.nodes.size());
    for (Index node = count_of(places); node-- > 0;) {
        const float weight = places[node].above = weight_of(node);
        if (const Index parent = scene.nodes[node].parent; parent != no_index)
            places[parent].below = std::max(places[parent].below, places[node].below + weight);
    }
    for (Index node = 0; node < count_of(places); ++node)
        if (const Index parent = scene.nodes[node].parent; parent != no_index)
            places[node].above += places[parent].above;
    return places;
}

/// A joint without vertices must still point the right way, for what a game attaches to it.
std::vector<Box> reach_with_joints(const Scene& scene) {
    std::vector<Box> reach = reach_of_nodes(scene);
    const Pose rest = rest_pose(scene);
    const float size = model_size(scene);
    for (std::size_t node = 0; node < reach.size(); ++node)
        add_transformed_box(reach[node], joint_box(rest.world[node], size), Mat4(1));
    return reach;
}

/// Jumps stay where they are, so a stepped channel loses only the keys that change nothing.
void drop_repeated_steps(Clip& clip) {
    const auto drop_repeats = [](auto& keys, bool stepped) {
        const auto repeats = [](const auto& a, const auto& b) { return a.value == b.value; };
        if (stepped) keys.erase(std::unique(keys.begin(), keys.end(), repeats), keys.end());
    };
    clip = map_channels(std::move(clip), drop_repeats, keep_events);
}

/// Makes, for any two of a channel's keys, an optional function from a fraction to the blend there.
auto blender_of(const Channel<Vec3>& keys) {
    return [&keys](std::size_t from, std::size_t to) {
        const auto at = [a = keys[from].value, b = keys[to].value](float fraction) {
            return blend(a, b, fraction);
        };
        return std::optional(at);
    };
}

/// There is none for half a turn, which an engine might play either way round.
auto blender_of(const Channel<Quat>& keys) {
    return [&keys](std::size_t from, std::size_t to) {
        const Quat& a = keys[from].value;
        const Quat& b = keys[to].value;
        const Arc arc(a, b);
        const auto at = [&a, holds = a == b, arc](float fraction) {
            return holds ? a : arc.at(fraction);
        };
        return arc.is_half_turn() ? std::nullopt : std::optional(at);
    };
}

/// Likewise. Matrices are taken apart once for all blends.
auto blender_of(const Channel<Mat4>& keys) {
    std::vector<Decomposition> parts(keys.size());
    for_stretches(keys.size(), 4 * ticks_in_stretch, [&](std::size_t first, std::size_t end) {
        for (std::size_t i = first; i < end; ++i) parts[i] = decompose(keys[i].value);
    });
    return [&keys, parts = std::move(parts)](std::size_t from, std::size_t to) {
        const Mat4& a = keys[from].value;
        const Mat4& b = keys[to].value;
        const bool are_plain = parts[from].is_unambiguous() && parts[to].is_unambiguous();
        const MatrixBlend motion =
            are_plain ? MatrixBlend(parts[from], parts[to]) : MatrixBlend(a, b);
        const auto at = [&a, holds = a == b, motion](float fraction) {
            return holds ? a : motion.at(fraction);
        };
        return motion.is_half_turn() ? std::nullopt : std::optional(at);
    };
}

/// Whether `holds(i)` for each i from `first` up to `end`. A blend is likeliest to fail halfway.
template <class Holds>
bool all_from_middle(std::size_t first, std::size_t end, Holds holds) {
    const std::size_t count = end > first ? end - first : 0;
    for (std::size_t i = count / 2; i < count / 2 + count; ++i)
        if (!holds(first + (i < count ? i : i - count))) return false;
    return true;
}

class Reducer {
public:
    Reducer(const Scene& scene, const Clip& clip, std::span<const Box> reach)
        : scene_(scene),
          ticks_(ticks_to_bound(scene, clip)),
          reach_(reach.begin(), reach.end()),
          moments_(reach.size()),
          has_children_(reach.size()) {
        for (const Node& node : scene.nodes)
            if (node.parent != no_index) has_children_[node.parent] = true;
        std::vector<bool> has_track(reach.size());
        for (const Track& track : clip.tracks)
            if (track.node != no_index) has_track[track.node] = true;
        is_above_track_.resize(reach.size());
        const auto may_change = [&](std::size_t node) {
            return has_track[node] || is_above_track_[node];
        };
        for (Index node = count_of(reach); node-- > 0;)
            if (const Index parent = scene.nodes[node].parent;
                parent != no_index && may_change(node))
                is_above_track_[parent] = true;

        // Fresh memory is slow enough to be worth sharing out.
        const auto make_room = [&](std::size_t node) {
            if (may_change(node)) moments_[node].resize(ticks_.size());
        };
        parallel_for(reach.size(), make_room, threads());
        for_stretches(ticks_.size(), ticks_in_stretch, [&](std::size_t first, std::size_t end) {
            Playhead playhead(scene, clip);
            std::vector<Corners> descendants;
            for (std::size_t i = first; i < end; ++i)
                set_moment(i, playhead.world_at(ticks_[i]), descendants);
        });
    }

    void reduce(Clip& clip, float tolerance) {
        std::vector<Track*> tracks(scene_.nodes.size());
        for (Track& track : clip.tracks)
            if (track.node != no_index) tracks[track.node] = &track;
        const std::vector<float> shares = shares_of_tolerance(tracks);

        for (const std::vector<Index>& nodes : generations_of(scene_, tracks, is_above_track_)) {
            const auto reduce_node = [&](std::size_t i) {
                const Index node = nodes[i];
                const Index parent = scene_.nodes[node].parent;
                if (tracks[node])
                    reduce_track(*tracks[node], parent == no_index ? 0 : tolerance * shares[parent],
                                 tolerance * shares[node]);
                if (is_above_track_[node]) follow_track(node, tracks[node]);
            };
            parallel_for(nodes.size(), reduce_node, threads());
        }
    }

private:
    struct NodeMoment {
        LaneMatrix world;     ///< The original until the node is reduced, and then the new one.
        LaneBox descendants;  ///< In world space, around all that they originally move.
    };

    struct Corners {
        Lanes low = lanes_of(Box().low);
        Lanes high = lanes_of(Box().high);
    };

    std::size_t threads() const {
        constexpr std::size_t moments_worth_a_thread = 2000;
        return ticks_.size() < moments_worth_a_thread ? 1 : 0;
    }

    void set_moment(std::size_t moment, const std::vector<Mat4>& world,
                    std::vector<Corners>& descendants) {
        descendants.assign(world.size(), {});
        for (Index node = count_of(reach_); node-- > 0;) {
            const LaneMatrix matrix = lanes_of(world[node]);
            const auto [low, high] = descendants[node];
            if (!moments_[node].empty())
                moments_[node][moment] = {matrix, {(low + high) / 2, (high - low) / 2}};
            const Index parent = scene_.nodes[node].parent;
            if (parent == no_index) continue;
            const LaneBox own = reach_[node].transformed(matrix);
            Corners& above = descendants[parent];
            above.low = lanes_min(above.low, lanes_min(low, own.centre - own.half));
            above.high = lanes_max(above.high, lanes_max(high, own.centre + own.half));
        }
    }

    void follow_track(Index node, const Track* track) {
        const Transform& rest = scene_.nodes[node].rest;
        const Mat4 at_rest = to_matrix(rest);
        for_stretches(ticks_.size(), ticks_in_stretch, [&](std::size_t first, std::size_t end) {
            TrackCursor cursor;
            for (std::size_t i = first; i < end; ++i)
                moments_[node][i].world =
                    in_world(i, node, track ? cursor.sample(*track, rest, ticks_[i]) : at_rest);
        });
    }

    /// How much of the tolerance may be spent by the end of each node. Errors along a chain add up
    /// like steps of a random walk, hence the root.
    std::vector<float> shares_of_tolerance(const std::vector<Track*>& tracks) const {
        const auto moves = [&](Index node) {
            return tracks[node] && key_ticks(*tracks[node]).size() > 2 ? 1.0f : 0.01f;
        };
        std::vector<float> shares;
        shares.reserve(tracks.size());
        for (const auto [above, below] : places_on_chains(scene_, moves))
            shares.push_back(std::sqrt(above / (above + below)));
        return shares;
    }

    LaneMatrix in_world(std::size_t moment, Index node, const Mat4& local) const {
        const Index parent = scene_.nodes[node].parent;
        return parent == no_index ? lanes_of(local)
                                  : moments_[parent][moment].world * lanes_of(local);
    }

    [[gnu::flatten]] bool is_within(float limit, std::size_t moment, Index node,
                                    const Mat4& local) const {
        const NodeMoment& original = moments_[node][moment];
        const LaneMatrix error = in_world(moment, node, local) - original.world;
        if (!(reach_[node].furthest_under(error) <= limit)) return false;
        if (!has_children_[node]) return true;
        const LaneMatrix shift = error * inverse_of(original.world);
        return original.descendants.furthest_under(shift) <= limit || error.is_zero();
    }

    /// `local_with(i, value)` is the node's transform at a moment if the channel has that value.
    template <class T, class LocalWith>
    void reduce_channel(Channel<T>& keys, Index node, float limit, LocalWith local_with) const {
        std::vector<std::size_t> moment_of_key;
        moment_of_key.reserve(keys.size());
        for (std::size_t i = 0; const Key<T>& key : keys) {
            while (i < ticks_.size() && ticks_[i] < key.tick) ++i;
            moment_of_key.push_back(i);
        }
        std::optional<decltype(blender_of(keys))> blender;  // A constant channel needs none.
        thin_channel(keys, [&](const Key<T>& from, const Key<T>* to) {
            if (!to)
                return all_from_middle(0, ticks_.size(), [&](std::size_t i) {
                    return is_within(limit, i, node, local_with(i, from.value));
                });
            const std::size_t first = &from - keys.data();
            const std::size_t last = to - keys.data();
            if (!blender) blender.emplace(blender_of(keys));
            const auto blend_at = (*blender)(first, last);
            if (!blend_at) return false;
            const double per_tick = 1 / (to->tick - from.tick);
            return all_from_middle(
                moment_of_key[first] + 1, moment_of_key[last], [&](std::size_t i) {
                    const T value =
                        (*blend_at)(static_cast<float>((ticks_[i] - from.tick) * per_tick));
                    return is_within(limit, i, node, local_with(i, value));
                });
        });
    }

    void reduce_track(Track& track, float spent, float limit) const {
        if (!track.stepped.matrix)
            reduce_channel(track.matrix, track.node, limit,
                           [](std::size_t, const Mat4& value) { return value; });
        std::vector<Srt> others(track.matrix.empty() ? ticks_.size() : 0);
        const auto reduce_part = [&]<class T>(Channel<T>& keys, bool stepped, T Srt::*part,
                                              float share) {
            if (keys.size() < 2 || stepped) return;
            for (std::size_t i = 0; i < others.size(); ++i)
                others[i] = sample_srt(track, rest_of(scene_, track), ticks_[i]);
            reduce_channel(keys, track.node, spent + share * (limit - spent),
                           [&](std::size_t i, const T& value) {
                               Srt srt = others[i];
                               srt.*part = value;
                               srt.rotation = unit(srt.rotation);
                               return to_matrix(srt);
                           });
        };
        reduce_part(track.scale, track.stepped.scale, &Srt::scale, 0.25f);
        reduce_part(track.translation, track.stepped.translation, &Srt::translation, 0.6f);
        reduce_part(track.rotation, track.stepped.rotation, &Srt::rotation, 1);
    }

    const Scene& scene_;
    std::vector<double> ticks_;
    std::vector<LaneBox> reach_;
    std::vector<std::vector<NodeMoment>> moments_;  ///< Per node that may change, and tick.
    std::vector<bool> has_children_;
    std::vector<bool> is_above_track_;
};

/// Each node gets an equal share of the tolerance with the others on its longest chain.
void reduce_node_by_node(const Scene& scene, Clip& clip, std::span<const Box> reach,
                         float tolerance) {
    const std::vector<Leverage> leverage =
        leverage_of_nodes(scene, reach, std::array<const Clip*, 1>{&clip});
    const std::vector<const Track*> tracks = tracks_by_node(scene, clip);
    const std::vector<ChainPlace> places =
        places_on_chains(scene, [&](Index node) { return tracks[node] ? 1.0f : 0.0f; });

    parallel_for(clip.tracks.size(), [&](std::size_t i) {
        const Index node = clip.tracks[i].node;
        if (node == no_index) return;
        const Scene alone = lone_node(scene, node);
        Clip own = lone_track(&clip.tracks[i], clip.ticks_per_second);
        const float share = tolerance / (places[node].above + places[node].below);
        Reducer(alone, own, {&leverage[node].reach, 1})
            .reduce(own, share / std::max(leverage[node].magnification, 1e-20f));
        clip.tracks[i] = std::move(own.tracks.front());
        clip.tracks[i].node = node;
    });
}

/// A clip lasts until its last key, so one channel must keep a key there.
void restore_length(Clip& clip, double end) {
    bool is_short = last_tick(clip) < end;
    for_each_channel(clip, [&](auto& keys) {
        if (!keys.empty() && std::exchange(is_short, false))
            keys.push_back({end, keys.back().value});
    });
}

Drift reduce_nodes(const Scene& scene, Clip& clip, float tolerance) {
    const std::vector<Box> reach = reach_with_joints(scene);
    const bool is_sparse =
        is_too_sparse_to_pose(scene.nodes.size(), key_ticks(clip).size(), key_count(clip));
    // Rounding can spoil a tolerance near the precision of floats; then a tighter one is tried.
    for (const float part : {1 - reserve, 0.5f, 0.0f}) {
        Clip reduced = clip;
        drop_repeated_steps(reduced);
        if (is_sparse)
            reduce_node_by_node(scene, reduced, reach, tolerance * part);
        else
            Reducer(scene, clip, reach).reduce(reduced, tolerance * part);
        restore_length(reduced, last_tick(clip));
        const Drift drift = measure_drift(scene, clip, reduced);
        if (drift.distance > tolerance) continue;
        clip = std::move(reduced);
        return drift;
    }
    return {};
}

}  // namespace

Drift reduce_clip(const Scene& scene, Clip& clip, float tolerance) {
    // The errors of nodes and of shapes add up, so the shapes get what the nodes leave.
    const double end = last_tick(clip);
    const Drift of_nodes =
        reduce_nodes(scene, clip, tolerance / (has_gliding_morphs(clip) ? 2.0f : 1.0f));
    const Drift of_shapes =
        reduce_morphs(scene, clip, (tolerance - of_nodes.distance) * (1 - reserve));
    restore_length(clip, end);
    Drift worst = of_shapes.distance > of_nodes.distance ? of_shapes : of_nodes;
    worst.distance = of_nodes.distance + of_shapes.distance;
    return worst;
}

}  // namespace rigmill
