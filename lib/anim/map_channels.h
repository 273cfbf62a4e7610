#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "lib/core/parallel.h"
#include "lib/scene/steps.h"

namespace rigmill {

/// The way to edit a clip, so that no kind of channel is forgotten and all else in it stays:
///
///     clip = map_channels(
///         std::move(clip),
///         [](auto& keys, bool stepped) { for (auto& key : keys) key.tick += 10; },
///         [](auto& events) { for (ClipEvent& event : events) event.tick += 10; });
///
/// `edit_keys` gets every channel, empty ones too, in the order of for_each_channel. A stepped one
/// comes without its holds: each key lasts until the next. With `threads` other than 1, as for
/// parallel_for, several channels are edited at once.
template <class EditKeys, class EditEvents>
[[nodiscard]] Clip map_channels(Clip clip, const EditKeys& edit_keys, const EditEvents& edit_events,
                                std::size_t threads = 1) {
    drop_holds(clip);
    std::vector<std::function<void()>> edits;
    for_each_channel(clip, [&](auto& keys, bool stepped) {
        if (threads == 1)
            edit_keys(keys, stepped);
        else
            edits.emplace_back([&edit_keys, &keys, stepped] { edit_keys(keys, stepped); });
    });
    if (!edits.empty())
        parallel_for(
            edits.size(), [&](std::size_t i) { edits[i](); }, threads);
    add_holds(clip);

    edit_events(clip.events);
    std::ranges::stable_sort(clip.events, {}, &ClipEvent::tick);
    return clip;
}

/// For an edit that leaves events where they are.
inline void keep_events(std::vector<ClipEvent>& /*events*/) {}

}  // namespace rigmill
