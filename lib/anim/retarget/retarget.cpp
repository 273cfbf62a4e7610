#include "lib/anim/retarget/retarget.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>
#include <glm/matrix.hpp>

#include "lib/anim/merge_tracks.h"
#include "lib/anim/pose.h"
#include "lib/anim/recorder.h"
#include "lib/anim/retarget/alignment.h"
#include "lib/anim/retarget/stand_in.h"
#include "lib/anim/retarget/turns.h"
#include "lib/scene/decompose.h"
#include "lib/scene/node_roles.h"

namespace rigmill::retarget {
namespace {

/// The clip's keys, and whole ticks between those that are far apart: one joint may have to do the
/// work of several, and then it does not turn evenly from key to key.
std::vector<double> ticks_to_retarget(const Clip& clip) {
    constexpr double most_steps = 64;
    const double frame = clip.ticks_per_second / 30;
    std::vector<double> ticks;
    for (const double key : key_ticks(clip)) {
        const double start = ticks.empty() ? key : ticks.back();
        const auto steps =
            static_cast<int>(std::min(std::round((key - start) / frame), most_steps));
        for (int step = 1; step < steps; ++step) {
            const double tick = std::round(start + (key - start) * step / steps);
            if (tick > ticks.back() && tick < key) ticks.push_back(tick);
        }
        ticks.push_back(key);
    }
    return ticks;
}

/// Poses a target after a source.
class Puppet {
public:
    Puppet(const Skeleton& source, const Skeleton& target, const Pairing& pairs,
           const Alignment& alignment)
        : source_(source),
          target_(target),
          pairs_(pairs),
          alignment_(alignment),
          own_(target.size()),
          offsets_(target.size()),
          is_keyed_(target.size()),
          travels_(target.size()) {
        const std::vector<bool> is_animated = animated_nodes(target.scene);
        std::vector<bool> is_carried(target.size());
        for (Index node = 0; node < target.size(); ++node) {
            const Index parent = target.parent(node);
            const Index from = pairs.source_of[node];
            is_carried[node] = parent != no_index && (is_carried[parent] || is_paired(parent));
            const bool is_in_body = pairs.figures ? is_below_hips(node) : is_carried[node];
            own_[node] = to_srt(target.scene.nodes[node].rest);
            const bool is_restated =
                is_in_body && target.is_joint[node] && alignment.target[node] != target.rest[node];
            if (is_restated) restate(node);
            // Without keys, a game would leave a joint as the clip before had it.
            is_keyed_[node] =
                from != no_index || is_restated || (is_animated[node] && target.is_joint[node]);
            if (from == no_index) continue;
            travels_[node] = !is_in_body;
            offsets_[node] =
                alignment.is_same_shape
                    ? inverse_or_identity(alignment.travel * alignment.source[from]) *
                          alignment.target[node]
                    : Mat4(glm::transpose(axes_of(alignment.source[from])) *
                           alignment.corrections[node] * axes_of(alignment.target[node]));
        }
        if (pairs.figures && !alignment.is_same_shape) choose_carrier(pairs.figures->target.hips);
    }

    void record(const Stance& source, Recorder& recorder) const {
        std::vector<Srt> local = own_;
        Stance world(target_.size());
        for (Index node = 0; node < target_.size(); ++node) {
            const Mat4 above = world_above(world, node);
            if (is_paired(node)) follow(local[node], node, above, source);
            world[node] = above * (is_keyed_[node] ? to_matrix(local[node])
                                                   : to_matrix(target_.scene.nodes[node].rest));
        }
        if (carrier_ != no_index) {
            // Rigs put the hips' own joint at any height, so it is the tops of the legs that meet.
            const Vec3 goal = transform_point(
                alignment_.travel, middle_of(source, pairs_.figures->source.legs, &Limb::upper));
            const Vec3 now = middle_of(world, pairs_.figures->target.legs, &Limb::upper);
            local[carrier_].translation +=
                Mat3(inverse_or_identity(world_above(world, carrier_))) * (goal - now);
        }
        for (Index node = 0; node < target_.size(); ++node)
            if (is_keyed_[node]) recorder.transform(node, local[node]);
    }

private:
    bool is_paired(Index node) const { return pairs_.source_of[node] != no_index; }

    bool is_below_hips(Index node) const {
        const Index hips = pairs_.figures->target.hips;
        return node != hips && target_.leads_to(hips, node);
    }

    Mat4 world_above(const Stance& world, Index node) const {
        return target_.parent(node) == no_index ? Mat4(1) : world[target_.parent(node)];
    }

    /// Gives a joint the bend that it was bound with, at its length at rest.
    void restate(Index node) {
        Srt& own = own_[node];
        const Mat4& above = alignment_.target[target_.parent(node)];
        const Srt bound = decompose(inverse_or_identity(above) * alignment_.target[node], own).srt;
        own.rotation = bound.rotation;
        own.translation = unit_or(bound.translation, unit_or(own.translation, Vec3(0))) *
                          glm::length(own.translation);
    }

    /// A Biped travels by a root that lies within its hips, and games look for the motion there.
    void choose_carrier(Index hips) {
        const Index above = target_.parent(hips);
        const float within = 0.02f * leg_length(target_.rest, pairs_.figures->target);
        const bool has_root = above != no_index && target_.distance(above, hips) < within;
        carrier_ = has_root ? above : hips;
        is_keyed_[carrier_] = true;
        travels_[hips] = false;
    }

