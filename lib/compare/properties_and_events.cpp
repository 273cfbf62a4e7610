#include "lib/compare/properties_and_events.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include <fmt/core.h>
#include <glm/geometric.hpp>

#include "lib/anim/sample.h"
#include "lib/core/encoding.h"
#include "lib/core/name_key.h"

namespace rigmill {
namespace {

constexpr double same_moment_seconds = 1e-3;

/// A property by its owner's name. Where names are missing or repeated, their order tells.
using NamedProperty = std::tuple<std::string, AnimatedProperty::Kind, TextureMap::Role>;

std::multimap<NamedProperty, const PropertyTrack*> named_tracks(const Scene& scene,
                                                                const Clip& clip) {
    std::multimap<NamedProperty, const PropertyTrack*> tracks;
    for (const PropertyTrack& track : clip.property_tracks) {
        const AnimatedProperty& property = track.property;
        const std::string& name = property.is_of_camera() ? scene.cameras[property.owner].name
                                                          : scene.materials[property.owner].name;
        if (!track.values.empty())
            tracks.emplace(NamedProperty{rigmill::name_key(to_utf8(name, scene.source.codepage)),
                                         property.kind, property.map},
                           &track);
    }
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

bool have_same_properties(const Scene& a, const Clip& clip_a, const Scene& b, const Clip& clip_b) {
    const auto alike = [&](const auto& first, const auto& second) {
        return first.first == second.first &&
               is_followed_by(*first.second, clip_a.ticks_per_second, *second.second,
                              clip_b.ticks_per_second) &&
               is_followed_by(*second.second, clip_b.ticks_per_second, *first.second,
                              clip_a.ticks_per_second);
    };
    return std::ranges::equal(named_tracks(a, clip_a), named_tracks(b, clip_b), alike);
}

bool have_same_events(const Clip& a, const Clip& b) {
    return std::ranges::equal(
        a.events, b.events, [&](const ClipEvent& first, const ClipEvent& second) {
            return first.name == second.name && first.data == second.data &&
                   std::abs(first.tick / a.ticks_per_second - second.tick / b.ticks_per_second) <=
                       same_moment_seconds;
        });
}

}  // namespace

void compare_properties_and_events(const Scene& a, const Scene& b, const IndexPairs& clips,
                                   Comparison& result) {
    std::vector<Difference>& findings = findings_by_format(a, b, result);
    for (const auto& [first, second] : clips) {
        if (!have_same_properties(a, a.clips[first], b, b.clips[second]))
            findings.push_back(
                {"clips", fmt::format("in {}, moving textures or fields of view differ",
                                      clip_label(a, first))});
        if (!have_same_events(a.clips[first], b.clips[second]))
            findings.push_back(
                {"clips", fmt::format("in {}, the events differ", clip_label(a, first))});
    }
}

}  // namespace rigmill
