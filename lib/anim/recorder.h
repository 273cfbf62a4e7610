#pragma once

#include <functional>
#include <map>
#include <span>
#include <vector>

#include "lib/scene/scene.h"

namespace rigmill {

/// Turns any function of time into a clip. Move to a tick, say what things are there, and go on:
///
///     Clip spin = record_clip(scene, 30, ticks, [&](double tick, Recorder& recorder) {
///         recorder.rotation(wheel, turn_about(Vec3(12 * tick, 0, 0)));
///     });
///
/// Whatever is set gets a track, in the order in which that first happens. Each rotation is on
/// the side of the one before.
class Recorder {
public:
    /// What is kept of a run of equal values.
    enum class Runs { both_ends, every_key };

    /// The scene must outlive it.
    Recorder(const Scene& scene, double ticks_per_second, Runs runs = Runs::both_ends);

    /// Ticks must not descend. What is set twice at one tick keeps the later value.
    void move_to(double tick) { tick_ = tick; }

    void transform(Index node, const Srt& value);
    void scale(Index node, const Vec3& value);
    void rotation(Index node, const Quat& value);
    void translation(Index node, const Vec3& value);
    void morphs(Index mesh, const MorphWeights& value);
    void property(const AnimatedProperty& property, const Vec2& value);

    Clip finish() { return std::move(clip_); }

private:
    Track& track_of(Index node);

    template <class T>
    void add_key(Channel<T>& keys, const T& value) const;

    const Scene& scene_;
    Runs runs_;
    Clip clip_;
    double tick_ = 0;
    std::vector<Index> track_of_node_;
    std::vector<Index> track_of_mesh_;
    std::map<AnimatedProperty, Index> track_of_property_;
};

/// Records `motion` at each of the ascending ticks.
Clip record_clip(const Scene& scene, double ticks_per_second, std::span<const double> ticks,
                 const std::function<void(double tick, Recorder& recorder)>& motion,
                 Recorder::Runs runs = Recorder::Runs::both_ends);

}  // namespace rigmill
