#include "lib/physics/ragdoll/anatomy.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/core/diagnostic.h"
#include "lib/physics/ragdoll/person.h"
#include "lib/scene/hierarchy.h"

namespace rigmill::ragdoll {
namespace {

constexpr std::size_t usual_bodies = 20;
constexpr std::size_t most_bodies = 200;  // Every one may touch every other.

// As shares of the figure's size.
constexpr double shortest_bone = 0.09;
constexpr double shortest_appendage = 0.2;  // Such as a tail, on a person.
constexpr double thinnest_half = 0.008;
constexpr double widest_gap = 0.1;  // Between bodies that a joint is believed to hold together.

/// For each node, the area of its own skin and of all below it.
std::vector<double> areas_below(const Figure& figure) {
    std::vector<double> areas(figure.node_count());
    for (Index node = figure.node_count(); node-- > 0;) {
        areas[node] += figure.flesh.skin[node].area;
        if (figure.parent(node) != no_index) areas[figure.parent(node)] += areas[node];
    }
    return areas;
}

/// For each node, whether it is the lowest of its tree that is above all of the tree's skin.
std::vector<bool> find_roots(const Figure& figure, const std::vector<double>& areas) {
    std::vector<Index> branches(figure.node_count());
    for (Index node = 0; node < figure.node_count(); ++node)
        if (areas[node] > 0 && figure.parent(node) != no_index) ++branches[figure.parent(node)];
    std::vector<bool> is_root(figure.node_count());
    std::vector<bool> is_above_root(figure.node_count());
    for (Index node = 0; node < figure.node_count(); ++node) {
        const Index parent = figure.parent(node);
        if (areas[node] == 0 || (parent != no_index && !is_above_root[parent])) continue;
        is_root[node] = figure.flesh.skin[node].area > 0 || branches[node] > 1;
        is_above_root[node] = !is_root[node];
    }
    return is_root;
}

/// From the tips inwards, a node becomes a joint once what it would move is `shortest` long.
std::vector<Index> joints_longer_than(double shortest, const Figure& figure,
                                      const std::vector<NodePlan>& plans,
                                      const std::vector<bool>& is_root) {
    std::vector<Index> joints;
    std::vector<double> reach(figure.node_count());
    std::vector<bool> has_skin(figure.node_count());
    std::vector<bool> leads_to_skin(figure.node_count());
    for (Index node = figure.node_count(); node-- > 0;) {
        if (const physics::Flesh& skin = figure.flesh.skin[node]; skin.area > 0) {
            // A bone with nothing below it is as long as its skin.
            if (!leads_to_skin[node])
                for (const Vector& vertex : skin.vertices)
                    reach[node] = std::max(reach[node], distance(vertex, figure.place(node)));
            has_skin[node] = leads_to_skin[node] = true;
        }
        const Index parent = figure.parent(node);
        if (!leads_to_skin[node] || is_root[node] || parent == no_index) continue;
        const NodePlan::Kind kind = plans[node].kind;
        const bool is_joint =
            has_skin[node] && (kind == NodePlan::Kind::joint ||
                               (kind == NodePlan::Kind::open && reach[node] >= shortest));
        if (is_joint) joints.push_back(node);
        const double bone = distance(figure.place(parent), figure.place(node));
        reach[parent] = std::max(reach[parent], bone + (is_joint ? 0 : reach[node]));
        leads_to_skin[parent] = true;
        if (!is_joint && has_skin[node]) has_skin[parent] = true;
    }
    return joints;
}

/// For each node, the one at which its segment starts; no_index above the roots.
std::vector<Index> tops_of_nodes(const Figure& figure, const std::vector<NodePlan>& plans,
                                 double shortest) {
    const std::vector<bool> is_root = find_roots(figure, areas_below(figure));
    const std::size_t planned = std::ranges::count(plans, NodePlan::Kind::joint, &NodePlan::kind);
    std::vector<Index> joints;
    do {
        joints = joints_longer_than(shortest, figure, plans, is_root);
        shortest *= 1.15;
    } while (joints.size() > std::max(usual_bodies - 1, planned));

    std::vector<Index> tops(figure.node_count(), no_index);
    for (const Index joint : joints) tops[joint] = joint;
    for (Index node = 0; node < figure.node_count(); ++node) {
        const Index carrier = plans[node].carrier;
        if (is_root[node]) tops[node] = node;
        if (carrier != no_index && tops[carrier] == carrier) tops[node] = carrier;
        if (tops[node] == no_index && figure.parent(node) != no_index)
            tops[node] = tops[figure.parent(node)];
    }
    return tops;
}

/// A root without skin is no body, so it takes in the branch that carries most.
void give_roots_skin(const Figure& figure, std::vector<Index>& tops) {
    const std::vector<double> areas = areas_below(figure);
    std::vector<bool> has_skin(figure.node_count());
    for (Index node = 0; node < figure.node_count(); ++node)
        if (figure.flesh.skin[node].area > 0) has_skin[tops[node]] = true;
    for (Index root = 0; root < figure.node_count(); ++root) {
        if (tops[root] != root || has_skin[root]) continue;
        Index largest = no_index;
        for (Index node = root + 1; node < figure.node_count(); ++node)
            if (tops[node] == node && figure.parent(node) != no_index &&
                tops[figure.parent(node)] == root &&
                (largest == no_index || areas[node] > areas[largest]))
                largest = node;
        if (largest != no_index) std::ranges::replace(tops, largest, root);
    }
}

double gap_between(const Segment& a, const Segment& b) {
    double gap = HUGE_VAL;
    for (const physics::Shape& one : capsules_in(a.block))
        for (const physics::Shape& other : capsules_in(b.block))
            gap = std::min(
                gap, gap_to(other, nearest_on_line(one.a, one.b, other)).distance - one.radius);
    return gap;
}

/// Rigs made for inverse kinematics hang feet and hands on the root, or on nothing. Such a segment
/// is joined to the one that it touches.
void rejoin_strays(const Figure& figure, Anatomy& anatomy) {
    const double widest = widest_gap * figure.size;
    for (Index s = 0; s < count_of(anatomy.segments); ++s) {
        Segment& stray = anatomy.segments[s];
        if (stray.role != Role::other) continue;
        if (stray.parent != no_index && gap_between(stray, anatomy.segments[stray.parent]) < widest)
            continue;
        double narrowest = widest / 4;
        for (Index other = 0; other < count_of(anatomy.segments); ++other) {
            if (anatomy.hangs_on(other, s)) continue;
            const Segment& host = anatomy.segments[other];
            const double gap = gap_between(stray, host);
            if (gap >= narrowest || (stray.parent == no_index && host.skin.area < stray.skin.area))
                continue;
            narrowest = gap;
            stray.parent = other;
        }
    }
}

}  // namespace

bool Anatomy::is_joint(Index node) const {
    const Index segment = segment_of[node];
    return segment != no_index && segments[segment].node == node &&
           segments[segment].parent != no_index;
}

bool Anatomy::hangs_on(Index segment, Index top) const {
    while (segment != no_index && segment != top) segment = segments[segment].parent;
    return segment == top;
}

Anatomy anatomy_of(const Figure& figure, const std::vector<RagdollJoint>& joints) {
    std::vector<NodePlan> plans(figure.node_count());
    Anatomy anatomy{.bearings = plan_person(figure.scene, plans)};
    for (const RagdollJoint& joint : joints) {
        NodePlan& plan = plans[find_node(figure.scene, joint.node)];
        const bool is_fixed = joint.kind == RagdollJoint::Kind::fixed;
        plan.kind = is_fixed ? NodePlan::Kind::fixed : NodePlan::Kind::joint;
        plan.carrier = no_index;
    }
    const double shortest = anatomy.bearings ? shortest_appendage : shortest_bone;
    std::vector<Index> tops = tops_of_nodes(figure, plans, shortest * figure.size);
    give_roots_skin(figure, tops);

    anatomy.segment_of.resize(figure.node_count(), no_index);
    for (Index node = 0; node < figure.node_count(); ++node)
        if (tops[node] == node)
            anatomy.segment_of[node] =
                append(anatomy.segments, {node, no_index, plans[node].role, plans[node].tip});
    if (anatomy.segments.size() > most_bodies)
        throw Error("too-many-bodies", {},
                    fmt::format("the rag doll would have {} bodies, and can have {}",
                                anatomy.segments.size(), most_bodies),
                    "each bone that has no parent is a body, and so is each listed joint");
    for (Index node = 0; node < figure.node_count(); ++node) {
        if (tops[node] == no_index) continue;
        Segment& segment =
            anatomy.segments[anatomy.segment_of[node] = anatomy.segment_of[tops[node]]];
        segment.skin.add(figure.flesh.skin[node]);
        segment.held.add(figure.flesh.held[node]);
    }
    for (Segment& segment : anatomy.segments) {
        segment.block = block_of(segment.skin, thinnest_half * figure.size);
        if (const Index parent = figure.parent(segment.node); parent != no_index)
            segment.parent = anatomy.segment_of[parent];
    }
    rejoin_strays(figure, anatomy);
    return anatomy;
}

}  // namespace rigmill::ragdoll
