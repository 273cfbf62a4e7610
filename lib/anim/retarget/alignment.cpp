#include "lib/anim/retarget/alignment.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include <glm/matrix.hpp>

#include "lib/anim/pose.h"
#include "lib/anim/retarget/turns.h"
#include "lib/scene/measures.h"

namespace rigmill::retarget {
namespace {

/// The most lopsidedness of a figure that simply stands.
constexpr float plain_enough = 0.1f;

void set_travel(Alignment& alignment, const Vec3& from, const Vec3& to) {
    alignment.travel = Mat4(alignment.turn * alignment.scale);
    alignment.travel[3] = Vec4(to - transform_point(alignment.travel, from), 1);
}

/// Lays the source's paired joints over the target's as well as turning and scaling can.
Alignment overlay(const Skeleton& source, const Skeleton& target, const Pairing& pairs) {
    std::vector<Aim> aims;
    for (Index to = 0; to < target.size(); ++to)
        if (const Index from = pairs.source_of[to]; from != no_index)
            aims.push_back({source.place(from), target.place(to)});
    const auto count = static_cast<float>(aims.size());
    Aim centre{Vec3(0), Vec3(0)};
    for (const Aim& aim : aims)
        centre = {centre.from + aim.from / count, centre.to + aim.to / count};
    Vec2 spread(0);
    for (Aim& aim : aims) {
        aim = {aim.from - centre.from, aim.to - centre.to};
        spread += Vec2(glm::length(aim.from), glm::length(aim.to)) / count;
    }

    Alignment alignment{.turn = best_turn(aims), .source = source.rest, .target = target.rest};
    if (spread.x > 0 && spread.y > 0) alignment.scale = spread.y / spread.x;
    set_travel(alignment, centre.from, centre.to);
    alignment.is_same_shape = std::ranges::all_of(aims, [&](const Aim& aim) {
        return glm::distance(Mat3(alignment.travel) * aim.from, aim.to) <= 1e-3f * spread.y;
    });
    return alignment;
}

/// Left, up and forward. A figure that nearly follows the axes is taken to be meant to.
Mat3 body_frame(const Stance& stance, const Humanoid& figure, float degrees) {
    const Vec3 up = snapped_to_axis(upward_of(stance, figure), degrees);
    const Vec3 left =
        span_of(stance, figure.legs, &Limb::upper) + span_of(stance, figure.arms, &Limb::upper);
    Mat3 frame = frame_of(snapped_to_axis(frame_of(left, up)[0], degrees), up);
    if (figure.is_mirrored) frame[2] = -frame[2];
    return frame;
}

/// How far the limbs are from mirroring each other, in leg lengths.
float lopsidedness(const Stance& stance, const Humanoid& figure) {
    const Vec3 left = unit_or(span_of(stance, figure.legs, &Limb::upper), Vec3(0));
    float worst = 0;
    for (const LimbPair& limbs : {figure.arms, figure.legs})
        for (const auto joint : {&Limb::upper, &Limb::lower, &Limb::end})
            worst = std::max(worst, glm::length(glm::cross(span_of(stance, limbs, joint), left)));
    return worst / leg_length(stance, figure);
}

/// Many files rest in some frame of a clip. The pose that the skin was bound in is then plainer.
Stance plainest_stance(const Skeleton& skeleton, const Humanoid& figure) {
    Stance bound = skeleton.bind_stance(figure.hips);
    if (bound.empty()) return skeleton.rest;
    const float growth = leg_length(bound, figure) / leg_length(skeleton.rest, figure);
    const bool is_plainer =
        lopsidedness(bound, figure) < lopsidedness(skeleton.rest, figure) - 0.01f;
    return std::abs(growth - 1) < 0.3f && is_plainer ? bound : skeleton.rest;
}

/// Where a figure stands and which way it faces.
struct Footing {
    Mat3 frame;
    Vec3 ground;  ///< Below the hips, level with the lower ankle.
};

Footing footing_in(const Stance& stance, const Humanoid& figure) {
    const Mat3 frame = body_frame(stance, figure, 25);
    const Vec3 hips = middle_of(stance, figure.legs, &Limb::upper);
    float height = 0;
    for (const Limb& leg : figure.legs)
        height = std::max(height, glm::dot(hips - place_in(stance, leg.end), frame[1]));
    return {frame, hips - frame[1] * height};
}

/// Of the footings that stand along `up`, the first, at the level where the feet come down.
/// Nothing unless most of them do.
std::optional<Footing> usual_footing(std::vector<Footing> footings, const Vec3& up) {
    const std::size_t count = footings.size();
    std::erase_if(footings,
                  [&](const Footing& footing) { return glm::dot(footing.frame[1], up) < 0.99f; });
    if (2 * footings.size() <= count) return std::nullopt;
    Footing usual = footings.front();
    const auto level = [&](const Footing& footing) { return glm::dot(footing.ground, up); };
    std::ranges::sort(footings, {}, level);
    usual.ground += up * (level(footings[footings.size() / 4]) - level(usual));
    return usual;
}

/// That of the rest pose, unless the clips know better. Some rigs rest on their backs, or with
/// their hips at the origin, or in the middle of a stride with no foot flat on the floor.
Footing footing_of(const Skeleton& skeleton, const Humanoid& figure) {
    constexpr int samples = 16;
    std::vector<Footing> in_clips;
    in_clips.reserve(samples * skeleton.scene.clips.size());
    for (const Clip& clip : skeleton.scene.clips)
        for (int i = 0; i < samples; ++i)
            in_clips.push_back(footing_in(
                pose_at(skeleton.scene, clip, last_tick(clip) * i / samples).world, figure));

    Footing footing = footing_in(skeleton.rest, figure);
    const Vec3 up = footing.frame[1];
    const std::optional<Footing> usual = usual_footing(in_clips, up);
    if (!usual) return up.y < 0.5f ? usual_footing(in_clips, {0, 1, 0}).value_or(footing) : footing;

    const float leg = leg_length(skeleton.rest, figure);
    const float resting = glm::dot(footing.ground, up) / leg;
    const float playing = glm::dot(usual->ground, up) / leg;
    const bool is_sunk = resting < -0.5f && std::abs(playing) < 0.3f;
    const bool is_in_stride =
        lopsidedness(skeleton.rest, figure) > plain_enough && std::abs(playing - resting) < 0.15f;
    if (is_sunk || is_in_stride) footing.ground += up * ((playing - resting) * leg);
    return footing;
}

/// Bends the target into the source's pose, from the root down.
class StanceMatcher {
public:
    StanceMatcher(const Skeleton& target, const Pairing& pairs, const Alignment& alignment,
                  const Mat3& upright)
        : target_(target),
          pairs_(pairs),
          from_(alignment.source),
          to_(alignment.target),
          upright_(upright),
          paired_below_(target.size()) {
        for (Index node = 0; node < target.size(); ++node) {
            if (pairs.source_of[node] == no_index) continue;
            Index above = target.parent(node);
            while (above != no_index && pairs.source_of[above] == no_index)
                above = target.parent(above);
            if (above != no_index) paired_below_[above].push_back(node);
        }
        if (pairs.figures)
            are_plain_ = lopsidedness(from_, pairs.figures->source) < plain_enough &&
                         lopsidedness(to_, pairs.figures->target) < plain_enough;
    }

