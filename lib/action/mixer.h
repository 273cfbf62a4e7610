#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "lib/action/animation_set.h"
#include "lib/action/blend.h"

namespace rigmill::action {

/// Times closer than this are the same moment: sums of steps are never exact.
constexpr double time_tolerance = 1e-9;

struct MixerTrack {
    const AnimationSet* set = nullptr;
    bool enabled = false;  ///< A disabled track freezes, and later resumes where it stopped.
    double weight = 1;
    double speed = 1;
    double position = 0;  ///< In seconds, not wrapped.
    Priority priority = Priority::low;
};

/// A change that the sequencer makes at a global time. Of two that overlap, the later wins.
struct Event {
    enum class Kind { speed, weight, position, enable, priority_blend };
    enum class Transition { linear, ease_in_ease_out };

    Kind kind = Kind::weight;
    Index track = no_index;  ///< None for the priority blend.
    double value = 0;        ///< For `enable`, 0 or 1.
    double start = 0;
    double duration = 0;  ///< Position and enable events take no time, whatever this says.
    Transition transition = Transition::linear;
};

struct FiredCallback {
    Index track = 0;
    const Callback* callback = nullptr;
    double position = 0;  ///< Where on the track it fell due.
};

/// Tracks, their clocks and a sequencer, after D3DX's animation controller. It says what is playing
/// and how strongly; BlendedPose turns that into a pose.
class Mixer {
public:
    using EventHandle = std::uint64_t;

    double time() const { return time_; }
    double priority_blend() const { return priority_blend_; }
    void set_priority_blend(double blend) { priority_blend_ = blend; }

    Index track_count() const { return count_of(slots_); }
    const MixerTrack& track(Index track) const { return slots_.at(track).track; }

    /// Adds disabled tracks as needed. Another set or position restarts the search for callbacks.
    void set_track(Index track, const MixerTrack& state);

    EventHandle schedule(const Event& event);

    /// Null once the event is over or cancelled.
    const Event* pending(EventHandle handle) const;
    void cancel(EventHandle handle);
    void cancel_track_events(Index track);

    /// When an event next starts or ends.
    std::optional<double> next_event_time() const;

    /// Moves time on. As in D3DX, a track fires at most one callback in a call, so callbacks may
    /// come late but are never skipped.
    std::vector<FiredCallback> advance(double seconds);

    /// Sets the global time to 0 and wraps each position. Poses and pending events are unaffected.
    void reset_time();

    /// What the enabled tracks show now.
    std::vector<Layer> layers() const;

private:
    struct Slot {
        MixerTrack track;
        bool has_run = false;  ///< In the present call of advance.
        bool must_search = true;
        bool runs_backwards = false;
        std::optional<AnimationSet::Occurrence> next_callback;
    };
    struct Pending {
        EventHandle handle = 0;
        Event event;
        std::optional<double> from;  ///< The value that it found, once it has started.
    };

    double& value_of(const Event& event);
    void start_due_events();
    void start(Pending& due);
    void run_until(double time);
    void run_track(Slot& slot, double distance);

    double time_ = 0;
    double priority_blend_ = 0;
    std::vector<Slot> slots_;
    std::vector<Pending> events_;  ///< By start, then in the order they were scheduled.
    EventHandle last_handle_ = 0;
};

}  // namespace rigmill::action
