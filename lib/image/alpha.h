#pragma once

#include "lib/image/image.h"

// Reading and changing an image's alpha.
namespace rigmill {

enum class AlphaKind {
    solid,    ///< Opaque all over, or within rounding of that.
    clear,    ///< Clear all over: the channel was never filled in.
    outline,  ///< Nearly all at the two ends, as around a leaf or a fence.
    soft      ///< Glass, smoke, or a gloss mask that is no opacity at all.
};

AlphaKind alpha_kind_of(const Image& image);

/// Gives the image the alpha of an opacity map, or if that has none its brightness. An empty image
/// becomes a white one first.
void fold_in_opacity(Image& image, const Image& opacity);

/// Makes the texels clear that are within `tolerance` of `key` in red, green and blue. They take
/// the colours around them, or filtering would show the key as a fringe. Returns whether any was.
bool clear_key_colour(Image& image, const Rgba& key, int tolerance);

}  // namespace rigmill