    void follow(Srt& local, Index node, const Mat4& above, const Stance& source) const {
        const Index from = pairs_.source_of[node];
        const Mat4 into_parent = inverse_or_identity(above);
        if (alignment_.is_same_shape) {
            const Srt exact =
                decompose(into_parent * alignment_.travel * source[from] * offsets_[node], local)
                    .srt;
            // What differs from the rest pose by rounding alone would cost a key in every frame.
            const auto settle = [](Vec3& value, const Vec3& now) {
                if (glm::distance(value, now) > 2e-5f * glm::length(value)) value = now;
            };
            settle(local.scale, exact.scale);
            settle(local.translation, exact.translation);
            local.rotation = exact.rotation;
            return;
        }
        const Mat4 axes = Mat4(alignment_.turn * axes_of(source[from])) * offsets_[node];
        local.rotation = decompose(Mat4(glm::transpose(axes_of(above))) * axes, local).srt.rotation;
        if (!travels_[node]) return;
        const Vec3 way = place_in(source, from) - source_.place(from);
        local.translation =
            transform_point(into_parent, target_.place(node) + Mat3(alignment_.travel) * way);
    }

    const Skeleton& source_;
    const Skeleton& target_;
    const Pairing& pairs_;
    const Alignment& alignment_;
    std::vector<Srt> own_;       ///< What each node is where its source has no say.
    std::vector<Mat4> offsets_;  ///< From its source's own space to its own.
    std::vector<bool> is_keyed_;
    std::vector<bool> travels_;
    Index carrier_ = no_index;  ///< The node that moves a figure about.
};

/// Leaves out the joints that stand_in_for added.
Summary summarise(const Pairing& pairs, const Scene& source, const Scene& model,
                  const Skeleton& target) {
    Summary summary;
    for (Index to = 0; to < count_of(model.nodes); ++to) {
        if (pairs.source_of[to] < count_of(source.nodes))
            summary.pairs.push_back({pairs.source_of[to], to, pairs.reasons[to]});
        else if (target.is_joint[to])
            summary.unused_targets.push_back(to);
    }
    const std::vector<bool> has_keys = animated_nodes(source);
    for (Index from = 0; from < count_of(source.nodes); ++from)
        if (has_keys[from] && pairs.target_of[from] >= count_of(model.nodes))
            summary.unused_sources.push_back(from);
    return summary;
}

void check_enough_pairs(const Summary& summary, const Scene& source, bool are_figures,
                        Diagnostics& diagnostics) {
    constexpr const char* hint = "pair them with --map; 'rigmill info --nodes' lists the names";
    const auto moving = static_cast<std::size_t>(std::ranges::count(animated_nodes(source), true));
    if (summary.unused_sources.size() == moving)
        throw Error("no-skeleton", {}, "no moving joint finds a partner in the model", hint);
    const std::size_t count = summary.pairs.size();
    if (!are_figures && count < summary.unused_sources.size() &&
        count < summary.unused_targets.size())
        diagnostics.warn("few-pairs", {},
                         fmt::format("only {} of {} moving joints find a partner",
                                     moving - summary.unused_sources.size(), moving),
                         hint);
}

}  // namespace

Summary retarget_clips(Scene& model, const Scene& source, const std::vector<MappedName>& map,
                       std::string_view fallback_name, Diagnostics& diagnostics,
                       const Limits& limits) {
    if (source.clips.empty()) throw Error("no-animation", {}, "there is no animation to merge");
    if (source.nodes.empty())
        throw Error("no-skeleton", {}, "the file has keys but no skeleton to measure them from",
                    "merge it into its own model first, and retarget the result");
    const std::vector<MappedNode> mapped = resolve_map(map, source, model);
    const std::optional<Pairing> twins = pair_as_twins(Skeleton(source), Skeleton(model), mapped);
    const std::optional<Scene> source_stand_in = twins ? std::nullopt : stand_in_for(source);
    const std::optional<Scene> model_stand_in = twins ? std::nullopt : stand_in_for(model);
    const Skeleton from(source_stand_in ? *source_stand_in : source);
    const Skeleton to(model_stand_in ? *model_stand_in : model);
    const Pairing pairs = twins ? *twins : pair_joints(from, to, mapped);
    Summary summary = summarise(pairs, source, model, to);
    check_enough_pairs(summary, source, pairs.figures.has_value(), diagnostics);

    const Alignment alignment = align(from, to, pairs);
    summary.scale = alignment.scale;
    summary.is_mirrored = mirrors(alignment.travel);
    const Puppet puppet(from, to, pairs, alignment);
    const auto tracks_for = [&](const Clip& clip) {
        if (clip.tracks.empty()) return std::vector<Track>();
        const std::vector<double> ticks = ticks_to_retarget(clip);
        limits.check_elements(static_cast<double>(ticks.size()) * (from.size() + to.size()),
                              "keys to retarget");
        const auto motion = [&](double tick, Recorder& recorder) {
            puppet.record(pose_at(from.scene, clip, tick).world, recorder);
        };
        std::vector<Track> tracks =
            record_clip(to.scene, clip.ticks_per_second, ticks, motion).tracks;
        std::erase_if(tracks, [&](const Track& track) { return track.node >= model.nodes.size(); });
        return tracks;
    };
    merge_clips_with_tracks(model, source, fallback_name, diagnostics, tracks_for);
    return summary;
}

}  // namespace rigmill::retarget
