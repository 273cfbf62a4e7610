#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lib/core/diagnostic.h"
#include "lib/core/limits.h"
#include "lib/scene/index.h"
#include "lib/scene/transform.h"

// An OBJ file as it stands.
namespace rigmill::obj {

struct Counts {
    Index positions = 0;
    Index uvs = 0;
    Index normals = 0;
    Index faces = 0;

    bool operator==(const Counts&) const = default;
};

/// The `v`, `vt`, `vn`, `f`, `l` and `p` statements, which are nearly all of a file. Each segment
/// of a line is a face of two corners, and each point a face of one.
struct Geometry {
    std::vector<Vec3> positions;
    std::vector<Vec4> colours;  ///< Parallel to `positions`, or empty.
    std::vector<Vec2> uvs;      ///< Origin at the bottom left.
    std::vector<Vec3> normals;

    /// Parallel to `positions` where floats would blur some of them, or else empty. NaN stands for
    /// a position that is no more than its floats.
    std::vector<glm::dvec3> exact_positions;

    std::vector<Index> face_sizes;
    std::vector<Index> corners;  ///< Into `positions`, from 0.

    // Parallel to `corners`, with no_index where a corner has none. Empty if there is nothing to
    // point at, or if they would only repeat `corners`.
    std::vector<Index> uv_corners;
    std::vector<Index> normal_corners;

    Counts counts() const {
        return {count_of(positions), count_of(uvs), count_of(normals), count_of(face_sizes)};
    }
};

/// The optional last number of some of the entries in a list, by ascending index.
using LastNumbers = std::vector<std::pair<Index, float>>;

/// Any other line.
struct Statement {
    enum class Kind { comment, object, group, smoothing, material, library, free_form, other };

    Kind kind = Kind::other;
    std::string keyword;  ///< Empty for a comment.
    std::string text;
    Counts after;  ///< How much of the geometry comes before it.
    std::size_t line = 0;
};

struct Document {
    Geometry geometry;
    LastNumbers weights;    ///< Of positions, for rational curves.
    LastNumbers uv_depths;  ///< For solid textures.
    std::vector<Statement> statements;
    bool has_colours_in_comments = false;  ///< As ZBrush has them, and not after the positions.
};

/// Every index in the result is in range.
Document parse_document(std::string_view bytes, Diagnostics& diagnostics, const Limits& limits);

std::string print_document(const Document& document);

}  // namespace rigmill::obj
