#include "lib/particles/bake.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "lib/anim/recorder.h"
#include "lib/core/names.h"
#include "lib/particles/appearance.h"
#include "lib/particles/quads.h"
#include "lib/particles/schedule.h"
#include "lib/scene/hierarchy.h"

namespace rigmill::particles {
namespace {

/// A particle on one node: for its whole life, or if it outlives a loop, for a part of that.
struct Showing {
    Index particle = 0;
    Moment birth = 0;
    Moment from = 0;
    Moment until = 0;
};

using Keys = std::map<Moment, Srt>;

Backdrop backdrop_for(const Scene& scene, const BakeOptions& options, Diagnostics& diagnostics) {
    const Emitter& emitter = options.emitter;
    std::vector<Index> nodes = physics::Colliders(scene, options.environment).nodes();
    nodes.push_back(faced_node(scene, emitter));
    if (!emitter.node.empty()) nodes.push_back(find_node(scene, emitter.node));
    const double life = emitter.life.most;
    const double usual = emitter.rate > 0 ? std::max(4.0, std::ceil(life + 0.5)) : life + 0.1;
    return {scene,
            choose_backdrop(scene, options.clip, nodes, no_index, diagnostics),
            {options.environment.seconds, usual, emitter.loops},
            options.limits,
            diagnostics};
}

class Baker {
public:
    Baker(Scene& scene, const BakeOptions& options, Diagnostics& diagnostics)
        : scene_(scene),
          options_(options),
          emitter_(options.emitter),
          backdrop_(backdrop_for(scene, options, diagnostics)),
          flights_(scene, emitter_, options.environment, backdrop_),
          faced_(faced_node(scene, emitter_)) {}

    Baked bake() {
        plan_frames();
        launch_all();
        std::ranges::stable_sort(showings_, {}, &Showing::from);
        std::vector<Booking> bookings;
        bookings.reserve(showings_.size());
        for (const Showing& showing : showings_)
            bookings.push_back(booking_for(showing.from, showing.until, grid_));
        const std::vector<Index> nodes = assign_nodes(bookings, emitter_.loops ? grid_.end : 0);

        std::vector<std::vector<Showing>> by_node(std::ranges::max(nodes) + 1);
        for (std::size_t i = 0; i < nodes.size(); ++i) by_node[nodes[i]].push_back(showings_[i]);
        Clip clip = backdrop_.clip();
        const Index first_node = add_nodes(count_of(by_node));
        Recorder recorder(scene_, clip.ticks_per_second);
        for (Index i = 0; i < count_of(by_node); ++i) {
            record(first_node + i, by_node[i], recorder);
            if (options_.progress) options_.progress((i + 1.0) / count_of(by_node));
        }
        Clip recorded = recorder.finish();
        for (Track& track : recorded.tracks) clip.tracks.push_back(std::move(track));
        return {std::move(clip), particles_.size(), by_node.size()};
    }

private:
    double seconds_at(Moment moment) const {
        return static_cast<double>(moment) * backdrop_.seconds() / static_cast<double>(grid_.end);
    }

    Moment moment_at(double seconds) const {
        return std::llround(seconds / backdrop_.seconds() * static_cast<double>(grid_.end));
    }

    void plan_frames() {
        const Environment& environment = options_.environment;
        const double seconds = backdrop_.seconds();
        const double span = emitter_.loops ? seconds : seconds + environment.settle;
        const double births = emitter_.rate * span + static_cast<double>(emitter_.burst);
        const double samples_per_second =
            environment.frames_per_second +
            (flights_.has_colliders() ? Flights::steps_per_second : 0);
        constexpr double keys_at_the_ends = 6;
        constexpr double values_in_a_key = 3;
        options_.limits.check_elements(
            std::ceil(births) * (emitter_.life.most * samples_per_second + keys_at_the_ends) *
                values_in_a_key,
            "keys of particles");

        // A loop needs room for a node to show, hide and jump.
        constexpr double fewest_frames = 4;
        const double frames = std::max(frame_count(seconds, environment.frames_per_second),
                                       emitter_.loops ? fewest_frames : 1);
        options_.limits.check_elements(frames, "frames");
        grid_ = {std::llround(std::max(seconds * moments_per_second, 4 * frames)),
                 std::llround(frames)};
    }

    void launch_all() {
        // A loop has a whole number of births, which then recur, so it needs no run-up.
        const double seconds = backdrop_.seconds();
        const double start = emitter_.loops ? 0 : -options_.environment.settle;
        double rate = emitter_.rate;
        if (emitter_.loops && rate > 0) rate = std::max(1.0, std::round(rate * seconds)) / seconds;

        Random seeds(options_.environment.seed);
        for (std::uint64_t i = 0; i < emitter_.burst; ++i) launch(start, Random(seeds.bits()));
        const auto births = static_cast<std::int64_t>(std::ceil((seconds - start) * rate - 1e-6));
        // One that is born at the very end keeps the last frame as full as the others.
        for (std::int64_t i = 0; rate > 0 && i < births + (emitter_.loops ? 0 : 1); ++i)
            launch(start + static_cast<double>(i) / rate, Random(seeds.bits()));
        if (showings_.empty())
            throw Error("no-particles", {}, "no particle is alive during the clip",
                        "give a --rate or a --burst, or less --settle");
    }

