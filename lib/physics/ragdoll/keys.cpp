#include "lib/physics/ragdoll/keys.h"

#include "lib/anim/retarget/turns.h"
#include "lib/anim/sample.h"
#include "lib/anim/track_nodes.h"

namespace rigmill::ragdoll {
namespace {

/// How a segment has moved since the start.
struct Move {
    Turn turn = physics::no_turn;
    Vector shift{0};
};

}  // namespace

DollKeys::DollKeys(const Figure& figure, const Anatomy& anatomy)
    : figure_(figure), anatomy_(anatomy) {
    const std::vector<const Track*> tracks = figure.clip
                                                 ? tracks_by_node(figure.scene, *figure.clip)
                                                 : std::vector<const Track*>(figure.node_count());

    for (Index node = 0; node < figure.node_count(); ++node) {
        const Transform& rest = figure.scene.nodes[node].rest;
        const Index parent = figure.parent(node);
        KeyedNode keyed{node,
                        tracks[node] ? sample_srt(*tracks[node], rest, figure.tick) : to_srt(rest)};
        keyed.above = parent == no_index ? no_index : anatomy.segment_of[parent];
        keyed.is_whole = tracks[node] || mirrors(figure.pose.local[node]);
        if (const Index own = anatomy.segment_of[node]; own != keyed.above) {
            keyed.segment = own;
            keyed.travels = keyed.above == no_index || anatomy.segments[own].parent != keyed.above;
        }
        if (keyed.segment != no_index || tracks[node]) nodes_.push_back(keyed);
    }
}

Srt DollKeys::transform_of(const KeyedNode& keyed, std::span<const physics::Body> bodies) const {
    if (keyed.segment == no_index) return keyed.start;
    const auto move_of = [&](Index segment) {
        if (segment == no_index) return Move{};
        const physics::Block& start = anatomy_.segments[segment].block;
        const Turn turn = bodies[segment].turn * conjugate(start.turn);
        return Move{turn, bodies[segment].position - turn * start.centre};
    };
    const Move own = move_of(keyed.segment);
    const Move above = move_of(keyed.above);
    const Index parent = figure_.parent(keyed.node);
    const Mat4 frame = parent == no_index ? Mat4(1) : figure_.pose.world[parent];

    // The turn against the parent, brought into its space. A mirror reverses the axis of a turn.
    const Turn turn = conjugate(above.turn) * own.turn;
    const Vector axis =
        transpose(physics::Matrix(retarget::axes_of(frame))) * physics::axis_part(turn);
    Srt srt = keyed.start;
    srt.rotation =
        Quat(normalize(Turn(turn.w, mirrors(frame) ? -axis : axis) * Turn(srt.rotation)));
    if (keyed.travels) {
        const Vector start = figure_.place(keyed.node);
        const Vector now = conjugate(above.turn) * (own.turn * start + own.shift - above.shift);
        srt.translation += Mat3(inverse_or_identity(frame)) * Vec3(now - start);
    }
    return srt;
}

void DollKeys::record(std::span<const physics::Body> bodies, Recorder& recorder) const {
    for (const KeyedNode& keyed : nodes_) {
        const Srt srt = transform_of(keyed, bodies);
        recorder.rotation(keyed.node, srt.rotation);
        if (keyed.is_whole) recorder.scale(keyed.node, srt.scale);
        if (keyed.is_whole || keyed.travels) recorder.translation(keyed.node, srt.translation);
    }
    if (figure_.clip)
        for (const MorphTrack& track : figure_.clip->morph_tracks)
            recorder.morphs(track.mesh, figure_.pose.morphs[track.mesh]);
}

Index DollKeys::unevenly_scaled() const {
    for (const KeyedNode& keyed : nodes_) {
        const Index parent = figure_.parent(keyed.node);
        if (keyed.segment == no_index || parent == no_index) continue;
        const Mat4& frame = figure_.pose.world[parent];
        for (int axis = 0; axis < 3; ++axis)
            if (length(Vector(frame[axis])) < 0.95 * physics::largest_scale(frame)) return parent;
    }
    return no_index;
}

}  // namespace rigmill::ragdoll
