#include "lib/render/strokes.h"

#include "lib/render/font.h"

namespace rigmill::render {
namespace {

void add_quad(Batch& batch, const std::array<Vec3, 4>& corners, Rgba colour) {
    const Index first = count_of(batch.vertices);
    for (const Vec3& corner : corners) batch.vertices.push_back({corner, colour});
    for (const Index corner : {0, 1, 2, 0, 2, 3}) batch.indices.push_back(first + corner);
}

}  // namespace

void add_stroke(Batch& batch, const Lens& lens, const Vec3& from, const Vec3& to, float width,
                Rgba colour) {
    // The normal of the plane through the eye and the line, laid flat against the picture.
    const Vec3 normal = cross(from - lens.eye, to - from) * lens.axes;
    const Vec3 left = lens.axes * unit_or(Vec3(-normal.x, -normal.y, 0), Vec3(0, 1, 0));
    const Vec3 ahead = cross(left, lens.axes[2]);
    const float start = lens.pixel_at(from) * width / 2;
    const float end = lens.pixel_at(to) * width / 2;
    add_quad(batch,
             {from + (left - ahead) * start, from - (left + ahead) * start,
              to + (ahead - left) * end, to + (ahead + left) * end},
             colour);
}

void add_text(Batch& batch, const Lens& lens, std::string_view text, Vec2 corner, float scale,
              Rgba colour) {
    const auto at = [&](int x, int y) { return lens.point_at(corner + Vec2(x, y) * scale); };
    for (const auto [x, y] : dots_of(text))
        add_quad(batch, {at(x, y), at(x, y + 1), at(x + 1, y + 1), at(x + 1, y)}, colour);
}

}  // namespace rigmill::render