    std::vector<Mat3> corrections() const {
        std::vector<Mat3> turns(target_.size());
        for (Index node = 0; node < target_.size(); ++node) {
            const Index parent = target_.parent(node);
            turns[node] = parent == no_index ? upright_ : turns[parent];
            if (pairs_.source_of[node] == no_index) continue;
            turns[node] = pairs_.figures ? in_figure(node, turns[node], *pairs_.figures)
                                         : aimed(node, paired_below_[node], turns[node]);
        }
        return turns;
    }

private:
    /// The line between two paired joints in the target, and in the source.
    Aim line(Index start, Index end) const {
        return {place_in(to_, end) - place_in(to_, start),
                place_in(from_, pairs_.source_of[end]) - place_in(from_, pairs_.source_of[start])};
    }

    /// `turn`, and then as little more as points the node at those joints as the source does.
    Mat3 aimed(Index node, std::span<const Index> joints, const Mat3& turn) const {
        std::vector<Aim> aims;
        for (const Index joint : joints) {
            const Aim aim = line(node, joint);
            // Joints that lie on top of each other point nowhere.
            if (glm::length(aim.from) > 1e-3f * target_.reach[node])
                aims.push_back({turn * aim.from, aim.to});
        }
        return best_turn(aims) * turn;
    }

