#pragma once

#include "formats/obj/document.h"

namespace rigmill::obj {

/// Some whole statements of a file. Once the vertices of every stretch are counted, each knows
/// where its own belong and what its indices mean, so all can be parsed at the same time.
struct Stretch {
    std::string_view text;

    // Set by count_statements.
    Counts counts;  ///< Its faces are the `f` statements only.
    std::size_t lines = 0;
    std::size_t other_statements = 0;

    // Sums over the stretches before it.
    Counts before;
    std::size_t first_line = 1;

    // Set by parse_stretch. The document has no vertices, and counts its faces from its own first.
    Document document;
    std::vector<std::pair<Index, Vec4>> colours;
    Diagnostics diagnostics;
};

void count_statements(Stretch& stretch);

/// The lists of positions, UVs and normals in `whole` have their final size. This fills in the
/// stretch's part of them.
void parse_stretch(Stretch& stretch, Geometry& whole);

/// Reads the positions of a stretch that has been parsed once more, as doubles.
void read_exact_positions(const Stretch& stretch, Geometry& whole);

}  // namespace rigmill::obj
