#pragma once

#include "formats/3ds/document.h"
#include "formats/3ds/spline.h"

// Between the track chunks of a keyframer node and linear keys, with a tick for a frame.
namespace rigmill::tds {

class TrackReader {
public:
    /// A track that repeats does so up to `last_frame`.
    TrackReader(double last_frame, const Limits& limits, Diagnostics& diagnostics)
        : last_frame_(last_frame), limits_(limits), diagnostics_(diagnostics) {}

    /// A position or scale track, or a roll track with its number in x. No keys if the node lacks
    /// the track.
    Channel<Vec3> vectors(const Chunk& node, Id track);
    Channel<Quat> rotations(const Chunk& node);

private:
    template <class T>
    Channel<T> read(const Chunk* track, Channel<T> (*sampled)(const Spline&, const AllowKeys&));
    Spline read_keys(ByteReader& in, Id track) const;
    void allow_keys(double count);

    double last_frame_;
    const Limits& limits_;
    Diagnostics& diagnostics_;
    double keys_so_far_ = 0;
};

/// The number of keys that a track chunk claims.
std::uint32_t track_key_count(const Chunk& track);

/// The keys are at whole ticks. They are written so that the spline through them is straight.
Chunk track_chunk(Id id, const Channel<Vec3>& keys);
Chunk track_chunk(const Channel<Quat>& keys);

}  // namespace rigmill::tds
