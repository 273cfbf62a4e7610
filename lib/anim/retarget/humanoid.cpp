#include "lib/anim/retarget/humanoid.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lib/anim/drift.h"
#include "lib/anim/retarget/turns.h"
#include "lib/core/text.h"
#include "lib/scene/measures.h"

namespace rigmill::retarget {
namespace {

struct LimbTerms {
    std::string_view upper;
    std::string_view lower;
    std::string_view end;
};

// A bare "arm" or "leg" is left out: rigs use those words for any part of the limb.
constexpr LimbTerms arm_terms{"upperarm uparm shldr bicep humerus", "forearm lowerarm loarm elbow",
                              "hand wrist"};
constexpr LimbTerms leg_terms{"thigh upleg upperleg femur", "calf shin knee lowerleg loleg",
                              "foot ankle"};
constexpr std::string_view helper_terms = "ik pole target ctrl control twist roll";

std::optional<Limb> limb_ending_at(const Skeleton& skeleton, Index fork, Index end,
                                   const LimbTerms& terms) {
    std::vector<Index> chain = skeleton.path(fork, end);
    std::erase_if(chain, [&](Index node) { return skeleton.names[node].says(helper_terms); });
    if (chain.size() < 3) return std::nullopt;
    const auto named_or_last = [&](auto first, auto last, std::string_view words) {
        const auto found =
            std::find_if(first, last, [&](Index node) { return skeleton.names[node].says(words); });
        return found == last ? last - 1 : found;
    };
    const auto lower = named_or_last(chain.begin() + 1, chain.end() - 1, terms.lower);
    return Limb{*named_or_last(chain.begin(), lower, terms.upper), *lower, end};
}

std::optional<LimbPair> limbs_by_name(const Skeleton& skeleton, const LimbTerms& terms) {
    // Of several candidates, one that moves the skin is best, and then the first.
    const auto end_on = [&](Side side) {
        Index best = no_index;
        for (Index node = 0; node < skeleton.size(); ++node) {
            const BoneName& name = skeleton.names[node];
            if (name.side != side || !name.says(terms.end) || name.says(helper_terms)) continue;
            if (best == no_index || (skeleton.has_skin[node] && !skeleton.has_skin[best] &&
                                     !skeleton.leads_to(best, node)))
                best = node;
        }
        return best;
    };
    const Index left_end = end_on(Side::left);
    const Index right_end = end_on(Side::right);
    const Index fork = skeleton.fork_of(left_end, right_end);
    if (fork == no_index) return std::nullopt;
    const std::optional<Limb> left = limb_ending_at(skeleton, fork, left_end, terms);
    const std::optional<Limb> right = limb_ending_at(skeleton, fork, right_end, terms);
    if (!left || !right) return std::nullopt;
    return LimbPair{*left, *right};
}

struct LimbCandidate {
    LimbPair limbs;
    Index fork = no_index;
    float length = 0;  ///< Of the shorter bone.
};

/// The two longest bones in a row that both chains have, at the same lengths.
LimbCandidate matching_limbs(const Skeleton& skeleton, Index first, Index second) {
    const std::vector<Index> a = skeleton.chain_from(first);
    const std::vector<Index> b = skeleton.chain_from(second);
    const auto shared_length = [&](std::size_t i) {
        const float one = skeleton.distance(a[i], a[i + 1]);
        const float other = skeleton.distance(b[i], b[i + 1]);
        return std::abs(one - other) < 0.15f * one ? one : 0;
    };
    LimbCandidate best{.fork = skeleton.parent(first)};
    // At most two short bones, such as a collarbone, come before a limb.
    for (std::size_t i = 0; i < 3 && i + 2 < std::min(a.size(), b.size()); ++i) {
        const float length = std::min(shared_length(i), shared_length(i + 1));
        if (length <= best.length) continue;
        best.length = length;
        best.limbs = {Limb{a[i], a[i + 1], a[i + 2]}, Limb{b[i], b[i + 1], b[i + 2]}};
    }
    return best;
}

/// For each fork its best pair of limbs, the longest first.
std::vector<LimbCandidate> limbs_by_shape(const Skeleton& skeleton) {
    constexpr std::size_t most_branches = 8;
    std::vector<LimbCandidate> found;
    for (const std::vector<Index>& branches : skeleton.children) {
        LimbCandidate best;
        for (std::size_t i = 1; i < std::min(branches.size(), most_branches); ++i) {
            for (std::size_t j = 0; j < i; ++j) {
                const LimbCandidate pair = matching_limbs(skeleton, branches[j], branches[i]);
                if (pair.length > best.length) best = pair;
            }
        }
        if (best.length > 0) found.push_back(best);
    }
    std::ranges::stable_sort(found, std::greater(), &LimbCandidate::length);
    return found;
}

/// Positive if the feet point the way that the figure's left and up imply, negative if they point
/// the other way, and 0 if neither toes, skin nor knees tell.
float facing_of(const Skeleton& skeleton, const Humanoid& figure) {
    const Vec3 forward = frame_of(span_of(skeleton.rest, figure.legs, &Limb::upper),
                                  upward_of(skeleton.rest, figure))[2];
    const std::vector<Box> skin = reach_of_nodes(skeleton.scene);
    Vec3 toes(0);
    for (const Limb& leg : figure.legs) {
        const Index tip = skeleton.chain_from(leg.end).back();
        toes += transform_point(skeleton.rest[tip], skin[tip].centre()) - skeleton.place(leg.end);
    }
    const auto middle = [&](Index Limb::*joint) {
        return middle_of(skeleton.rest, figure.legs, joint);
    };
    const Vec3 knees = 2.0f * middle(&Limb::lower) - middle(&Limb::upper) - middle(&Limb::end);
    for (const Vec3& cue : {toes, knees})
        if (std::abs(glm::dot(cue, forward)) > 0.05f * leg_length(skeleton.rest, figure))
            return glm::dot(cue, forward);
    return 0;
}

Index head_above(const Skeleton& skeleton, Index chest, const LimbPair& arms) {
    for (Index node = chest; node < skeleton.size(); ++node)
        if (skeleton.names[node].says("head") && !skeleton.names[node].says(helper_terms) &&
            skeleton.leads_to(chest, node))
            return node;
    for (const Index branch : skeleton.children[chest]) {
        const auto is_on_branch = [&](const Limb& arm) {
            return skeleton.leads_to(branch, arm.end);
        };
        if (std::ranges::any_of(arms, is_on_branch)) continue;
        // The head is where the face branches off, or else the last joint that is more than a tip.
        Index head = branch;
        while (skeleton.children[head].size() == 1) {
            const Index next = skeleton.children[head].front();
            if (skeleton.children[next].empty() && !skeleton.has_skin[next] && head != branch)
                break;
            head = next;
        }
        return head;
    }
    return no_index;
}

std::optional<Humanoid> humanoid_by_shape(const Skeleton& skeleton) {
    std::vector<LimbCandidate> found = limbs_by_shape(skeleton);
    if (found.size() < 2 || found[1].length < 0.25f * found[0].length) return std::nullopt;
    const auto depth = [&](int i) { return skeleton.path(no_index, found[i].fork).size(); };
    if (depth(1) < depth(0)) std::swap(found[0], found[1]);
    LimbPair legs = found[0].limbs;
    LimbPair arms = found[1].limbs;
    const Stance& rest = skeleton.rest;
    const auto swap_sides = [](LimbPair& limbs) { std::swap(limbs[0], limbs[1]); };
    if (glm::dot(span_of(rest, legs, &Limb::upper), span_of(rest, arms, &Limb::upper)) < 0)
        swap_sides(arms);

    std::optional<Humanoid> figure = humanoid_with(skeleton, arms, legs);
    const Vec3 hips = middle_of(rest, legs, &Limb::upper);
    const bool is_on_all_fours = degrees_between(middle_of(rest, arms, &Limb::upper) - hips,
                                                 hips - middle_of(rest, legs, &Limb::end)) > 65;
    if (!figure || is_on_all_fours) return std::nullopt;

    // Without a name or a toe to go by, a figure faces +z, which puts its left at +x.
    const Side named = skeleton.names[legs[0].upper].side;
    const float facing = facing_of(skeleton, *figure);
    const float leftness = facing != 0 ? facing : span_of(rest, legs, &Limb::upper).x;
    if (named == Side::none ? leftness >= 0 : named == Side::left) return figure;
    swap_sides(arms);
    swap_sides(legs);
    return humanoid_with(skeleton, arms, legs);
}

/// From 0 for the thumb; 5 for what is no finger.
std::size_t finger_number(const BoneName& name) {
    constexpr std::array<std::string_view, 5> terms{"thumb", "index", "middle mid", "ring",
                                                    "pinky little"};
    for (std::size_t i = 0; i < terms.size(); ++i)
        if (name.says(terms[i])) return i;
    if (!name.says("finger fingers")) return 5;
    // A Biped counts from Finger0, and calls the next joint of that one Finger01.
    const char digit = name.words.back().front();
    return is_digit(digit) ? static_cast<std::size_t>(digit - '0') : 1;
}

}  // namespace

std::optional<Humanoid> humanoid_with(const Skeleton& skeleton, const LimbPair& arms,
                                      const LimbPair& legs) {
    const Index chest = skeleton.fork_of(arms[0].upper, arms[1].upper);
    Humanoid figure{arms, legs,
                    skeleton.fork_of(chest, skeleton.fork_of(legs[0].upper, legs[1].upper))};
    if (figure.hips == no_index || !(leg_length(skeleton.rest, figure) > 0)) return std::nullopt;
    // A Biped hangs its thighs on the spine, and its collarbones on the neck.
    if (const Index above = skeleton.parent(figure.hips);
        above != no_index && skeleton.names[figure.hips].says("spine") &&
        skeleton.names[above].says("pelvis pelvi hips"))
        figure.hips = above;
    figure.head = head_above(skeleton, chest, arms);
    for (const Index node :
         skeleton.path(figure.hips, figure.head == no_index ? chest : figure.head)) {
        const bool is_neck = node > chest || skeleton.names[node].says("neck");
        if (node != figure.head) (is_neck ? figure.neck : figure.spine).push_back(node);
    }
    figure.is_mirrored = facing_of(skeleton, figure) < 0;
    return figure;
}

std::optional<Humanoid> find_humanoid(const Skeleton& skeleton) {
    const std::optional<LimbPair> arms = limbs_by_name(skeleton, arm_terms);
    const std::optional<LimbPair> legs = limbs_by_name(skeleton, leg_terms);
    return arms && legs ? humanoid_with(skeleton, *arms, *legs) : humanoid_by_shape(skeleton);
}

std::array<std::vector<Index>, 5> fingers_of(const Skeleton& skeleton, Index hand) {
    std::array<std::vector<Index>, 5> fingers;
    for (const Index branch : skeleton.children[hand]) {
        std::vector<Index> chain = skeleton.chain_from(branch);
        if (chain.size() > 1 && skeleton.names[branch].says("metacarpal carpal palm"))
            chain.erase(chain.begin());
        const std::size_t number = finger_number(skeleton.names[chain.front()]);
        if (number < fingers.size() && fingers[number].empty()) fingers[number] = std::move(chain);
    }
    return fingers;
}

Vec3 middle_of(const Stance& stance, const LimbPair& limbs, Index Limb::*joint) {
    return (place_in(stance, limbs[0].*joint) + place_in(stance, limbs[1].*joint)) * 0.5f;
}

Vec3 span_of(const Stance& stance, const LimbPair& limbs, Index Limb::*joint) {
    return place_in(stance, limbs[0].*joint) - place_in(stance, limbs[1].*joint);
}

Vec3 upward_of(const Stance& stance, const Humanoid& figure) {
    return middle_of(stance, figure.arms, &Limb::upper) -
           middle_of(stance, figure.legs, &Limb::end);
}

float leg_length(const Stance& stance, const Humanoid& figure) {
    float sum = 0;
    for (const Limb& leg : figure.legs)
        sum += glm::distance(place_in(stance, leg.upper), place_in(stance, leg.lower)) +
               glm::distance(place_in(stance, leg.lower), place_in(stance, leg.end));
    return sum / 2;
}

}  // namespace rigmill::retarget
