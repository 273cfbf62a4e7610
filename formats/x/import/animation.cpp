#include "formats/x/import/animation.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/x/constants.h"
#include "formats/x/space.h"
#include "lib/core/finite.h"
#include "lib/core/parallel.h"
#include "lib/scene/hierarchy.h"

namespace rigmill::x {
namespace {

/// How many numbers a key of that type needs; 0 for an unknown type.
std::size_t width_of_keys(std::uint32_t type) {
    switch (type) {
        case key_type::rotation: return 4;
        case key_type::scale:
        case key_type::translation: return 3;
        case key_type::documented_matrix:
        case key_type::matrix: return 16;
        default: return 0;
    }
}

std::span<const std::uint32_t> times_and_widths_of(const Values& keys) {
    return std::span(keys.integers).subspan(2);
}

/// Reports what is wrong with the type, times and widths of an AnimationKey. False if it is of no
/// use.
bool check_keys(ImportSource& source, Index object) {
    const std::uint32_t type = source.values(object).integers[0];
    const std::size_t width = width_of_keys(type);
    if (width == 0) {
        source.set_unmodelled("keys of unknown types");
        source.warn("unknown-key-type", object, fmt::format("keys of type {} are left out", type));
        return false;
    }
    const auto times_and_widths = times_and_widths_of(source.values(object));
    for (std::size_t i = 0; i < times_and_widths.size(); i += 2) {
        if (times_and_widths[i + 1] < width)
            throw source.error("wrong-count", object,
                               fmt::format("key {} has {} values where its type needs {}", i / 2,
                                           times_and_widths[i + 1], width));
        if (static_cast<std::int32_t>(times_and_widths[i]) < 0)
            source.warn("unsorted-keys", object, "keys before time 0 are taken as at 0");
    }
    return true;
}

/// Adds keys that check_keys has passed. `reals` stands for theirs.
void add_keys(const Values& keys, const float* reals, Track& track) {
    const auto times_and_widths = times_and_widths_of(keys);
    const auto add_to = [&](auto& channel, auto value_at) {
        if (channel.empty()) channel.reserve(times_and_widths.size() / 2);
        for (std::size_t i = 0; i < times_and_widths.size(); i += 2) {
            const auto time = static_cast<std::int32_t>(times_and_widths[i]);
            channel.push_back({static_cast<double>(std::max(time, 0)), value_at(reals)});
            reals += times_and_widths[i + 1];
        }
    };
    switch (keys.integers[0]) {
        case key_type::rotation: return add_to(track.rotation, rotation_at);
        case key_type::scale:
            return add_to(track.scale, [](const float* n) { return Vec3(n[0], n[1], n[2]); });
        case key_type::translation: return add_to(track.translation, vector_at);
        default: return add_to(track.matrix, matrix_at);
    }
}

bool has_components(const Track& track) {
    return !track.scale.empty() || !track.rotation.empty() || !track.translation.empty();
}

/// The objects that make up a track. Filling it reports nothing, so that any thread may do it.
struct TrackParts {
    Index first_animation = no_index;
    std::vector<Index> keys;

    // What filling had to repair.
    std::vector<Index> keys_not_finite;
    bool was_mixed = false;
    bool was_unsorted = false;

    void fill(const ImportSource& source, Track& track) {
        std::vector<float> repaired;
        for (const Index object : keys) {
            const Values& values = source.values(object);
            const std::span<const float> reals = made_finite(values.reals, repaired);
            if (reals.data() != values.reals.data()) keys_not_finite.push_back(object);
            add_keys(values, reals.data(), track);
        }
        was_mixed = !track.matrix.empty() && has_components(track);
        if (was_mixed) {
            track.scale = track.translation = {};
            track.rotation = {};
        }
        was_unsorted = sort_keys(track);
    }

    void report_repairs(const ImportSource& source, const std::string& node) const {
        for (const Index object : keys_not_finite) source.warn_of_non_finite(object);
        if (was_mixed)
            source.warn(
                "mixed-keys", first_animation,
                fmt::format("'{}' has matrix keys and others; only the matrices are used", node));
        if (was_unsorted)
            source.warn("unsorted-keys", first_animation,
                        fmt::format("the keys of '{}' are out of order or share a time; of those "
                                    "at one time the last is used",
                                    node));
    }
};

class ClipImporter {
public:
    ClipImporter(ImportSource& source, const Scene& scene) : source_(source), nodes_(scene) {}

