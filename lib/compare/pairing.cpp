#include "lib/compare/pairing.h"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "lib/core/encoding.h"
#include "lib/core/name_key.h"
#include "lib/scene/node_roles.h"

namespace rigmill {
namespace {

std::string name_key(const Scene& scene, const std::string& name) {
    return rigmill::name_key(to_utf8(name, scene.source.codepage));
}

struct NamePairing {
    IndexPairs pairs;
    std::vector<Index> only_in_a;
    std::vector<Index> only_in_b;
};

/// Parts of one name pair up in their order.
template <class Part>
NamePairing pair_by_name(const Scene& a, const Scene& b, std::vector<Part> Scene::*parts) {
    std::multimap<std::string, Index> unpaired;
    for (Index i = 0; i < count_of(b.*parts); ++i)
        unpaired.emplace(name_key(b, (b.*parts)[i].name), i);
    NamePairing pairing;
    for (Index i = 0; i < count_of(a.*parts); ++i) {
        const std::string key = name_key(a, (a.*parts)[i].name);
        const auto match = unpaired.lower_bound(key);
        if (match == unpaired.end() || match->first != key) {
            pairing.only_in_a.push_back(i);
        } else {
            pairing.pairs.emplace_back(i, match->second);
            unpaired.erase(match);
        }
    }
    for (const auto& entry : unpaired) pairing.only_in_b.push_back(entry.second);
    std::ranges::sort(pairing.only_in_b);
    return pairing;
}

std::string node_label(const Scene& scene, Index node) {
    return node == no_index ? "the top"
                            : "'" + to_utf8(scene.nodes[node].name, scene.source.codepage) + "'";
}

void report_unpaired_nodes(const Scene& scene, std::vector<Index> nodes, const char* which,
                           std::vector<Difference>& findings) {
    std::erase_if(nodes, [&](Index node) { return scene.nodes[node].name.empty(); });
    if (nodes.empty()) return;
    findings.push_back(
        {"hierarchy",
         fmt::format("only the {} model has the node {}{}", which, node_label(scene, nodes[0]),
                     nodes.size() > 1 ? fmt::format(" and {} more", nodes.size() - 1) : "")});
}

/// The still roots at the origin that only gather other nodes, as formats with one root need.
std::vector<bool> wrapping_roots(const Scene& scene) {
    const std::vector<bool> is_animated = animated_nodes(scene);
    std::vector<bool> wraps(scene.nodes.size());
    for (const Node& child : scene.nodes) {
        if (child.parent == no_index) continue;
        const Node& node = scene.nodes[child.parent];
        wraps[child.parent] = node.parent == no_index && node.meshes.empty() &&
                              !is_animated[child.parent] && to_matrix(node.rest) == Mat4(1);
    }
    return wraps;
}

/// One model's nodes, within one format. A trip through another format may have wrapped its roots
/// in a new one and given its skinned meshes nodes of their own, and neither changes the model.
class ComparedNodes {
public:
    ComparedNodes(const Scene& scene, std::vector<Index> unpaired)
        : scene_(scene),
          unpaired_(std::move(unpaired)),
          holds_only_skins_(mere_skin_holders(scene)),
          wraps_(wrapping_roots(scene)) {}

    void report_unpaired(const char* which, Comparison& result) const {
        std::vector<Index> idle;
        std::vector<Index> others;
        for (const Index node : unpaired_)
            (holds_only_skins_[node] || wraps_[node] ? idle : others).push_back(node);
        report_unpaired_nodes(scene_, others, which, result.differences);
        report_unpaired_nodes(scene_, idle, which, result.remarks);
    }

    bool holds_only_skins(Index node) const { return holds_only_skins_[node]; }

