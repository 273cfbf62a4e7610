#pragma once

#include <string>
#include <vector>

#include "lib/scene/index.h"
#include "lib/scene/transform.h"

namespace rigmill {

/// Ticks are doubles so that whole ones stay exact and a cut may still fall between two.
template <class T>
struct Key {
    double tick = 0;
    T value{};

    bool operator==(const Key&) const = default;
};

/// Keys at strictly ascending ticks, none negative. Between two keys the value blends linearly,
/// and outside them the nearest key holds.
template <class T>
using Channel = std::vector<Key<T>>;

/// The motion of one node: either matrices, or any of scale, rotation and translation. Keys
/// replace the node's rest transform, and a channel without keys takes its value from it.
struct Track {
    std::string node_name;  ///< Even if the scene has no such node, as in an animation-only file.
    Index node = no_index;
    Channel<Vec3> scale;
    Channel<Quat> rotation;
    Channel<Vec3> translation;
    Channel<Mat4> matrix;

    Index origin = no_index;  ///< See Source::document.

    bool operator==(const Track&) const = default;
};

struct MorphWeight {
    Index target = 0;
    float weight = 1;

    bool operator==(const MorphWeight&) const = default;
};

/// The targets whose weight is not 0, in ascending order. A vertex frame is one target at 1.
using MorphWeights = std::vector<MorphWeight>;

struct MorphTrack {
    Index mesh = no_index;
    Channel<MorphWeights> weights;

    bool operator==(const MorphTrack&) const = default;
};

enum class Playback { unspecified, once, loop, ping_pong };

/// A named motion that runs from tick 0 to its last key. It has at most one track for a node and
/// one morph track for a mesh.
struct Clip {
    std::string name;
    double ticks_per_second = 30;
    bool rate_is_assumed = false;  ///< The file has no tick rate, so this one is a convention.
    double ticks_per_frame = 0;    ///< The step that range lists count in; 0 if unknown.
    Playback playback = Playback::unspecified;
    std::vector<Track> tracks;
    std::vector<MorphTrack> morph_tracks;

    Index origin = no_index;  ///< See Source::document.

    bool operator==(const Clip&) const = default;
};

/// Calls `visit` with each channel of a Track or const Track.
template <class AnyTrack, class Visit>
void for_each_track_channel(AnyTrack& track, Visit&& visit) {
    visit(track.scale);
    visit(track.rotation);
    visit(track.translation);
    visit(track.matrix);
}

/// Calls `visit` with each channel of a Clip or const Clip, morph weights included.
template <class AnyClip, class Visit>
void for_each_channel(AnyClip& clip, Visit&& visit) {
    for (auto& track : clip.tracks) for_each_track_channel(track, visit);
    for (auto& track : clip.morph_tracks) visit(track.weights);
}

double last_tick(const Clip& clip);
double seconds_of(const Clip& clip);
std::size_t key_count(const Clip& clip);

/// Every tick that has a key, ascending and without repeats.
std::vector<double> key_ticks(const Track& track);
std::vector<double> key_ticks(const Clip& clip);

/// For readers: sorts keys by tick, and of several at one tick keeps the last. Returns whether
/// any were out of order or repeated.
bool sort_keys(Track& track);
bool sort_keys(MorphTrack& track);

}  // namespace rigmill
