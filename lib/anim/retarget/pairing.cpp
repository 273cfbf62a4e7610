#include "lib/anim/retarget/pairing.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <string>
#include <tuple>

#include "lib/anim/retarget/turns.h"

namespace rigmill::retarget {
namespace {

/// Gives the same number to joints whose trees branch alike, in whichever skeleton.
class TreeShapes {
public:
    std::vector<Index> of(const Skeleton& skeleton) {
        std::vector<Index> shapes(skeleton.size());
        for (Index node = skeleton.size(); node-- > 0;) {
            std::vector<Index> below = skeleton.children[node];
            for (Index& child : below) child = shapes[child];
            std::ranges::sort(below);
            shapes[node] = known_.try_emplace(std::move(below), count_of(known_)).first->second;
        }
        return shapes;
    }

private:
    std::map<std::vector<Index>, Index> known_;
};

/// The first joint of the largest tree at which it branches, or its tip if it never does.
Index first_fork(const Skeleton& skeleton) {
    Index node = no_index;
    for (Index root = 0; root < skeleton.size(); ++root)
        if (skeleton.is_joint[root] && skeleton.parent(root) == no_index &&
            (node == no_index || skeleton.reach[root] > skeleton.reach[node]))
            node = root;
    while (node != no_index && skeleton.children[node].size() == 1)
        node = skeleton.children[node].front();
    return node;
}

std::optional<Humanoid> figure_through(const Humanoid& known, const std::vector<Index>& partners,
                                       const Skeleton& other) {
    std::array<LimbPair, 2> limbs{known.arms, known.legs};
    for (LimbPair& pair : limbs)
        for (Limb& limb : pair)
            for (Index* joint : {&limb.upper, &limb.lower, &limb.end})
                if ((*joint = partners[*joint]) == no_index) return std::nullopt;
    return humanoid_with(other, limbs[0], limbs[1]);
}

class JointMatcher {
public:
    JointMatcher(const Skeleton& source, const Skeleton& target)
        : source_(source),
          target_(target),
          pairs_{std::vector(target.size(), no_index), std::vector(target.size(), Reason::map),
                 std::vector(source.size(), no_index)},
          is_left_out_(source.size()) {
        TreeShapes shapes;
        source_shapes_ = shapes.of(source);
        target_shapes_ = shapes.of(target);
    }

    Pairing match(std::span<const MappedNode> map, Reason first_reason) {
        for (const MappedNode& line : map) {
            pair(line.source, line.target, Reason::map);
            is_left_out_[line.source] = line.target == no_index;
        }
        // Body parts come before names: one rig's "LeftLeg" is a thigh, and another's a calf.
        const bool seeks_figures = first_reason <= Reason::body_part;
        if (seeks_figures) find_figures();
        if (pairs_.figures) pair_bodies(pairs_.figures->source, pairs_.figures->target);
        if (first_reason <= Reason::name) pair_names();
        pair_places();
        if (seeks_figures && !pairs_.figures) find_figures();
        return std::move(pairs_);
    }

private:
    bool is_free_source(Index node) const {
        return node != no_index && pairs_.target_of[node] == no_index && !is_left_out_[node];
    }
    bool is_free_target(Index node) const {
        return node != no_index && pairs_.source_of[node] == no_index;
    }

    bool pair(Index from, Index to, Reason reason) {
        if (!is_free_source(from) || !is_free_target(to)) return false;
        pairs_.source_of[to] = from;
        pairs_.target_of[from] = to;
        pairs_.reasons[to] = reason;
        return true;
    }

    /// Limbs that are paired already show where the other skeleton has its own.
    void find_figures() {
        std::optional<Humanoid> from = find_humanoid(source_);
        std::optional<Humanoid> to;
        if (from) to = figure_through(*from, pairs_.target_of, target_);
        if (!to) to = find_humanoid(target_);
        if (to && !from) from = figure_through(*to, pairs_.source_of, source_);
        if (from && to) pairs_.figures = {*from, *to};
    }

    /// Spreads the shorter chain along the longer. The last joints always meet.
    void pair_chains(const std::vector<Index>& from, const std::vector<Index>& to) {
        const std::size_t count = std::min(from.size(), to.size());
        const auto pick = [&](const std::vector<Index>& chain, std::size_t i) {
            return count == 1 ? chain.back()
                              : chain[(i * (chain.size() - 1) + (count - 1) / 2) / (count - 1)];
        };
        for (std::size_t i = 0; i < count; ++i) pair(pick(from, i), pick(to, i), Reason::body_part);
    }

    void pair_limbs(const Limb& from, const Limb& to) {
        for (const auto joint : {&Limb::upper, &Limb::lower, &Limb::end})
            pair(from.*joint, to.*joint, Reason::body_part);
    }

