#include "lib/mesh/triangulate.h"

#include <cmath>
#include <numeric>
#include <random>

#include <glm/geometric.hpp>

#include "tests/support/test.h"

namespace rigmill::test {
namespace {

/// Triangles that all face one way and add up to the polygon's area cover it exactly once.
void check_cover(const std::vector<Vec2>& outline, const Vec3& across, const Vec3& up) {
    Mesh mesh{.corners = std::vector<Index>(outline.size()), .face_sizes = {count_of(outline)}};
    std::iota(mesh.corners.begin(), mesh.corners.end(), Index{0});
    const auto twice_area = [&](std::size_t a, std::size_t b, std::size_t c) {
        const glm::dvec2 u = glm::dvec2(outline[b]) - glm::dvec2(outline[a]);
        const glm::dvec2 v = glm::dvec2(outline[c]) - glm::dvec2(outline[a]);
        return u.x * v.y - u.y * v.x;
    };
    double area = 0;
    for (std::size_t i = 0; i < outline.size(); ++i) {
        mesh.positions.push_back(outline[i].x * across + outline[i].y * up);
        area += twice_area(0, i, (i + 1) % outline.size());
    }
    const std::vector<Index> corners = triangulation_of(mesh).corners;
    REQUIRE(corners.size() == 3 * (outline.size() - 2));
    double covered = 0;
    for (std::size_t i = 0; i < corners.size(); i += 3)
        covered += std::abs(twice_area(corners[i], corners[i + 1], corners[i + 2]));
    CHECK(covered == doctest::Approx(std::abs(area)).epsilon(1e-5));
}

Vec2 at_angle(double angle, double radius) {
    return {radius * std::cos(angle), radius * std::sin(angle)};
}

}  // namespace

TEST_CASE("a concave polygon of any size is covered exactly once") {
    std::mt19937 random(7);
    std::vector<std::vector<Vec2>> outlines;
    for (const int size : {5, 6, 9, 40, 1500}) {
        std::vector<Vec2>& star = outlines.emplace_back();
        for (int i = 0; i < size; ++i)
            star.push_back(at_angle(6.283 * i / size, 1 + static_cast<double>(random() % 100)));
    }
    std::vector<Vec2> spiral;
    spiral.reserve(1400);
    for (int i = 0; i < 700; ++i) spiral.push_back(at_angle(i * 0.1, 5 + i * 0.1));
    for (int i = 699; i >= 0; --i) spiral.push_back(at_angle(i * 0.1, 3 + i * 0.1));
    std::vector<Vec2> comb{{0, -1}, {599, -1}};
    for (int x = 599; x > 0; x -= 2)
        comb.insert(comb.end(), {{x, 0}, {x, 9}, {x - 1, 9}, {x - 1, 0}});
    const std::vector<Vec2> keyhole{{0, 0}, {9, 0}, {9, 9}, {0, 9}, {0, 0},
                                    {3, 3}, {3, 6}, {6, 6}, {6, 3}, {3, 3}};
    const std::vector<Vec2> stutter{{4, 0}, {4, 0}, {4, 4}, {2, 1}, {2, 1},
                                    {0, 4}, {0, 4}, {0, 0}, {0, 0}};
    outlines.insert(outlines.end(), {spiral, comb, keyhole, stutter});

    for (const std::vector<Vec2>& outline : outlines) {
        CAPTURE(outline.size());
        check_cover(outline, {1, 0, 0}, {0, 1, 0});
        check_cover(outline, {0, 0, -1}, normalize(Vec3(1, -3, 0)));
    }
}

TEST_CASE("a polygon that crosses itself still gives all its triangles") {
    std::mt19937 random(3);
    Mesh mesh{.face_sizes = {300}};
    for (Index i = 0; i < 300; ++i) {
        const auto x = random() % 9;
        mesh.positions.emplace_back(x, random() % 9, 0);
        mesh.corners.push_back(i);
    }
    CHECK(triangulation_of(mesh).corners.size() == 3 * 298);
}

}  // namespace rigmill::test
