#include "formats/md2/gl_commands.h"

#include <algorithm>
#include <bit>

namespace rigmill::md2 {
namespace {

// A vertex in the high half and a texel in the low: strips may join only where both agree.
using Corner = std::uint32_t;

struct Primitive {
    bool is_fan = false;
    std::vector<Corner> corners;
    std::vector<Index> triangles;
};

// Greedy, like id's own compiler: from each triangle that is left, the longest of the three fans
// and three strips that start there.
class Stripper {
public:
    explicit Stripper(const std::vector<Triangle>& triangles)
        : triangles_(triangles), taken_(triangles.size()) {
        edges_.reserve(triangles.size() * 3);
        for (Index t = 0; t < count_of(triangles); ++t)
            for (Index i = 0; i < 3; ++i)
                edges_.push_back({key(corner(t, i), corner(t, i + 1)), t, corner(t, i + 2)});
        std::ranges::stable_sort(edges_, {}, &Edge::key);
    }

    bool is_taken(Index triangle) const { return taken_[triangle]; }

    Primitive take_longest_from(Index triangle) {
        Primitive best;
        for (const bool is_fan : {true, false}) {
            for (Index start = 0; start < 3; ++start) {
                Primitive candidate = grow(triangle, start, is_fan);
                if (candidate.corners.size() > best.corners.size()) best = std::move(candidate);
            }
        }
        for (const Index t : best.triangles) taken_[t] = true;
        return best;
    }

private:
    struct Edge {
        std::uint64_t key;
        Index triangle;
        Corner opposite;
    };

    static std::uint64_t key(Corner from, Corner to) { return std::uint64_t{from} << 32 | to; }

    Corner corner(Index triangle, Index i) const {
        const Triangle& t = triangles_[triangle];
        return Corner{t.vertices[i % 3]} << 16 | t.texels[i % 3];
    }

    // Of the few first triangles with that edge: only a broken mesh has more.
    const Edge* free_edge(Corner from, Corner to) const {
        auto edge = std::ranges::lower_bound(edges_, key(from, to), {}, &Edge::key);
        for (int tries = 0; tries < 4 && edge != edges_.end() && edge->key == key(from, to);
             ++tries, ++edge)
            if (!taken_[edge->triangle]) return &*edge;
        return nullptr;
    }

    Primitive grow(Index triangle, Index start, bool is_fan) {
        Primitive result{
            is_fan,
            {corner(triangle, start), corner(triangle, start + 1), corner(triangle, start + 2)},
            {triangle}};
        taken_[triangle] = true;
        while (true) {
            const std::size_t size = result.corners.size();
            const Corner older = result.corners[is_fan ? 0 : size - 2];
            const Corner newer = result.corners[size - 1];
            const bool turned = !is_fan && size % 2 == 1;  // Every other triangle of a strip is.
            const Edge* next = turned ? free_edge(newer, older) : free_edge(older, newer);
            if (!next) break;
            taken_[next->triangle] = true;
            result.triangles.push_back(next->triangle);
            result.corners.push_back(next->opposite);
        }
        for (const Index t : result.triangles) taken_[t] = false;
        return result;
    }

    const std::vector<Triangle>& triangles_;
    std::vector<bool> taken_;
    std::vector<Edge> edges_;
};

}  // namespace

std::vector<std::int32_t> make_gl_commands(const Document& document) {
    std::vector<std::int32_t> words;
    Stripper stripper(document.triangles);
    for (Index triangle = 0; triangle < count_of(document.triangles); ++triangle) {
        if (stripper.is_taken(triangle)) continue;
        const Primitive primitive = stripper.take_longest_from(triangle);
        const auto size = static_cast<std::int32_t>(primitive.corners.size());
        words.push_back(primitive.is_fan ? -size : size);
        for (const Corner corner : primitive.corners) {
            const Vec2 uv = document.uv_of(document.texels[corner & 0xFFFF]);
            words.push_back(std::bit_cast<std::int32_t>(uv.x));
            words.push_back(std::bit_cast<std::int32_t>(uv.y));
            words.push_back(static_cast<std::int32_t>(corner >> 16));
        }
    }
    words.push_back(0);
    return words;
}

}  // namespace rigmill::md2
