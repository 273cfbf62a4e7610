#include "formats/common/quake/reading.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/core/text.h"

namespace rigmill::quake {

Clip clip_of_frames(std::string name, double fps, Playback playback) {
    return {.name = std::move(name),
            .ticks_per_second = fps,
            .ticks_per_frame = 1,
            .playback = playback};
}

std::vector<Index> frame_sequence(Index first, Index count, bool reversed) {
    std::vector<Index> frames(count);
    for (Index i = 0; i < count; ++i) frames[i] = first + (reversed ? count - 1 - i : i);
    return frames;
}

MorphTrack track_of_frames(Index mesh, std::span<const Index> frames) {
    MorphTrack track{mesh};
    track.weights.reserve(frames.size());
    for (const Index frame : frames)
        track.weights.push_back({static_cast<double>(track.weights.size()), {{frame, 1}}});
    return track;
}

Index add_skin_material(Scene& scene, const std::string& image) {
    const TextureMap map{.texture = append(scene.textures, {.name = image})};
    return append(scene.materials,
                  {.name = std::string(without_extension(base_name(image))), .maps = {map}});
}

std::optional<Index> find_skin(std::span<const std::string> names, std::string_view wanted) {
    for (Index i = 0; i < count_of(names); ++i) {
        const std::string name = to_utf8(names[i]);
        if (equals_ignoring_case(name, wanted) || equals_ignoring_case(base_name(name), wanted) ||
            equals_ignoring_case(without_extension(base_name(name)), wanted))
            return i;
    }
    for (Index i = 0; i < count_of(names); ++i)
        if (wanted == std::to_string(i)) return i;
    return {};
}

Error unknown_skin(std::span<const std::string> names, std::string_view wanted) {
    std::vector<std::string> choices;
    for (std::size_t i = 0; i < names.size(); ++i)
        choices.push_back(fmt::format("{} '{}'", i, printable(names[i])));
    return {"unknown-skin",
            {},
            fmt::format("there is no skin '{}'", wanted),
            choices.empty() ? "the model has no skins" : "it has " + join(choices, ", ")};
}

}  // namespace rigmill::quake
