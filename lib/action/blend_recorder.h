#pragma once

#include <map>
#include <span>

#include "lib/action/blend.h"
#include "lib/anim/recorder.h"

namespace rigmill::action {

/// Bakes a run of blends into one clip.
class BlendRecorder {
public:
    /// The clip gets a track for all that one of `sources` moves, and a tick rate at which each of
    /// `fps` frames a second is a whole tick. What only ever jumps in them jumps in it.
    BlendRecorder(const Scene& scene, std::span<const Clip* const> sources, double fps);

    std::size_t keys_per_frame() const;

    /// Adds keys for a time that is later than those before.
    void record(double seconds, std::span<const Layer> layers);

    Clip finish();

private:
    /// How the sources move one channel.
    struct Manner {
        bool jumps = false;
        bool glides = false;

        template <class T>
        void add(const Channel<T>& keys, bool stepped);
        bool is_stepped() const { return jumps && !glides; }
    };
    struct NodeManner {
        Manner scale;
        Manner rotation;
        Manner translation;
    };

    double ticks_per_frame_;
    double ticks_per_second_;
    BlendedPose pose_;
    Recorder recorder_;
    std::map<Index, NodeManner> nodes_;
    std::map<Index, Manner> meshes_;
    std::map<AnimatedProperty, Manner> properties_;
};

}  // namespace rigmill::action
