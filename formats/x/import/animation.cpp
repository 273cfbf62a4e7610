#include "formats/x/import/animation.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/x/constants.h"
#include "formats/x/space.h"
#include "lib/scene/hierarchy.h"

namespace rigmill::x {
namespace {

/// `value_at` turns `width` numbers into a key's value.
template <class T, class ValueAt>
void import_channel(ImportSource& source, Index object, std::size_t width, ValueAt value_at,
                    Channel<T>& channel) {
    const std::span<const float> reals = source.finite_reals(object);
    const auto times_and_widths = std::span(source.values(object).integers).subspan(2);
    if (channel.empty()) channel.reserve(times_and_widths.size() / 2);
    const float* numbers = reals.data();
    for (std::size_t i = 0; i < times_and_widths.size(); i += 2) {
        if (times_and_widths[i + 1] < width)
            throw source.error("wrong-count", object,
                               fmt::format("key {} has {} values where its type needs {}", i / 2,
                                           times_and_widths[i + 1], width));
        const auto time = static_cast<std::int32_t>(times_and_widths[i]);
        if (time < 0) source.warn("unsorted-keys", object, "keys before time 0 are taken as at 0");
        channel.push_back({static_cast<double>(std::max(time, 0)), value_at(numbers)});
        numbers += times_and_widths[i + 1];
    }
}

void import_keys(ImportSource& source, Index object, Track& track) {
    const auto scale_at = [](const float* n) { return Vec3(n[0], n[1], n[2]); };
    switch (const std::uint32_t type = source.values(object).integers[0]) {
        case key_type::rotation:
            return import_channel(source, object, 4, rotation_at, track.rotation);
        case key_type::scale: return import_channel(source, object, 3, scale_at, track.scale);
        case key_type::translation:
            return import_channel(source, object, 3, vector_at, track.translation);
        case key_type::documented_matrix:
        case key_type::matrix: return import_channel(source, object, 16, matrix_at, track.matrix);
        default:
            source.set_unmodelled("keys of unknown types");
            source.warn("unknown-key-type", object,
                        fmt::format("keys of type {} are left out", type));
    }
}

class ClipImporter {
public:
    ClipImporter(ImportSource& source, const Scene& scene) : source_(source), nodes_(scene) {}

    Clip clip(const std::vector<Index>& animations) {
        Clip clip;
        std::vector<Index> first_animations;
        std::unordered_map<std::string, Index> tracks;
        for (const Index animation : animations) {
            const std::string name = animation == no_index ? "" : target_of(animation);
            if (name.empty()) continue;
            const auto [known, is_new] = tracks.try_emplace(name, count_of(clip.tracks));
            if (is_new) {
                clip.tracks.push_back({.node_name = name, .node = nodes_.find(name)});
                first_animations.push_back(animation);
            }
            // A track that is put together from several objects is none of them.
            Track& track = clip.tracks[known->second];
            track.origin = is_new ? animation : no_index;
            add_keys(animation, track);
        }
        for (std::size_t i = 0; i < clip.tracks.size(); ++i)
            repair(clip.tracks[i], first_animations[i]);
        std::erase_if(clip.tracks, [](const Track& track) { return !has_keys(track); });
        return clip;
    }

private:
    static bool has_components(const Track& track) {
        return !track.scale.empty() || !track.rotation.empty() || !track.translation.empty();
    }
    static bool has_keys(const Track& track) {
        return has_components(track) || !track.matrix.empty();
    }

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

    void add_keys(Index animation, Track& track) {
        for (const Index child : source_.document().children(animation)) {
            const Object& object = source_.object(child);
            if (object.meaning() == Meaning::animation_key)
                import_keys(source_, child, track);
            else if (object.kind == Object::Kind::data &&
                     object.meaning() != Meaning::animation_options)
                source_.set_unmodelled(object.type_name + " objects");
        }
    }

    void repair(Track& track, Index animation) {
        if (!track.matrix.empty() && has_components(track)) {
            source_.warn("mixed-keys", animation,
                         fmt::format("'{}' has matrix keys and others; only the matrices are used",
                                     track.node_name));
            track.scale = track.translation = {};
            track.rotation = {};
        }
        if (sort_keys(track))
            source_.warn("unsorted-keys", animation,
                         fmt::format("the keys of '{}' are out of order or share a time; of those "
                                     "at one time the last is used",
                                     track.node_name));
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