    std::string parent_key(Index node) const {
        const Index parent = scene_.nodes[node].parent;
        if (parent == no_index || (wraps_[parent] && std::ranges::binary_search(unpaired_, parent)))
            return "";
        return name_key(scene_, scene_.nodes[parent].name);
    }

private:
    const Scene& scene_;
    std::vector<Index> unpaired_;  // Ascending.
    std::vector<bool> holds_only_skins_;
    std::vector<bool> wraps_;
};

IndexPairs pair_across_formats(const Scene& a, const Scene& b, NamePairing pairing,
                               Comparison& result) {
    report_unpaired_nodes(a, pairing.only_in_a, "first", result.remarks);
    report_unpaired_nodes(b, pairing.only_in_b, "second", result.remarks);
    const std::vector<bool> moves_a = joint_nodes(a);
    const std::vector<bool> moves_b = joint_nodes(b);
    std::erase_if(pairing.pairs,
                  [&](const auto& pair) { return !moves_a[pair.first] || !moves_b[pair.second]; });
    return std::move(pairing.pairs);
}

IndexPairs pair_within_format(const Scene& a, const Scene& b, NamePairing pairing,
                              Comparison& result) {
    const ComparedNodes first(a, std::move(pairing.only_in_a));
    const ComparedNodes second(b, std::move(pairing.only_in_b));
    first.report_unpaired("first", result);
    second.report_unpaired("second", result);
    std::erase_if(pairing.pairs, [&](const auto& pair) {
        return a.nodes[pair.first].name.empty() ||
               (first.holds_only_skins(pair.first) && second.holds_only_skins(pair.second));
    });
    const auto moved = std::ranges::find_if(pairing.pairs, [&](const auto& pair) {
        return first.parent_key(pair.first) != second.parent_key(pair.second);
    });
    if (moved != pairing.pairs.end())
        result.differences.push_back(
            {"hierarchy",
             fmt::format("{} is under {} in the first model and under {} in the second",
                         node_label(a, moved->first), node_label(a, a.nodes[moved->first].parent),
                         node_label(b, b.nodes[moved->second].parent))});
    return std::move(pairing.pairs);
}

/// A clip that was baked to frames can only last a whole number of them.
double duration_margin(const Clip& first, const Clip& second) {
    constexpr double rounding = 0.0015;
    if (first.morph_tracks.empty() == second.morph_tracks.empty()) return rounding;
    const Clip& baked = first.morph_tracks.empty() ? second : first;
    return std::max(rounding, baked.ticks_per_frame / baked.ticks_per_second);
}

}  // namespace

std::vector<Difference>& findings_by_format(const Scene& a, const Scene& b, Comparison& result) {
    return a.source.format == b.source.format ? result.differences : result.remarks;
}

IndexPairs pair_nodes(const Scene& a, const Scene& b, Comparison& result) {
    // A format without nodes gets one, named after the file or not at all.
    if (a.nodes.size() == 1 && b.nodes.size() == 1)
        return a.source.format == b.source.format ? IndexPairs{{0, 0}} : IndexPairs{};
    const auto pair = a.source.format == b.source.format ? pair_within_format : pair_across_formats;
    return pair(a, b, pair_by_name(a, b, &Scene::nodes), result);
}

IndexPairs pair_clips(const Scene& a, const Scene& b, Comparison& result) {
    NamePairing pairing = pair_by_name(a, b, &Scene::clips);
    if (pairing.only_in_a.size() == pairing.only_in_b.size()) {
        for (std::size_t i = 0; i < pairing.only_in_a.size(); ++i) {
            const auto [first, second] =
                pairing.pairs.emplace_back(pairing.only_in_a[i], pairing.only_in_b[i]);
            result.remarks.push_back(
                {"clips", fmt::format("the clip {} is compared with {}", clip_label(a, first),
                                      clip_label(b, second))});
        }
    } else {
        for (const Index clip : pairing.only_in_a)
            result.differences.push_back(
                {"clips", "only the first model has the clip " + clip_label(a, clip)});
        for (const Index clip : pairing.only_in_b)
            result.differences.push_back(
                {"clips", "only the second model has the clip " + clip_label(b, clip)});
    }
    for (const auto& [first, second] : pairing.pairs) {
        const double seconds_a = seconds_of(a.clips[first]);
        const double seconds_b = seconds_of(b.clips[second]);
        if (std::abs(seconds_a - seconds_b) > duration_margin(a.clips[first], b.clips[second]))
            result.differences.push_back(
                {"clips",
                 fmt::format(
                     "the clip {} lasts {:.4g} s in the first model and {:.4g} s in the second",
                     clip_label(a, first), seconds_a, seconds_b)});
    }
    return pairing.pairs;
}

}  // namespace rigmill