    void launch(double time, Random random) {
        const Moment birth = moment_at(time);
        if (birth > grid_.end || time + emitter_.life.most <= 0) return;
        const Index particle = append(particles_, flights_.launch(seconds_at(birth), random));
        const Moment death = birth + std::max<Moment>(1, moment_at(particles_.back().life));
        if (!emitter_.loops) {
            if (death > 0) showings_.push_back({particle, birth, birth, death});
            return;
        }
        for (Moment from = birth; from < death;) {
            // A frame before its booking recurs, a node hands the particle on to another.
            const Moment latest = grid_.at_or_before(grid_.at_or_before(from - 1) + grid_.end - 1);
            const Moment until = std::min(death, latest);
            const Moment shift = from / grid_.end * grid_.end;
            showings_.push_back({particle, birth - shift, from - shift, until - shift});
            from = until;
        }
    }

    Srt transform_at(const Showing& showing, Moment moment) {
        const Particle& particle = particles_[showing.particle];
        const double age = seconds_at(moment - showing.birth);
        std::optional<Quat> camera;
        if (faced_ != no_index) {
            const auto [known, is_new] = camera_at_.try_emplace(moment);
            if (is_new)
                known->second = to_srt(flights_.pose_at(seconds_at(moment)).world[faced_]).rotation;
            camera = known->second;
        }
        const State state = flights_.state_at(particle, age);
        constexpr double furthest = 1e30;
        if (!(length(state.position) < furthest && particle.size * emitter_.stretch < 1e20))
            throw Error("unstable", {}, "the particles grow or fly beyond what a model can hold",
                        "check the metre, the speed and gravity");
        return appearance_of(particle, age, state, emitter_, camera);
    }

    /// Keeps it if it is within the clip, or in a loop if it recurs there.
    void put_key(Keys& keys, Moment moment, const Srt& value) const {
        if (emitter_.loops) moment = (moment + grid_.end) % grid_.end;
        if (moment >= 0 && moment <= grid_.end) keys[moment] = value;
    }

    void put_keys(Keys& keys, const Showing& showing) {
        Srt first = transform_at(showing, showing.from);
        Srt last = transform_at(showing, showing.until - 1);
        put_key(keys, showing.from, first);
        const Moment end = emitter_.loops ? showing.until : std::min(showing.until, grid_.end + 1);
        for (Moment at = grid_.after(std::max<Moment>(showing.from, -1)); at < end;
             at = grid_.after(at))
            put_key(keys, at, transform_at(showing, at));
        put_key(keys, showing.until - 1, last);

        const Booking booking = booking_for(showing.from, showing.until, grid_);
        first.scale = last.scale = Vec3(0);
        for (const Moment at : {booking.first, showing.from - 1}) put_key(keys, at, first);
        for (const Moment at : {showing.until, booking.last}) put_key(keys, at, last);
    }

    void record(Index node, const std::vector<Showing>& showings, Recorder& recorder) {
        Keys keys;
        for (const Showing& showing : showings) put_keys(keys, showing);
        // Every track spans the clip, since some players wrap a short one by itself.
        keys.emplace(0, keys.begin()->second);
        keys.emplace(grid_.end, emitter_.loops ? keys[0] : keys.rbegin()->second);

        const double ticks_per_moment = backdrop_.end_tick() / static_cast<double>(grid_.end);
        for (const auto& [moment, value] : keys) {
            recorder.move_to(moment == grid_.end ? backdrop_.end_tick()
                                                 : static_cast<double>(moment) * ticks_per_moment);
            recorder.transform(node, value);
        }
    }

    /// Returns the first of them.
    Index add_nodes(Index count) {
        UniqueNames names = names_taken_by(scene_.nodes);
        const std::string name = names.claim("particles");
        const Index mesh = add_quads(scene_, emitter_, options_.sprite);
        const Index root = append(scene_.nodes, {.name = name, .rest = Srt()});
        for (Index i = 0; i < count; ++i)
            scene_.nodes.push_back(
                {names.claim(fmt::format("{}_{}", name, i)), root, Srt{.scale = Vec3(0)}, {mesh}});
        return root + 1;
    }

    Scene& scene_;
    const BakeOptions& options_;
    const Emitter& emitter_;
    Backdrop backdrop_;
    Flights flights_;
    Index faced_;
    FrameGrid grid_;
    std::vector<Particle> particles_;
    std::vector<Showing> showings_;
    std::map<Moment, Quat> camera_at_;
};

}  // namespace

Baked bake_particles(Scene& scene, const BakeOptions& options, Diagnostics& diagnostics) {
    return Baker(scene, options, diagnostics).bake();
}

}  // namespace rigmill::particles
