#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "formats/common/format.h"
#include "lib/anim/range.h"
#include "lib/fit/vertex_frames.h"
#include "lib/scene/axes.h"

// What the MD2 and MD3 writers share.
namespace rigmill::quake {

/// From the scene's axes to the file's.
constexpr AxisMap y_up_to_z_up{{0, 2, 1}, {1, -1, 1}};

/// What both formats keep, if only by baking it.
constexpr Features baked_features{Feature::skin,          Feature::node_animation,
                                  Feature::morph_targets, Feature::morph_animation,
                                  Feature::playback,      Feature::normals};

/// Whether the job asks for nothing but `as_read`, the scene that its source document gives.
bool is_untouched(const WriteJob& job, Scene as_read);

/// The corners of a part's triangle, into Mesh::corners, in the clockwise order of these formats.
inline std::array<Index, 3> clockwise_corners(const VertexFrames::Part& part, Index triangle) {
    const Index first = triangle * 3;
    if (part.mirrored) return {first, first + 1, first + 2};
    return {first, first + 2, first + 1};
}

/// Which frame of the source file the part shows, if its mesh is from there. It is only a guess at
/// where to look: an operation may have changed the shape.
Index likely_source_frame(const VertexFrames::Part& part, const Pose& pose);

/// Whether its name says that it marks where another model attaches.
bool is_tag(const Node& node);

/// The material's diffuse texture, or no_index.
Index diffuse_texture(const Scene& scene, Index material);

/// "walk01", "pain2_01", ...: for each frame, its clip's name and a number, within 15 characters.
std::vector<std::string> frame_names(const Scene& scene, const FramePlan& plan);

/// Where the clips lie, parallel to Scene::clips.
std::vector<Range> clip_ranges(const Scene& scene, const FramePlan& plan);

/// Says what baking cost: bones and morph targets that no frame shows, and how far blending between
/// the frames strays.
void report_baking(const WriteJob& job, const VertexFrames& frames);

/// Says how far rounding moved the vertices, given the worst of each frame and the model's size.
void report_rounding(const WriteJob& job, std::span<const float> per_frame, float size,
                     std::string_view grid, std::string hint = {});

/// Warns if `count` is more than the game takes, though the format can hold it.
void check_game_limit(const WriteJob& job, std::string_view game, std::size_t count,
                      std::size_t most, std::string_view what, std::string hint = {});

}  // namespace rigmill::quake