    Clip clip(const std::vector<Index>& animations) {
        Clip clip;
        std::vector<TrackParts> parts;
        std::size_t reals = 0;
        std::unordered_map<std::string, Index> tracks;
        for (const Index animation : animations) {
            const std::string name = animation == no_index ? "" : target_of(animation);
            if (name.empty()) continue;
            const auto [known, is_new] = tracks.try_emplace(name, count_of(clip.tracks));
            if (is_new) {
                clip.tracks.push_back({.node_name = name, .node = nodes_.find(name)});
                parts.push_back({.first_animation = animation});
            }
            // A track that is put together from several objects is none of them.
            clip.tracks[known->second].origin = is_new ? animation : no_index;
            for (const Index keys : keys_in(animation)) {
                parts[known->second].keys.push_back(keys);
                reals += source_.values(keys).reals.size();
            }
        }

        constexpr std::size_t reals_worth_a_thread = 200'000;
        const auto fill = [&](std::size_t i) { parts[i].fill(source_, clip.tracks[i]); };
        parallel_for(parts.size(), fill, reals < reals_worth_a_thread ? 1 : 0);
        for (std::size_t i = 0; i < parts.size(); ++i)
            parts[i].report_repairs(source_, clip.tracks[i].node_name);
        std::erase_if(clip.tracks, [](const Track& track) {
            return !has_components(track) && track.matrix.empty();
        });
        return clip;
    }

private:
    /// The frame's name, which need not be in this file.
    std::string target_of(Index animation) {
        for (const Index child : source_.document().children(animation)) {
            const Object& object = source_.object(child);
            if (object.kind != Object::Kind::reference) continue;
            const Index frame = source_.frame_of(child);
            const std::string& name = frame == no_index ? object.name : source_.object(frame).name;
            if (!name.empty()) return name;
        }
        const std::string& own_name = source_.object(animation).name;
        if (!own_name.empty() && nodes_.find(own_name) != no_index) return own_name;
        source_.set_unmodelled("Animation objects without a frame");
        source_.warn("dangling-reference", animation,
                     "no frame is named, so the keys are left out");
        return "";
    }

    std::vector<Index> keys_in(Index animation) {
        std::vector<Index> keys;
        for (const Index child : source_.document().children(animation)) {
            const Object& object = source_.object(child);
            if (object.meaning() == Meaning::animation_key) {
                if (check_keys(source_, child)) keys.push_back(child);
            } else if (object.kind == Object::Kind::data &&
                       object.meaning() != Meaning::animation_options) {
                source_.set_unmodelled(object.type_name + " objects");
            }
        }
        return keys;
    }

    ImportSource& source_;
    NodesByName nodes_;
};

std::uint32_t rate_of(const ImportSource& source, Index object) {
    return source.meaning(object) == Meaning::ticks_per_second ? source.values(object).integers[0]
                                                               : 0;
}

}  // namespace

void import_animation(ImportSource& source, std::span<const Index> top_level, Scene& scene) {
    // A set goes by the rate before it, or else by the first in the file.
    const auto first =
        std::ranges::find_if(top_level, [&](Index i) { return rate_of(source, i) > 0; });
    std::uint32_t rate = first == top_level.end() ? 0 : rate_of(source, *first);

    ClipImporter importer(source, scene);
    const auto add_clip = [&](const std::vector<Index>& animations) -> Clip& {
        Clip& clip = scene.clips.emplace_back(importer.clip(animations));
        clip.ticks_per_second = rate > 0 ? rate : default_ticks_per_second;
        clip.rate_is_assumed = rate == 0;
        return clip;
    };
    std::vector<Index> strays;
    std::set<Index> in_sets;
    for (const Index object : top_level) {
        if (rate_of(source, object) > 0) rate = rate_of(source, object);
        if (source.meaning(object) == Meaning::animation) strays.push_back(object);
        if (source.meaning(object) != Meaning::animation_set) continue;
        const std::vector<Index> animations = source.children(object, {Meaning::animation});
        in_sets.insert(animations.begin(), animations.end());
        Clip& clip = add_clip(animations);
        clip.name = source.object(object).name;
        clip.origin = object;
    }
    std::erase_if(strays, [&](Index animation) { return in_sets.contains(animation); });
    if (!strays.empty()) add_clip(strays);
}

}  // namespace rigmill::x
