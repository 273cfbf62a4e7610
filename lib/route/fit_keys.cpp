#include "lib/route/fit_keys.h"

#include <cmath>

#include <glm/geometric.hpp>

#include "lib/anim/repeat.h"
#include "lib/anim/sample.h"
#include "lib/anim/thin_channel.h"

namespace rigmill::route {
namespace {

constexpr double ticks_per_sample = ensemble_rate / 60;

// The share of the tolerance that is left for what happens between samples.
constexpr float between_samples = 0.125f;

float separation(const Vec3& a, const Vec3& b) {
    return distance(a, b);
}

// The angle, by its chord. An arc cosine would lose small ones to rounding.
float separation(const Quat& a, const Quat& b) {
    return 2 * length(a - on_side_of(b, a));
}

/// Samples the motion, more densely where it bends, and then keeps the samples that it must.
template <class T>
class KeyFitter {
public:
    KeyFitter(const std::function<T(double)>& motion, const std::function<float(double)>& reach,
              const Fit& fit)
        : motion_(motion), reach_(reach), fit_(fit) {}

    FittedKeys<T> fit() {
        samples_ = {sample_at(0)};
        for (double tick = 0; tick < fit_.last_tick; tick += ticks_per_sample) {
            check_room(static_cast<double>(samples_.size()) +
                       (fit_.last_tick - tick) / ticks_per_sample);
            sample_up_to(sample_at(std::min(tick + ticks_per_sample, fit_.last_tick)));
        }

        FittedKeys<T> fitted;
        fitted.keys.reserve(samples_.size());
        for (const Sample& each : samples_) fitted.keys.push_back(each);
        const Key<T>* first = fitted.keys.data();
        thin_channel(fitted.keys, [&](const Key<T>& from, const Key<T>* to) {
            return to && can_span(&from - first, to - first);
        });
        on_one_side(fitted.keys);

        for (const std::vector<Sample>* probes : {&samples_, &halfway_})
            for (const Sample& probe : *probes)
                fitted.error = std::max(fitted.error, probe.miss(sample(fitted.keys, probe.tick)));
        return fitted;
    }

private:
    struct Sample : Key<T> {
        float reach = 1;

        float miss(const T& played) const { return separation(this->value, played) * reach; }
        float miss(const Sample& from, const Sample& to) const {
            const double fraction = (this->tick - from.tick) / (to.tick - from.tick);
            return miss(blend(from.value, to.value, static_cast<float>(fraction)));
        }
    };

    Sample sample_at(double tick) const { return {{tick, motion_(tick)}, reach_(tick)}; }

    void check_room(double samples) const {
        constexpr double numbers_for_a_sample = 3.0 * sizeof(Sample) / sizeof(float);
        fit_.limits.check_elements(samples * numbers_for_a_sample,
                                   "or more numbers to sample a route");
    }

    /// Halving also finds each corner and each jump, to the tick.
    void sample_up_to(const Sample& to) {
        const Sample from = samples_.back();
        if (to.tick - from.tick > 1) {
            const Sample middle = sample_at(std::floor((from.tick + to.tick) / 2));
            if (middle.miss(from, to) > fit_.tolerance * between_samples / 2) {
                sample_up_to(middle);
                return sample_up_to(to);
            }
            halfway_.push_back(middle);
        }
        samples_.push_back(to);
    }

    bool can_span(std::size_t from, std::size_t to) const {
        for (std::size_t i = from + 1; i < to; ++i)
            if (samples_[i].miss(samples_[from], samples_[to]) >
                fit_.tolerance * (1 - between_samples))
                return false;
        return true;
    }

    static void on_one_side(Channel<T>& keys) {
        if constexpr (std::is_same_v<T, Quat>)
            for (std::size_t i = 1; i < keys.size(); ++i)
                keys[i].value = on_side_of(keys[i].value, keys[i - 1].value);
    }

    const std::function<T(double)>& motion_;
    const std::function<float(double)>& reach_;
    const Fit& fit_;
    std::vector<Sample> samples_;
    std::vector<Sample> halfway_;  ///< Between samples, for measuring the result.
};

}  // namespace

FittedKeys<Vec3> fit_positions(const std::function<Vec3(double tick)>& position, const Fit& fit) {
    const std::function<float(double)> unscaled = [](double /*tick*/) { return 1.0f; };
    return KeyFitter<Vec3>(position, unscaled, fit).fit();
}

FittedKeys<Quat> fit_rotations(const std::function<Quat(double tick)>& rotation,
                               const std::function<float(double tick)>& reach, const Fit& fit) {
    return KeyFitter<Quat>(rotation, reach, fit).fit();
}

}  // namespace rigmill::route
