#pragma once

#include <utility>

#include "lib/scene/clip.h"

namespace rigmill {

/// Keeps the fewest keys that a greedy search finds. `holds(from, to)` says whether a blend of two
/// keys can stand for all between them, or with `to` null whether one can stand for all.
template <class T, class Holds>
void thin_channel(Channel<T>& keys, Holds holds) {
    if (keys.size() < 2) return;
    if (holds(keys.front(), nullptr)) return keys.resize(1);
    Channel<T> kept{keys.front()};
    for (std::size_t from = 0; from + 1 < keys.size();) {
        // Doubling and then halving the stride keeps a long stretch from taking quadratic time.
        std::size_t to = from + 1;
        std::size_t stride = 1;
        for (; to + stride < keys.size() && holds(keys[from], &keys[to + stride]); stride *= 2)
            to += stride;
        while ((stride /= 2) > 0)
            if (to + stride < keys.size() && holds(keys[from], &keys[to + stride])) to += stride;
        kept.push_back(keys[from = to]);
    }
    keys = std::move(kept);
}

}  // namespace rigmill