    /// Points `up` exactly, and turns about it to bring `across` as near as it can.
    Mat3 framed(const Aim& across, const Aim& up) const {
        return frame_of(across.to, up.to) *
               glm::transpose(frame_of(upright_ * across.from, upright_ * up.from)) * upright_;
    }

    bool is_paired(Index node) const { return pairs_.source_of[node] != no_index; }

    Mat3 upper_limb(const Limb& limb, const Mat3& inherited) const {
        if (!is_paired(limb.lower)) return inherited;
        if (is_paired(limb.end)) {
            // Where both are bent, the elbows or knees show how the limb is twisted.
            const Aim upper = line(limb.upper, limb.lower);
            const Aim lower = line(limb.lower, limb.end);
            if (degrees_between(upper.from, lower.from) > 20 &&
                degrees_between(upper.to, lower.to) > 20)
                return framed(lower, upper);
        }
        return aimed(limb.upper, {&limb.lower, 1}, inherited);
    }

    /// Knuckles sit differently in every rig, so only a large difference is one of pose.
    Mat3 hand(Index node, const Mat3& inherited) const {
        const Mat3 turn = aimed(node, paired_below_[node], inherited);
        return degrees_of(turn * glm::transpose(inherited)) > 40 ? turn : inherited;
    }

    /// Both feet are flat on the ground however steeply their bones run, so only the heading
    /// counts.
    Mat3 foot(Index node, const Mat3& inherited, const Humanoid& source) const {
        if (!are_plain_) return aimed(node, paired_below_[node], inherited);
        if (paired_below_[node].empty()) return upright_;
        const Aim toe = line(node, paired_below_[node].front());
        if (degrees_between(inherited * toe.from, toe.to) < 0.1f) return inherited;
        const Vec3 up = body_frame(from_, source, 15)[1];
        const auto is_steep = [&](const Vec3& v) { return degrees_between(v, -up) < 15; };
        if (is_steep(toe.to) || is_steep(upright_ * toe.from)) return upright_;
        return framed(toe, {glm::transpose(upright_) * up, up});
    }

    /// In two plain poses the trunk, neck and collarbones differ by build, which the target keeps.
    Mat3 trunk(Index node, const Mat3& inherited, const Pairing::Figures& figures) const {
        const Humanoid& to = figures.target;
        const bool is_chest = !to.spine.empty() && node == to.spine.back();
        if (are_plain_ || (node != to.hips && !is_chest)) return inherited;
        const auto back = [](const Stance& stance, const Humanoid& figure) {
            return middle_of(stance, figure.arms, &Limb::upper) -
                   middle_of(stance, figure.legs, &Limb::upper);
        };
        const auto limbs = is_chest ? &Humanoid::arms : &Humanoid::legs;
        return framed({span_of(to_, to.*limbs, &Limb::upper),
                       span_of(from_, figures.source.*limbs, &Limb::upper)},
                      {back(to_, to), back(from_, figures.source)});
    }

    Mat3 in_figure(Index node, const Mat3& inherited, const Pairing::Figures& figures) const {
        const Humanoid& to = figures.target;
        for (const Limb& limb : {to.arms[0], to.arms[1], to.legs[0], to.legs[1]}) {
            if (node == limb.upper) return upper_limb(limb, inherited);
            if (node == limb.lower && is_paired(limb.end))
                return aimed(node, {&limb.end, 1}, inherited);
        }
        for (std::size_t side = 0; side < 2; ++side) {
            const Index wrist = to.arms[side].end;
            if (node == to.legs[side].end) return foot(node, inherited, figures.source);
            if (node == wrist) return hand(node, inherited);
            if (target_.leads_to(wrist, node)) return aimed(node, paired_below_[node], inherited);
        }
        return trunk(node, inherited, figures);
    }

