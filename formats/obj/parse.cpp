#include <algorithm>
#include <iterator>

#include "formats/obj/document.h"
#include "formats/obj/far_positions.h"
#include "formats/obj/polypaint.h"
#include "formats/obj/scanner.h"
#include "formats/obj/stretch.h"
#include "lib/core/encoding.h"
#include "lib/core/mapped_file.h"
#include "lib/core/parallel.h"

namespace rigmill::obj {
namespace {

/// The cuts depend on the text alone, and so does everything that follows from them.
std::vector<Stretch> cut_into_stretches(std::string_view text) {
    constexpr std::size_t usual_size = 1 << 20;
    std::vector<Stretch> stretches;
    while (!text.empty()) {
        const std::size_t least = std::min(usual_size, text.size());
        Scanner in(text.substr(least));
        in.skip_line();
        in.skip_statement();
        while (in.skip_empty_lines_before_number()) in.skip_statement();
        stretches.emplace_back().text = text.substr(0, least + in.offset());
        release_pages(stretches.back().text);
        text.remove_prefix(least + in.offset());
    }
    return stretches;
}

void for_each_stretch(std::vector<Stretch>& stretches, const std::function<void(Stretch&)>& read) {
    parallel_for(stretches.size(), [&](std::size_t i) {
        read(stretches[i]);
        release_pages(stretches[i].text);
    });
}

/// Tells each stretch what comes before it, and returns vertex lists of the right size.
Geometry make_room(std::vector<Stretch>& stretches, const Limits& limits) {
    Counts total;
    std::size_t line = 1;
    double vertices = 0;
    std::uint64_t statements = 0;
    for (Stretch& stretch : stretches) {
        stretch.before = total;
        stretch.first_line = line;
        total.positions += stretch.counts.positions;
        total.uvs += stretch.counts.uvs;
        total.normals += stretch.counts.normals;
        line += stretch.lines;
        vertices += stretch.counts.positions + stretch.counts.uvs + stretch.counts.normals;
        statements += stretch.other_statements;
    }
    limits.check_elements(vertices, "vertices");
    limits.check_bytes(statements * sizeof(Statement), "the list of statements");
    return {.positions = std::vector<Vec3>(total.positions),
            .uvs = std::vector<Vec2>(total.uvs),
            .normals = std::vector<Vec3>(total.normals)};
}

/// Joins one of the stretches' arrays, and frees each piece at once. Where a piece is empty and
/// others are not, it stood for a copy of the corners.
std::vector<Index> join_indices(std::vector<Stretch>& stretches,
                                std::vector<Index> Geometry::*array) {
    const auto piece_of = [&](const Stretch& stretch) -> const std::vector<Index>& {
        const Geometry& own = stretch.document.geometry;
        return (own.*array).empty() ? own.corners : own.*array;
    };
    std::size_t size = 0;
    bool any = false;
    for (const Stretch& stretch : stretches) {
        size += piece_of(stretch).size();
        any = any || !(stretch.document.geometry.*array).empty();
    }
    std::vector<Index> joined;
    if (!any) return joined;
    joined.reserve(size);
    for (Stretch& stretch : stretches) {
        joined.insert(joined.end(), piece_of(stretch).begin(), piece_of(stretch).end());
        stretch.document.geometry.*array = std::vector<Index>();
    }
    return joined;
}

template <class T>
void move_to_end(std::vector<T>& from, std::vector<T>& to) {
    to.insert(to.end(), std::make_move_iterator(from.begin()), std::make_move_iterator(from.end()));
    from = std::vector<T>();
}

void join_stretches(std::vector<Stretch>& stretches, Document& document) {
    Geometry& whole = document.geometry;
    Index faces = 0;
    for (Stretch& stretch : stretches) {
        for (Statement& statement : stretch.document.statements) statement.after.faces += faces;
        faces += count_of(stretch.document.geometry.face_sizes);
        move_to_end(stretch.document.statements, document.statements);
        move_to_end(stretch.document.weights, document.weights);
        move_to_end(stretch.document.uv_depths, document.uv_depths);
        if (!stretch.colours.empty()) whole.colours.resize(whole.positions.size(), Vec4(1));
        for (const auto& [position, colour] : stretch.colours) whole.colours[position] = colour;
    }
    whole.face_sizes = join_indices(stretches, &Geometry::face_sizes);
    whole.uv_corners = join_indices(stretches, &Geometry::uv_corners);
    whole.normal_corners = join_indices(stretches, &Geometry::normal_corners);
    whole.corners = join_indices(stretches, &Geometry::corners);
}

}  // namespace

Document parse_document(std::string_view bytes, Diagnostics& diagnostics, const Limits& limits) {
    std::string storage;
    std::vector<Stretch> stretches = cut_into_stretches(plain_text(bytes, storage));
    for_each_stretch(stretches, count_statements);

    Document document{.geometry = make_room(stretches, limits)};
    for_each_stretch(stretches,
                     [&](Stretch& stretch) { parse_stretch(stretch, document.geometry); });
    for (const Stretch& stretch : stretches)
        for (const Diagnostic& finding : stretch.diagnostics.all()) diagnostics.add(finding);
    if (Geometry& whole = document.geometry; may_be_blurred(whole.positions)) {
        whole.exact_positions.resize(whole.positions.size());
        for_each_stretch(stretches,
                         [&](Stretch& stretch) { read_exact_positions(stretch, whole); });
    }
    join_stretches(stretches, document);
    read_polypaint(document, diagnostics);
    return document;
}

}  // namespace rigmill::obj
