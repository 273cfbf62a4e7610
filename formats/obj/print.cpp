#include <cmath>

#include "formats/obj/document.h"
#include "formats/obj/scanner.h"
#include "lib/core/number_text.h"

namespace rigmill::obj {
namespace {

/// Enough for most files. Memory that is reserved and never touched costs nothing.
std::size_t expected_size(const Geometry& geometry) {
    return 40 * (geometry.positions.size() + geometry.colours.size() + geometry.uvs.size() +
                 geometry.normals.size()) +
           24 * geometry.corners.size();
}

class Printer {
public:
    explicit Printer(const Document& document)
        : document_(document), geometry_(document.geometry), out_(expected_size(geometry_)) {}

    std::string run() {
        for (const Statement& statement : document_.statements) {
            print_geometry_up_to(statement.after);
            const bool has_both = !statement.keyword.empty() && !statement.text.empty();
            const std::string line = statement.keyword + (has_both ? " " : "") + statement.text;
            out_.put(statement.keyword.empty() ? line : on_one_line(line));
            out_.put('\n');
        }
        print_geometry_up_to(geometry_.counts());
        return out_.finish();
    }

private:
    void print_geometry_up_to(const Counts& end) {
        for (; done_.positions < end.positions; ++done_.positions) print_position(done_.positions);
        for (; done_.uvs < end.uvs; ++done_.uvs) {
            out_.put("vt");
            print_numbers(geometry_.uvs[done_.uvs]);
            print_last_number(document_.uv_depths, next_depth_, done_.uvs);
            out_.put('\n');
        }
        for (; done_.normals < end.normals; ++done_.normals) {
            out_.put("vn");
            print_numbers(geometry_.normals[done_.normals]);
            out_.put('\n');
        }
        for (; done_.faces < end.faces; ++done_.faces)
            print_face(geometry_.face_sizes[done_.faces]);
    }

    template <class Real>
    void print_number(Real value) {
        out_.put(' ');
        out_.put_real(value);
    }

    template <class Vector>
    void print_numbers(const Vector& vector, int count = Vector::length()) {
        for (int i = 0; i < count; ++i) print_number(vector[i]);
    }

    bool print_last_number(const LastNumbers& numbers, std::size_t& next, Index entry) {
        if (next == numbers.size() || numbers[next].first != entry) return false;
        print_number(numbers[next++].second);
        return true;
    }

    void print_position(Index i) {
        out_.put('v');
        if (geometry_.exact_positions.empty() || std::isnan(geometry_.exact_positions[i].x))
            print_numbers(geometry_.positions[i]);
        else
            print_numbers(geometry_.exact_positions[i]);
        if (!print_last_number(document_.weights, next_weight_, i) && !geometry_.colours.empty() &&
            !document_.has_colours_in_comments)
            print_numbers(geometry_.colours[i], geometry_.colours[i].w == 1 ? 3 : 4);
        out_.put('\n');
    }

    Index index_at_corner(const std::vector<Index>& indices) const {
        return (indices.empty() ? geometry_.corners : indices)[corner_];
    }

    void print_face(Index size) {
        // Points have no texture coordinates, and neither they nor lines have normals.
        const bool with_uvs = size > 1 && !geometry_.uvs.empty();
        const bool with_normals = size > 2 && !geometry_.normals.empty();
        out_.put(size == 1 ? 'p' : size == 2 ? 'l' : 'f');
        for (const std::size_t end = corner_ + size; corner_ < end; ++corner_) {
            const Index uv = with_uvs ? index_at_corner(geometry_.uv_corners) : no_index;
            const Index normal =
                with_normals ? index_at_corner(geometry_.normal_corners) : no_index;
            out_.put(' ');
            out_.put_integer(geometry_.corners[corner_] + 1);
            if (uv != no_index || normal != no_index) out_.put('/');
            if (uv != no_index) out_.put_integer(uv + 1);
            if (normal == no_index) continue;
            out_.put('/');
            out_.put_integer(normal + 1);
        }
        out_.put('\n');
    }

    const Document& document_;
    const Geometry& geometry_;
    TextBuffer out_;
    Counts done_;
    std::size_t corner_ = 0;
    std::size_t next_weight_ = 0;
    std::size_t next_depth_ = 0;
};

}  // namespace

std::string print_document(const Document& document) {
    return Printer(document).run();
}

}  // namespace rigmill::obj
