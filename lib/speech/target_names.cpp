#include "lib/speech/target_names.h"

#include <algorithm>
#include <set>

#include "lib/core/name_key.h"

namespace rigmill::speech {
namespace {

/// How else Oculus's vowels are spelt, in VRChat and VRM too.
constexpr std::pair<std::string_view, std::string_view> other_vowels[] = {
    {"I", "ih"}, {"O", "oh"}, {"U", "ou"}, {"E", "ee"}, {"aa", "a"}};

/// As name_key gives them.
std::vector<std::string> spellings_of(const std::string& shape, ShapeSet set) {
    std::vector<std::string> keys{name_key(shape)};
    for (const std::string_view side : {"Left", "Right"})
        if (shape.ends_with(side))
            keys.push_back(name_key(shape.substr(0, shape.size() - side.size() + 1)));
    if (set == ShapeSet::oculus)
        for (const auto& [own, other] : other_vowels)
            if (shape == own) keys.emplace_back(other);
    return keys;
}

std::set<std::string> all_shapes_of(ShapeSet set) {
    std::set<std::string> shapes;
    for (Sound sound = 0; sound < sound_count; ++sound)
        for (const ShapeWeight& shape : shapes_for(sound, set)) shapes.insert(shape.name);
    return shapes;
}

/// One letter may well be chance, and the more so after a prefix, as in "brow_L".
bool is_convincing(const FoundShapes& found, const std::string& prefix) {
    if (found.set == ShapeSet::arkit) return found.targets.contains("jawOpen");
    std::size_t letters = 0;
    for (const auto& [shape, target] : found.targets)
        if (target != no_index) letters += shape.size();
    return letters >= (prefix.empty() ? 2 : 3);
}

/// `keys` are those of the targets, and after `target_count` those of the meshes.
std::map<std::string, FoundShapes> shapes_by_prefix(std::span<const std::string> keys,
                                                    Index target_count, ShapeSet set) {
    std::map<std::string, FoundShapes> by_prefix;
    for (const std::string& shape : all_shapes_of(set)) {
        for (const std::string& spelling : spellings_of(shape, set)) {
            for (Index i = 0; i < count_of(keys); ++i) {
                if (!keys[i].ends_with(spelling)) continue;
                FoundShapes& found = by_prefix[keys[i].substr(0, keys[i].size() - spelling.size())];
                found.set = set;
                found.targets.try_emplace(shape, i < target_count ? i : no_index);
            }
        }
    }
    return by_prefix;
}

/// The shortest, so that "blink" wins over "half_blink".
Index find_ending(const NamedTargets& targets, std::string_view side) {
    const std::vector<std::string>& names = targets.names();
    Index best = no_index;
    for (const char* word : {"blink", "eyesclosed", "eyeclosed", "eyeclose"}) {
        const std::string ending = std::string(word).append(side);
        for (Index i = 0; i < count_of(names); ++i)
            if (name_key(names[i]).ends_with(ending) &&
                (best == no_index || names[i].size() < names[best].size()))
                best = i;
    }
    return best;
}

}  // namespace

std::optional<FoundShapes> find_shapes(const NamedTargets& targets) {
    std::vector<std::string> keys = targets.names();
    for (std::string& name : targets.base_names()) keys.push_back(std::move(name));
    for (std::string& key : keys) key = name_key(key);

    std::optional<FoundShapes> best;
    for (const ShapeSet set : shape_sets)
        for (auto& [prefix, found] : shapes_by_prefix(keys, count_of(targets.names()), set))
            if (is_convincing(found, prefix) &&
                (!best || found.targets.size() > best->targets.size()))
                best = std::move(found);
    return best;
}

MorphWeights find_blink(const NamedTargets& targets) {
    if (const Index both = find_ending(targets, ""); both != no_index) return {{both}};
    MorphWeights eyes;
    for (const char* side : {"left", "right", "l", "r"})
        if (const Index eye = find_ending(targets, side); eye != no_index && eyes.size() < 2)
            eyes = added(std::move(eyes), {{eye}});
    return eyes;
}

}  // namespace rigmill::speech
