#include "lib/speech/face.h"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "lib/core/encoding.h"
#include "lib/core/text.h"
#include "lib/speech/target_names.h"

namespace rigmill::speech {
namespace {

bool is_blink(const MappedShape& line) {
    return equals_ignoring_case(line.shape, "blink");
}

class FaceFinder {
public:
    FaceFinder(const NamedTargets& targets, bool as_in_book)
        : targets_(targets),
          as_in_book_(as_in_book),
          face_{.mouths = std::vector<MorphWeights>(sound_count),
                .lacking = std::vector<std::vector<std::string>>(sound_count),
                .blink = find_blink(targets)} {}

    void take_own_shapes(const FoundShapes& found) {
        set_ = found.set;
        face_.origin = title_of(set_);
        for (Sound sound = 0; sound < sound_count; ++sound) {
            for (const auto& [shape, weight] : shapes_in(set_, sound)) {
                const auto target = found.targets.find(shape);
                if (target == found.targets.end()) {
                    face_.lacking[sound].push_back(shape);
                    continue;
                }
                has_shape_[sound] = true;
                if (target->second != no_index)
                    face_.mouths[sound] = added(face_.mouths[sound], {{target->second, weight}});
            }
        }
    }

    void take_map(std::span<const MappedShape> map) {
        std::vector<std::string> names;
        for (const MappedShape& line : map) {
            if (is_blink(line))
                face_.blink = weights_of(line);
            else
                names.push_back(line.shape);
        }
        if (names.empty()) return;
        const ShapeSet set = likely_set(names, set_);
        const bool stands_alone = face_.origin.empty();
        face_.origin += fmt::format("{}a map of {}", stands_alone ? "" : " and ", title_of(set));
        for (Sound sound = 0; stands_alone && sound < sound_count; ++sound)
            face_.lacking[sound] = {shapes_in(set, sound).front().name};

        // Lines for single sounds come last, so that they refine those for shapes.
        for (const bool of_set : {true, false})
            for (const MappedShape& line : map)
                if (!is_blink(line) && typical_sound(line.shape, set).has_value() == of_set)
                    take_line(line, of_set ? set : set_of_stray(line));
    }

    Face finish() {
        if (face_.origin.empty())
            throw Error("no-mouth", {},
                        targets_.names().empty()
                            ? "the face has no morph targets, and no meshes that are poses of one"
                            : "no set of mouth shapes fits the names of the face's targets",
                        targets_.names().empty() ? "'rigmill morph' makes them from other files"
                                                 : targets_.listing() +
                                                       "; --map FILE says which is which, in lines "
                                                       "such as 'MBP = closed'");
        // No face lacks the shape of silence: the mesh itself will do.
        const std::vector<std::string> rest = face_.lacking[silence];
        for (Sound sound = 0; sound < sound_count; ++sound) {
            if (face_.lacking[sound] == rest) face_.lacking[sound].clear();
            Sound similar = sound;
            for (Sound steps = 0; !has_shape_[similar] && steps < sound_count; ++steps)
                similar = stand_in_for(similar);
            if (has_shape_[similar]) face_.mouths[sound] = face_.mouths[similar];
        }
        return std::move(face_);
    }

private:
    std::vector<ShapeWeight> shapes_in(ShapeSet set, Sound sound) const {
        if (as_in_book_ && set == ShapeSet::book) return {{std::string(mesh_in_book(sound))}};
        return shapes_for(sound, set);
    }

    static ShapeSet set_of_stray(const MappedShape& line) {
        const ShapeSet set = likely_set(std::span(&line.shape, 1), ShapeSet::sounds);
        if (typical_sound(line.shape, set)) return set;
        throw Error("bad-map", line.where,
                    fmt::format("'{}' is no mouth shape or sound", printable(line.shape)),
                    "the shape comes first and the target second, as in 'MBP = closed'");
    }

    void take_line(const MappedShape& line, ShapeSet set) {
        const MorphWeights weights = weights_of(line);
        for (Sound sound = 0; sound < sound_count; ++sound) {
            if (!equals_ignoring_case(shapes_in(set, sound).front().name, line.shape)) continue;
            face_.mouths[sound] = weights;
            face_.lacking[sound].clear();
            has_shape_[sound] = true;
        }
    }

    MorphWeights weights_of(const MappedShape& line) const {
        MorphWeights weights;
        for (const auto& [name, weight] : line.targets) {
            const bool is_base = std::ranges::count(targets_.base_names(), name) > 0 &&
                                 std::ranges::count(targets_.names(), name) == 0;
            if (!is_base) weights = added(weights, {{targets_.find(name, line.where), weight}});
        }
        return weights;
    }

    const NamedTargets& targets_;
    bool as_in_book_;
    Face face_;
    ShapeSet set_ = shape_sets[0];
    std::vector<bool> has_shape_ = std::vector<bool>(sound_count);
};

}  // namespace

Face find_face(const NamedTargets& targets, std::span<const MappedShape> map, bool as_in_book) {
    FaceFinder finder(targets, as_in_book);
    if (const std::optional<FoundShapes> found = find_shapes(targets))
        finder.take_own_shapes(*found);
    finder.take_map(map);
    return finder.finish();
}

void report_lacking_shapes(const Face& face, std::span<const Speech> speeches,
                           Diagnostics& diagnostics) {
    std::set<std::string> lacking;
    for (const Speech& speech : speeches)
        for (const Cue& cue : speech.cues)
            for (const Sound sound : {cue.said.sound, cue.said.glide})
                if (sound != no_index)
                    lacking.insert(face.lacking[sound].begin(), face.lacking[sound].end());
    if (lacking.empty()) return;
    diagnostics.warn("missing-shape", {},
                     fmt::format("the face has no target for {}, so the nearest shapes stand in",
                                 join(std::vector(lacking.begin(), lacking.end()), ", ")),
                     "--map FILE gives a shape its targets");
}

}  // namespace rigmill::speech
