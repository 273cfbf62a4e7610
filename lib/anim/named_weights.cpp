#include "lib/anim/named_weights.h"

#include <algorithm>
#include <unordered_map>

#include <fmt/core.h>

#include "lib/anim/recorder.h"
#include "lib/anim/sample.h"
#include "lib/core/encoding.h"
#include "lib/core/text.h"
#include "lib/scene/find_name.h"

namespace rigmill {

MorphWeights added(MorphWeights a, const MorphWeights& b) {
    for (const MorphWeight& morph : b) {
        const auto place = std::ranges::lower_bound(a, morph.target, {}, &MorphWeight::target);
        if (place != a.end() && place->target == morph.target)
            place->weight += morph.weight;
        else
            a.insert(place, morph);
    }
    std::erase_if(a, [](const MorphWeight& morph) { return morph.weight == 0; });
    return a;
}

Channel<MorphWeights> added(const Channel<MorphWeights>& a, const Channel<MorphWeights>& b) {
    if (a.empty() || b.empty()) return a.empty() ? b : a;
    Channel<MorphWeights> sum;
    for (auto in_a = a.begin(), in_b = b.begin(); in_a != a.end() || in_b != b.end();) {
        const bool a_is_next = in_b == b.end() || (in_a != a.end() && in_a->tick < in_b->tick);
        const double tick = (a_is_next ? in_a++ : in_b++)->tick;
        if (sum.empty() || sum.back().tick < tick)
            sum.push_back({tick, added(sample(a, tick), sample(b, tick))});
    }
    return sum;
}

NamedTargets::NamedTargets(const Scene& scene) : scene_(scene) {
    std::unordered_map<std::string, Index> known;
    for (const Mesh& mesh : scene.meshes) {
        std::vector<Index>& of_mesh = name_of_target_.emplace_back();
        for (const MorphTarget& target : mesh.targets) {
            const auto [name, is_new] = known.try_emplace(target.name, count_of(names_));
            if (is_new) names_.push_back(to_utf8(target.name, scene.source.codepage));
            of_mesh.push_back(name->second);
        }
    }
}

std::vector<std::string> NamedTargets::base_names() const {
    std::vector<std::string> names;
    for (const Mesh& mesh : scene_.meshes)
        if (!mesh.targets.empty()) names.push_back(to_utf8(mesh.name, scene_.source.codepage));
    return names;
}

Index NamedTargets::find(std::string_view name, const Location& where) const {
    if (const Index found = position_of_name(names_, name); found != no_index) return found;

    const auto close = nearest_match(name, names_);
    throw Error("unknown-target", where,
                fmt::format("there is no morph target '{}'", printable(name)),
                close ? fmt::format("did you mean '{}'?", printable(*close)) : listing());
}

std::string NamedTargets::listing() const {
    constexpr std::size_t most_listed = 20;
    if (names_.empty()) return "the model has no morph targets; 'rigmill morph' makes them";
    const std::size_t listed = std::min(names_.size(), most_listed);
    return fmt::format("the targets are {}{}",
                       printable(join(std::span(names_).first(listed), ", ")),
                       listed < names_.size() ? ", ..." : "");
}

Clip NamedTargets::clip_of(const Channel<MorphWeights>& weights) const {
    std::vector<bool> is_used(names_.size());
    for (const Key<MorphWeights>& key : weights)
        for (const MorphWeight& morph : key.value) is_used[morph.target] = true;
    if (!names_.empty() && std::ranges::count(is_used, true) == 0) is_used[0] = true;

    std::vector<Index> moved;
    for (Index mesh = 0; mesh < count_of(name_of_target_); ++mesh)
        if (std::ranges::any_of(name_of_target_[mesh], [&](Index name) { return is_used[name]; }))
            moved.push_back(mesh);

    Recorder recorder(scene_, ticks_per_second);
    for (const Key<MorphWeights>& key : weights) {
        recorder.move_to(key.tick);
        for (const Index mesh : moved) recorder.morphs(mesh, weights_of_mesh(mesh, key.value));
    }
    return recorder.finish();
}

MorphWeights NamedTargets::weights_of_mesh(Index mesh, const MorphWeights& by_name) const {
    const std::vector<Index>& names = name_of_target_[mesh];
    MorphWeights weights;
    for (const MorphWeight& morph : by_name)
        if (const auto own = std::ranges::find(names, morph.target); own != names.end())
            weights.push_back({static_cast<Index>(own - names.begin()), morph.weight});
    std::ranges::sort(weights, {}, &MorphWeight::target);
    return weights;
}

}  // namespace rigmill
