#pragma once

#include <span>

#include "formats/md3/document.h"

namespace rigmill::md3 {

/// Each surface and each tag is a root node. The origin of a mesh is its surface, and of a tag's
/// node that tag; morph targets are the frames.
Scene to_scene(const Document& document, Diagnostics& diagnostics, const Limits& limits);

/// The clips that a model's list gives it, within its frames, and further ones for the frames that
/// those leave out. Without a list, one clip of all its frames, if there are several.
std::vector<Range> clip_ranges_of(const Document& document, Diagnostics& diagnostics);

/// The frames of such a range, in the order in which they play.
std::vector<Index> frames_of(const Range& range);

/// A clip without tracks for such a range.
Clip clip_for(const Range& range);

/// One model within a scene.
class PlacedModel {
public:
    /// Adds its nodes below `parent`, showing `rest_frame`, which it must have. A tag of the
    /// parent's name is left out: it only marks the joint from the other side.
    PlacedModel(Scene& scene, const Document& document, Index parent, Index rest_frame,
                Diagnostics& diagnostics, const Limits& limits);

    /// no_index if it has no such tag.
    Index tag_node(std::string_view name) const;

    /// Adds tracks that show each of `frames` for one tick.
    void animate(Clip& clip, std::span<const Index> frames);

private:
    void add_surfaces(Index parent, Index rest_frame, Diagnostics& diagnostics);
    void add_tags(Index parent, Index rest_frame, Diagnostics& diagnostics);
    void spend(double elements);

    Scene& scene_;
    const Document& document_;
    const Limits& limits_;
    double elements_ = 0;
    std::vector<Index> meshes_;
    std::vector<Index> tag_nodes_;  ///< For each tag; no_index if it is left out.
};

/// Adds to the details and to what is unmodelled. `label` starts each detail.
void describe(const Document& document, const std::string& label, Source& source);

}  // namespace rigmill::md3
