#include "lib/compare/properties_and_events.h"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/core.h>
#include <glm/geometric.hpp>

#include "lib/anim/sample.h"
#include "lib/compare/moving_textures.h"
#include "lib/core/encoding.h"
#include "lib/core/name_key.h"

namespace rigmill {
namespace {

constexpr double same_moment_seconds = 1e-3;

/// The clip's fields of view, by their cameras' names. Where names repeat, their order tells.
std::multimap<std::string, const PropertyTrack*> named_lenses(const Scene& scene,
                                                              const Clip& clip) {
    std::multimap<std::string, const PropertyTrack*> tracks;
    for (const PropertyTrack& track : clip.property_tracks)
        if (track.property.is_of_camera() && !track.values.empty())
            tracks.emplace(rigmill::name_key(to_utf8(scene.cameras[track.property.owner].name,
                                                     scene.source.codepage)),
                           &track);
    return tracks;
}

/// Whether the other track has the same values at the keys of this one, and halfway between them.
bool is_followed_by(const PropertyTrack& track, double rate, const PropertyTrack& other,
                    double other_rate) {
    const auto agrees_at = [&](double tick) {
        const Vec2 value = sample(track.values, tick, track.stepped);
        const auto is_near = [&](double seconds_later) {
            const Vec2 theirs =
                sample(other.values, (tick / rate + seconds_later) * other_rate, other.stepped);
            return glm::distance(value, theirs) <= 1e-4f * (1 + glm::length(value));
        };
        // Rounding may have put a step a little later.
        return is_near(0) || is_near(same_moment_seconds);
    };
    double previous = 0;
    for (const Key<Vec2>& key : track.values) {
        if (!agrees_at((previous + key.tick) / 2) || !agrees_at(key.tick)) return false;
        previous = key.tick;
    }
    return true;
}

bool have_same_lenses(const Scene& a, const Clip& clip_a, const Scene& b, const Clip& clip_b) {
    const auto alike = [&](const auto& first, const auto& second) {
        return first.first == second.first &&
               is_followed_by(*first.second, clip_a.ticks_per_second, *second.second,
                              clip_b.ticks_per_second) &&
               is_followed_by(*second.second, clip_b.ticks_per_second, *first.second,
                              clip_a.ticks_per_second);
    };
    return std::ranges::equal(named_lenses(a, clip_a), named_lenses(b, clip_b), alike);
}

bool have_same_events(const Clip& a, const Clip& b) {
    return std::ranges::equal(
        a.events, b.events, [&](const ClipEvent& first, const ClipEvent& second) {
            return first.name == second.name && first.data == second.data &&
                   std::abs(first.tick / a.ticks_per_second - second.tick / b.ticks_per_second) <=
                       same_moment_seconds;
        });
}

bool have_same_fog(const std::optional<Fog>& a, const std::optional<Fog>& b) {
    if (!a || !b) return !a && !b;
    const auto agree = [](float x, float y) { return std::abs(x - y) <= 1e-4f * std::abs(x); };
    const bool reach_alike = a->kind == Fog::Kind::linear
                                 ? agree(a->start, b->start) && agree(a->end, b->end)
                                 : agree(a->density, b->density);
    return a->kind == b->kind && reach_alike && glm::distance(a->colour, b->colour) < 0.01f;
}

}  // namespace

void compare_properties_and_events(const Scene& a, const Scene& b, const IndexPairs& clips,
                                   Comparison& result) {
    std::vector<Difference>& findings = findings_by_format(a, b, result);
    if (!have_same_fog(a.fog, b.fog)) findings.push_back({"materials", "the fog differs"});
    for (const auto& [first, second] : clips) {
        compare_moving_textures(a, first, b, second, result);
        if (!have_same_lenses(a, a.clips[first], b, b.clips[second]))
            findings.push_back(
                {"clips", fmt::format("in {}, the fields of view differ", clip_label(a, first))});
        if (!have_same_events(a.clips[first], b.clips[second]))
            findings.push_back(
                {"clips", fmt::format("in {}, the events differ", clip_label(a, first))});
    }
}

}  // namespace rigmill
