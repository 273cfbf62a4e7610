#include "formats/gltf/still_channels.h"

#include <algorithm>
#include <iterator>

#include "lib/anim/pose.h"
#include "lib/scene/box.h"

namespace rigmill::gltf {
namespace {

// What six decimals in a file, or the factoring of a matrix, leave of a value that never changes.
constexpr float noise = 1e-6f;

Vec4 value_of(const Srt& srt, NodePath path) {
    const Quat q = unit(srt.rotation);
    if (path == NodePath::rotation) return {q.x, q.y, q.z, q.w};
    return {path == NodePath::scale ? srt.scale : srt.translation, 0};
}

bool stays_within(const Curve& curve, std::size_t width, const Vec4& value, const Vec4& margin) {
    for (std::size_t key = 0; key < curve.values.size(); key += width)
        for (int i = 0; i < static_cast<int>(width); ++i)
            if (!(std::abs(curve.values[key + i] - value[i]) <= margin[i])) return false;
    return true;
}

// Exporters work out a bone's offset from places in the world, so its noise goes by the size of the
// whole skeleton. This is that noise for each node, in its parent's units.
std::vector<float> noise_of_translations(const Scene& scene, const Layout& layout) {
    const Pose rest = rest_pose(scene);
    Box skeleton;
    for (std::size_t node = 0; node < scene.nodes.size(); ++node)
        if (layout.is_animated[node]) skeleton.add(Vec3(rest.world[node][3]));
    std::vector<float> margins(layout.nodes.size());
    for (std::size_t node = 0; node < scene.nodes.size(); ++node) {
        const Index parent = scene.nodes[node].parent;
        const Mat3 axes(parent == no_index ? Mat4(1) : rest.world[parent]);
        const float scale = std::max({length(axes[0]), length(axes[1]), length(axes[2])});
        if (scale > 0) margins[node] = noise * skeleton.diagonal() / scale;
    }
    return margins;
}

void mark_if_constant(Curve& curve, NodePath path, const Srt& node, float translation_noise) {
    if (curve.values.empty()) return;
    const std::size_t width = width_of(path);
    Vec4 first(0);
    std::copy_n(curve.values.begin(), width, &first.x);
    Vec4 rest = value_of(node, path);
    if (path == NodePath::rotation && dot(first, rest) < 0) rest = -rest;

    Vec4 margin(noise);
    if (path == NodePath::scale) margin *= glm::abs(first);
    // However large the scene, a short offset may have a small motion that is meant.
    if (path == NodePath::translation)
        margin = Vec4(std::min(translation_noise, 10 * noise * length(first)));

    curve.is_at_rest = stays_within(curve, width, rest, margin);
    curve.is_constant = curve.is_at_rest || stays_within(curve, width, first, margin);
    if (curve.is_constant) curve.values = std::vector<float>(&first.x, &first.x + width);
}

void mark_needless(ClipCurves& clips, const Scene& scene, const Layout& layout) {
    // Clips without a model are for another file's, whose rest pose may differ.
    std::vector<std::array<bool, node_paths.size()>> is_needed(layout.nodes.size());
    for (std::size_t node = layout.meshes.empty() ? 0 : scene.nodes.size(); node < is_needed.size();
         ++node)
        is_needed[node].fill(true);
    const auto for_each_curve = [&](const auto& visit) {
        for (std::vector<NodeCurves>& clip : clips)
            for (NodeCurves& track : clip)
                for (std::size_t i = 0; i < track.curves.size(); ++i)
                    if (!track.curves[i].seconds.empty())
                        visit(track.curves[i], is_needed[track.node][i]);
    };
    for_each_curve([](const Curve& curve, bool& needed) { needed = needed || !curve.is_at_rest; });
    for_each_curve([](Curve& curve, bool needed) { curve.is_needless = !needed; });
}

// The times of some channels together. Nearly all channels have those of the one before.
class TimeSet {
public:
    void add(std::span<const float> seconds) {
        if (std::ranges::equal(seconds, last_)) return;
        times_.insert(times_.end(), seconds.begin(), seconds.end());
        last_ = seconds;
    }

    std::vector<float> ascending() {
        if (!std::ranges::is_sorted(times_)) std::ranges::sort(times_);
        times_.erase(std::unique(times_.begin(), times_.end()), times_.end());
        return std::move(times_);
    }

private:
    std::vector<float> times_;
    std::span<const float> last_;
};

std::size_t keys_to_keep(const KeyTimes& channel) {
    return channel.is_needless ? 0 : channel.is_constant ? 1 : channel.seconds.size();
}

std::vector<float> times_of(std::span<KeyTimes* const> channels, bool only_ends, bool only_kept) {
    TimeSet times;
    for (const KeyTimes* channel : channels) {
        const std::span<const float> seconds(
            channel->seconds.data(), only_kept ? keys_to_keep(*channel) : channel->seconds.size());
        if (seconds.empty()) continue;
        times.add(only_ends ? seconds.first(1) : seconds);
        if (only_ends) times.add(seconds.last(1));
    }
    std::vector<float> all = times.ascending();
    if (only_ends && all.size() > 2) all.erase(all.begin() + 1, all.end() - 1);
    return all;
}

}  // namespace

void mark_still_curves(ClipCurves& clips, const Scene& scene, const Layout& layout) {
    const std::vector<float> margins = noise_of_translations(scene, layout);
    for (std::vector<NodeCurves>& clip : clips)
        for (NodeCurves& track : clip)
            for (const NodePath path : node_paths)
                mark_if_constant(track[path], path, layout.nodes[track.node].rest,
                                 margins[track.node]);
    mark_needless(clips, scene, layout);
}

void drop_constant_keys(std::span<KeyTimes* const> channels, bool only_ends) {
    KeyTimes* clock = nullptr;  // If possible one that is written anyway.
    for (KeyTimes* channel : channels)
        if (channel->is_constant && (!clock || (clock->is_needless && !channel->is_needless)))
            clock = channel;
    if (!clock) return;

    std::vector<float> lost;
    std::ranges::set_difference(times_of(channels, only_ends, false),
                                times_of(channels, only_ends, true), std::back_inserter(lost));
    const float start = clock->seconds.front();
    for (KeyTimes* channel : channels) channel->seconds.resize(keys_to_keep(*channel));
    if (lost.empty()) return;
    if (const auto place = std::ranges::lower_bound(lost, start);
        place == lost.end() || *place != start)
        lost.insert(place, start);
    clock->seconds = std::move(lost);
}

}  // namespace rigmill::gltf