    const Skeleton& target_;
    const Pairing& pairs_;
    const Stance& from_;
    const Stance& to_;
    Mat3 upright_;  ///< Stands the whole target as the source stands.
    std::vector<std::vector<Index>> paired_below_;
    bool are_plain_ = false;
};

/// Returns what stands the target's stance as the source's stands.
Mat3 align_figures(Alignment& alignment, const Skeleton& source, const Skeleton& target,
                   const Pairing::Figures& figures) {
    const Footing from = footing_of(source, figures.source);
    const Footing to = footing_of(target, figures.target);
    alignment.turn = to.frame * glm::transpose(from.frame);
    alignment.scale =
        leg_length(target.rest, figures.target) / leg_length(source.rest, figures.source);
    set_travel(alignment, from.ground, to.ground);
    alignment.source = plainest_stance(source, figures.source);
    alignment.target = plainest_stance(target, figures.target);
    return body_frame(alignment.source, figures.source, 15) *
           glm::transpose(body_frame(alignment.target, figures.target, 15));
}

/// Likewise for other creatures, whose poses differ too much to trust more than a quarter turn.
Mat3 align_creatures(Alignment& alignment, const Skeleton& source, const Skeleton& target,
                     const Pairing& pairs) {
    const Mat3 back = glm::transpose(alignment.turn);
    alignment.turn = *std::ranges::min_element(
        quarter_turns(), {}, [&](const Mat3& turn) { return degrees_of(turn * back); });
    Vec2 lengths(0);
    Index top = no_index;
    for (Index to = target.size(); to-- > 0;) {
        const Index from = pairs.source_of[to];
        if (from == no_index) continue;
        top = to;
        const Index above = target.parent(to);
        if (above != no_index && pairs.source_of[above] != no_index)
            lengths +=
                Vec2(source.distance(from, pairs.source_of[above]), target.distance(to, above));
    }
    if (lengths.x > 0 && lengths.y > 0) alignment.scale = lengths.y / lengths.x;
    set_travel(alignment, source.place(pairs.source_of[top]), target.place(top));
    return glm::transpose(alignment.turn);
}

}  // namespace

std::optional<Pairing> pair_as_twins(const Skeleton& source, const Skeleton& target,
                                     std::span<const MappedNode> map) {
    const auto joints = std::max(std::ranges::count(source.is_joint, true),
                                 std::ranges::count(target.is_joint, true));
    for (const Reason first_reason : {Reason::name, Reason::place}) {
        Pairing pairs = pair_joints(source, target, map, first_reason);
        std::ptrdiff_t count = 0;
        bool swaps_sides = false;
        for (Index to = 0; to < target.size(); ++to) {
            if (pairs.source_of[to] == no_index) continue;
            const Side ours = source.names[pairs.source_of[to]].side;
            const Side theirs = target.names[to].side;
            swaps_sides |= ours != theirs && ours != Side::none && theirs != Side::none;
            ++count;
        }
        // Formats add or drop a root or a tip here and there.
        if (5 * count > 4 * joints && !swaps_sides && overlay(source, target, pairs).is_same_shape)
            return pairs;
    }
    return std::nullopt;
}

Alignment align(const Skeleton& source, const Skeleton& target, const Pairing& pairs) {
    Alignment alignment = overlay(source, target, pairs);
    if (alignment.is_same_shape) return alignment;
    const Mat3 upright = pairs.figures ? align_figures(alignment, source, target, *pairs.figures)
                                       : align_creatures(alignment, source, target, pairs);
    alignment.corrections = StanceMatcher(target, pairs, alignment, upright).corrections();
    return alignment;
}

}  // namespace rigmill::retarget
