#include "lib/action/mixer.h"

#include <algorithm>
#include <limits>

#include "lib/core/diagnostic.h"

namespace rigmill::action {
namespace {

double progress(const Event& event, double time) {
    if (time >= event.start + event.duration - time_tolerance) return 1;
    return std::max(time - event.start, 0.0) / event.duration;
}

double eased(const Event& event, double u) {
    return event.transition == Event::Transition::linear ? u : u * u * (3 - 2 * u);
}

/// The integral of `eased` from 0 to u.
double area_under_ease(const Event& event, double u) {
    return event.transition == Event::Transition::linear ? u * u / 2 : u * u * u * (1 - u / 2);
}

}  // namespace

void Mixer::set_track(Index track, const MixerTrack& state) {
    if (track >= slots_.size()) slots_.resize(std::size_t{track} + 1);
    Slot& slot = slots_[track];
    if (state.set != slot.track.set || state.position != slot.track.position)
        slot.must_search = true;
    slot.track = state;
}

Mixer::EventHandle Mixer::schedule(const Event& event) {
    if (event.kind != Event::Kind::priority_blend && event.track >= slots_.size())
        throw usage_error("the event is for a track that the mixer does not have");
    Pending added{++last_handle_, event};
    if (event.kind == Event::Kind::position || event.kind == Event::Kind::enable)
        added.event.duration = 0;
    if (event.kind == Event::Kind::priority_blend) added.event.track = no_index;
    const auto place = std::ranges::partition_point(
        events_, [&](const Pending& other) { return other.event.start <= event.start; });
    return events_.insert(place, added)->handle;
}

const Event* Mixer::pending(EventHandle handle) const {
    const auto found = std::ranges::find(events_, handle, &Pending::handle);
    return found == events_.end() ? nullptr : &found->event;
}

void Mixer::cancel(EventHandle handle) {
    std::erase_if(events_, [&](const Pending& other) { return other.handle == handle; });
}

void Mixer::cancel_track_events(Index track) {
    std::erase_if(events_, [&](const Pending& other) { return other.event.track == track; });
}

std::optional<double> Mixer::next_event_time() const {
    std::optional<double> next;
    for (const Pending& other : events_) {
        const double time = other.event.start + (other.from ? other.event.duration : 0);
        if (!next || time < *next) next = time;
    }
    return next;
}

std::vector<FiredCallback> Mixer::advance(double seconds) {
    // The step is cut wherever an event starts or ends, so its length does not change the result.
    const double end = time_ + std::max(seconds, 0.0);
    start_due_events();
    do {
        run_until(std::clamp(next_event_time().value_or(end), time_, end));
        start_due_events();
    } while (time_ < end);

    std::vector<FiredCallback> fired;
    for (Index i = 0; i < slots_.size(); ++i) {
        Slot& slot = slots_[i];
        if (!std::exchange(slot.has_run, false) || slot.must_search || !slot.next_callback)
            continue;
        const AnimationSet::Occurrence due = *slot.next_callback;
        const int direction = slot.runs_backwards ? -1 : 1;
        if ((due.position - slot.track.position) * direction > time_tolerance) continue;
        fired.push_back({i, &slot.track.set->callbacks()[due.callback], due.position});
        slot.next_callback = slot.track.set->occurrence(due.number + direction);
    }
    return fired;
}

double& Mixer::value_of(const Event& event) {
    if (event.kind == Event::Kind::priority_blend) return priority_blend_;
    MixerTrack& track = slots_[event.track].track;
    if (event.kind == Event::Kind::position) return track.position;
    return event.kind == Event::Kind::speed ? track.speed : track.weight;
}

void Mixer::start_due_events() {
    for (Pending& due : events_)
        if (!due.from && due.event.start <= time_ + time_tolerance) start(due);
    std::erase_if(events_, [&](const Pending& other) {
        return other.from && (other.handle == 0 || progress(other.event, time_) == 1);
    });
}

void Mixer::start(Pending& due) {
    const Event& event = due.event;
    for (Pending& running : events_)
        if (running.from && running.event.kind == event.kind && running.event.track == event.track)
            running.handle = 0;

    if (event.kind == Event::Kind::enable) {
        due.from = 0;
        slots_[event.track].track.enabled = event.value != 0;
        return;
    }
    due.from = value_of(event);
    if (progress(event, time_) == 1) value_of(event) = event.value;
    if (event.kind == Event::Kind::position) slots_[event.track].must_search = true;
}

void Mixer::run_until(double time) {
    std::vector<double> distances;
    distances.reserve(slots_.size());
    for (const Slot& slot : slots_) distances.push_back(slot.track.speed * (time - time_));

    for (const Pending& running : events_) {
        if (!running.from) continue;
        const Event& event = running.event;
        const double change = event.value - *running.from;
        const double u = progress(event, time);
        value_of(event) = u == 1 ? event.value : *running.from + change * eased(event, u);
        if (event.kind != Event::Kind::speed) continue;
        const double area =
            area_under_ease(event, u) - area_under_ease(event, progress(event, time_));
        distances[event.track] = *running.from * (time - time_) + change * area * event.duration;
    }
    for (std::size_t i = 0; i < slots_.size(); ++i) run_track(slots_[i], distances[i]);
    time_ = time;
}

void Mixer::run_track(Slot& slot, double distance) {
    MixerTrack& track = slot.track;
    if (!track.enabled || track.set == nullptr) return;
    const bool backwards = track.speed == 0 ? slot.runs_backwards : track.speed < 0;
    if (slot.must_search || backwards != slot.runs_backwards)
        slot.next_callback = track.set->next_callback(track.position, backwards);
    slot.must_search = false;
    slot.runs_backwards = backwards;
    slot.has_run = true;
    track.position += distance;
}

void Mixer::reset_time() {
    for (Pending& other : events_) other.event.start -= time_;
    for (Slot& slot : slots_) {
        if (slot.track.set != nullptr)
            slot.track.position = slot.track.set->periodic_position(slot.track.position);
        slot.must_search = true;
    }
    time_ = 0;
}

std::vector<Layer> Mixer::layers() const {
    std::vector<Layer> layers;
    for (Index i = 0; i < slots_.size(); ++i) {
        const MixerTrack& track = slots_[i].track;
        if (!track.enabled || track.set == nullptr) continue;

        // A lone track acts in full at any weight above 0, so the first instant of its fade-in
        // counts as above 0 too; otherwise the pose before it would flash up.
        const bool rising = std::ranges::any_of(events_, [&](const Pending& other) {
            return other.event.track == i && other.event.kind == Event::Kind::weight &&
                   other.event.start <= time_ && other.event.value > 0;
        });
        const double weight =
            rising && track.weight == 0 ? std::numeric_limits<float>::min() : track.weight;
        const Clip& clip = track.set->clip();
        const double tick = track.set->periodic_position(track.position) * clip.ticks_per_second;
        layers.push_back({&clip, tick, weight, track.priority});
    }
    return layers;
}

}  // namespace rigmill::action
