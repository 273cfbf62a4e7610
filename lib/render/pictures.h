#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "lib/core/limits.h"
#include "lib/render/backend.h"
#include "lib/render/compose.h"

// Each takes a clip's index, or no_index for the model at rest.
namespace rigmill::render {

struct PictureOptions {
    Size size{640, 480};  ///< Of one frame.
    Direction direction;
    float zoom = 1;  ///< 1 just fits the whole clip.
    Style style;     ///< Its background may be transparent.
    Limits limits;

    /// For each clip, the number that a sheet gives its first frame. 0 for those beyond the end.
    std::vector<double> first_frames;

    /// One of the scene's cameras to look through, in place of `direction`. Not for a turntable.
    Index camera = no_index;
};

/// One moment, from the scene's camera or else one that is the same for every moment of the clip.
Image draw_still(Backend& backend, const Model& model, Index clip, double seconds,
                 const PictureOptions& options);

/// Is given a sheet's rows, all of one size, on any thread and in any order.
using RowTaker = std::function<void(std::size_t place, const Image& row)>;

/// A labelled row for each of the clips, of evenly spaced moments from its start to its end.
/// Where the clip has enough frames, each moment is the nearest frame. Through the scene's camera,
/// a single clip is a storyboard of four by four moments.
void draw_contact_sheet(Backend& backend, const Model& model, std::span<const Index> clips,
                        const PictureOptions& options, const RowTaker& take_row);

/// Frames that share a time evenly, and loop.
struct Film {
    std::vector<Image> frames;
    double seconds = 0;
};

/// A clip at its own speed: 25 frames a second, or fewer if that would be over 250 frames.
Film draw_clip_film(Backend& backend, const Model& model, Index clip,
                    const PictureOptions& options);

/// One moment, with the camera going once around it.
Film draw_turntable(Backend& backend, const Model& model, Index clip, double seconds,
                    const PictureOptions& options);

/// "#2 Walk", in UTF-8 without control characters.
std::string clip_title(const Scene& scene, Index clip);

}  // namespace rigmill::render