    void pair_bodies(const Humanoid& from, const Humanoid& to) {
        const auto collarbone = [](const Skeleton& skeleton, const LimbPair& arms, std::size_t i) {
            const Index above = skeleton.parent(arms[i].upper);
            return above == skeleton.fork_of(arms[0].upper, arms[1].upper) ? no_index : above;
        };
        const auto toe = [](const Skeleton& skeleton, const Limb& leg) {
            const std::vector<Index>& below = skeleton.children[leg.end];
            return below.empty() ? no_index : below.front();
        };
        pair(from.hips, to.hips, Reason::body_part);
        pair(from.head, to.head, Reason::body_part);
        pair_chains(from.spine, to.spine);
        pair_chains(from.neck, to.neck);
        for (std::size_t side = 0; side < 2; ++side) {
            pair_limbs(from.arms[side], to.arms[side]);
            pair_limbs(from.legs[side], to.legs[side]);
            pair(collarbone(source_, from.arms, side), collarbone(target_, to.arms, side),
                 Reason::body_part);
            pair(toe(source_, from.legs[side]), toe(target_, to.legs[side]), Reason::body_part);
            const auto ours = fingers_of(source_, from.arms[side].end);
            const auto theirs = fingers_of(target_, to.arms[side].end);
            for (std::size_t finger = 0; finger < ours.size(); ++finger)
                for (std::size_t i = 0; i < std::min(ours[finger].size(), theirs[finger].size());
                     ++i)
                    pair(ours[finger][i], theirs[finger][i], Reason::body_part);
        }
    }

    /// The nearest node above a target's that has a pair.
    Index paired_above(Index to) const {
        do to = target_.parent(to);
        while (is_free_target(to));
        return to;
    }

    void pair_names() {
        std::map<std::string, Index> sources;
        for (Index from = 0; from < source_.size(); ++from)
            if (is_free_source(from)) sources.try_emplace(source_.names[from].key(), from);
        sources.erase("");
        for (Index to = 0; to < target_.size(); ++to) {
            const auto found = sources.find(target_.names[to].key());
            if (found == sources.end()) continue;
            // In two figures, a "Dummy01" on a hand is not the one on a foot.
            if (const Index above = paired_above(to); pairs_.figures && above != no_index) {
                const Index partner = pairs_.source_of[above];
                if (!source_.leads_to(partner, found->second)) continue;
            }
            pair(found->second, to, Reason::name);
        }
    }

    void pair_places() {
        const Index from_fork = first_fork(source_);
        const Index to_fork = first_fork(target_);
        if (from_fork == no_index || to_fork == no_index) return;
        if (source_shapes_[from_fork] == target_shapes_[to_fork])
            pair(from_fork, to_fork, Reason::place);
        for (Index to = target_.size(); to-- > 0;) {
            if (is_free_target(to)) continue;
            const Index from_above = source_.parent(pairs_.source_of[to]);
            const Index to_above = target_.parent(to);
            if (from_above != no_index && to_above != no_index &&
                source_shapes_[from_above] == target_shapes_[to_above])
                pair(from_above, to_above, Reason::place);
        }

        // Branches of one shape are told apart by where they point, however the rig is turned.
        const Pairing before = pairs_;
        Pairing best = pairs_;
        float least = std::numeric_limits<float>::infinity();
        for (const Mat3& turn : quarter_turns()) {
            pairs_ = before;
            float misfit = 0;
            for (Index to = 0; to < target_.size(); ++to)
                if (!is_free_target(to)) misfit += pair_children(pairs_.source_of[to], to, turn);
            if (!(misfit < least - 1e-3f)) continue;
            least = misfit;
            best = pairs_;
        }
        pairs_ = std::move(best);
    }

    /// How unlike two branches are, in direction and in their share of what hangs on their parent.
    float misfit_of(Index from, Index to, const Mat3& turn) const {
        const auto describe = [](const Skeleton& skeleton, Index node) {
            const Index above = skeleton.parent(node);
            const Vec4 branch(skeleton.place(node) - skeleton.place(above), skeleton.reach[node]);
            return skeleton.reach[above] > 0 ? branch / skeleton.reach[above] : branch;
        };
        return glm::distance(Mat4(turn) * describe(source_, from), describe(target_, to));
    }

    /// Pairs the free children of a pair if the two trees branch alike, and returns the misfit.
    float pair_children(Index from, Index to, const Mat3& turn) {
        constexpr std::size_t most_branches = 64;
        const std::vector<Index>& ours = source_.children[from];
        const std::vector<Index>& theirs = target_.children[to];
        if (ours.size() != theirs.size() || ours.size() > most_branches) return 0;
        std::vector<std::tuple<float, Index, Index>> candidates;
        float sum = 0;
        for (const Index a : ours) {
            for (const Index b : theirs) {
                if (pairs_.source_of[b] == a) sum += misfit_of(a, b, turn);
                if (is_free_source(a) && is_free_target(b) &&
                    source_shapes_[a] == target_shapes_[b])
                    candidates.emplace_back(misfit_of(a, b, turn), a, b);
            }
        }
        std::ranges::sort(candidates);
        for (const auto& [misfit, a, b] : candidates)
            if (pair(a, b, Reason::place)) sum += misfit;
        return sum;
    }

    const Skeleton& source_;
    const Skeleton& target_;
    Pairing pairs_;
    std::vector<bool> is_left_out_;
    std::vector<Index> source_shapes_;
    std::vector<Index> target_shapes_;
};

}  // namespace

Pairing pair_joints(const Skeleton& source, const Skeleton& target, std::span<const MappedNode> map,
                    Reason first_reason) {
    return JointMatcher(source, target).match(map, first_reason);
}

}  // namespace rigmill::retarget
