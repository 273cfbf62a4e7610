// A rasteriser after Pineda, "A Parallel Algorithm for Polygon Rasterization" (1988). Coverage is
// decided in integers by Direct3D's top-left rule, so neighbours neither overlap nor leave a gap.
#include <algorithm>
#include <cmath>
#include <span>

#include <glm/geometric.hpp>

#include "lib/core/parallel.h"
#include "lib/render/backend.h"
#include "lib/render/colour.h"
#include "lib/render/mipmaps.h"

namespace rigmill::render {
namespace {

using Fixed = std::int64_t;
constexpr Fixed subpixels = 256;
constexpr int thumbnail_side = 160;

struct Corner {
    Vec4 clip;
    Vec4 colour;
    Vec4 highlight;
    Vec2 uv;
};

// A point is in view where its dot product with each of these is positive.
constexpr std::array<Vec4, 6> view_planes{Vec4(0, 0, 1, 0),  Vec4(0, 0, -1, 1), Vec4(1, 0, 0, 1),
                                          Vec4(-1, 0, 0, 1), Vec4(0, 1, 0, 1),  Vec4(0, -1, 0, 1)};

// A bit for each plane that the point is outside of. NaN is outside all.
unsigned outside_bits(const Vec4& clip) {
    unsigned bits = 0;
    for (std::size_t i = 0; i < view_planes.size(); ++i)
        if (!(dot(view_planes[i], clip) >= 0)) bits |= 1u << i;
    return bits;
}

Corner between(const Corner& a, const Corner& b, float t) {
    return {a.clip + (b.clip - a.clip) * t, a.colour + (b.colour - a.colour) * t,
            a.highlight + (b.highlight - a.highlight) * t, a.uv + (b.uv - a.uv) * t};
}

// Sutherland and Hodgman. An edge is always cut from its inner end, so that the two triangles
// which share it get the same point.
std::vector<Corner> clipped_to_view(std::vector<Corner> polygon) {
    for (const Vec4& plane : view_planes) {
        std::vector<Corner> kept;
        for (std::size_t i = 0; i < polygon.size(); ++i) {
            const Corner& a = polygon[i];
            const Corner& b = polygon[(i + 1) % polygon.size()];
            const float a_side = dot(plane, a.clip);
            const float b_side = dot(plane, b.clip);
            if (a_side >= 0) kept.push_back(a);
            if (a_side >= 0 && b_side < 0)
                kept.push_back(between(a, b, a_side / (a_side - b_side)));
            if (a_side < 0 && b_side >= 0)
                kept.push_back(between(b, a, b_side / (b_side - a_side)));
        }
        polygon = std::move(kept);
    }
    return polygon;
}

struct Point {
    Fixed x;
    Fixed y;
};

Point on_screen(const Vec4& clip, Size size) {
    const auto snapped = [](double from_centre, int pixels) -> Fixed {
        const double bounded = std::abs(from_centre) < 2 ? from_centre : 0;  // Also for NaN.
        return std::llround((bounded + 1) / 2 * pixels * subpixels);
    };
    return {snapped(clip.x / clip.w, size.width), snapped(-clip.y / clip.w, size.height)};
}

using Outline = std::array<Point, 3>;

// Positive for a triangle that faces the viewer.
Fixed twice_area(const Outline& points) {
    const auto [a, b, c] = points;
    return (c.x - a.x) * (b.y - a.y) - (b.x - a.x) * (c.y - a.y);
}

struct ProjectedVertex {
    Vec4 clip;
    Point point;
    unsigned outside;
};

std::vector<ProjectedVertex> projected(const Batch& batch, const Mat4& world_to_clip, Size size) {
    std::vector<ProjectedVertex> vertices;
    vertices.reserve(batch.vertices.size());
    for (const DrawVertex& vertex : batch.vertices) {
        const Vec4 clip = world_to_clip * Vec4(vertex.position, 1);
        vertices.push_back({clip, on_screen(clip, size), outside_bits(clip)});
    }
    return vertices;
}

// Twice the area between an edge and the centre of a pixel; positive on the triangle's side.
struct EdgeFunction {
    EdgeFunction(Point from, Point to)
        : per_x((to.y - from.y) * subpixels),
          per_y((from.x - to.x) * subpixels),
          at_origin((subpixels / 2 - from.x) * (to.y - from.y) +
                    (subpixels / 2 - from.y) * (from.x - to.x)) {}

    Fixed at(Fixed x, Fixed y) const { return at_origin + per_x * x + per_y * y; }

    // Narrows [first, end) to the pixels of row y that are on the triangle's side.
    void narrow(Fixed y, Fixed& first, Fixed& end) const {
        const bool owns_ties = per_x > 0 || (per_x == 0 && per_y > 0);
        const Fixed margin = at(0, y) - (owns_ties ? 0 : 1);
        if (per_x > 0)
            first = std::max(first, (per_x - 1 - margin) / per_x);
        else if (margin < 0)
            end = 0;
        else if (per_x < 0)
            end = std::min(end, margin / -per_x + 1);
    }

    Fixed per_x;
    Fixed per_y;
    Fixed at_origin;
};

// What is needed to colour the pixels of one triangle.
struct Shader {
    const Batch& batch;
    std::array<const Corner*, 3> corners;
    Vec3 inverse_w;
    Vec3 shares_per_x;
    Vec3 shares_per_y;

    // From the corners' shares of a point on the screen to their shares of it in space.
    Vec3 in_perspective(const Vec3& shares) const {
        const Vec3 weights = shares * inverse_w;
        return weights / (weights.x + weights.y + weights.z);
    }

    template <class T>
    T mixed(T Corner::*member, const Vec3& weights) const {
        return corners[0]->*member * weights.x + corners[1]->*member * weights.y +
               corners[2]->*member * weights.z;
    }

    Vec4 texel(const Vec3& shares, const Vec3& weights) const {
        const Vec2 uv = mixed(&Corner::uv, weights);
        const Vec2 texels(batch.texture->front().width, batch.texture->front().height);
        const Vec2 dx = (mixed(&Corner::uv, in_perspective(shares + shares_per_x)) - uv) * texels;
        const Vec2 dy = (mixed(&Corner::uv, in_perspective(shares + shares_per_y)) - uv) * texels;
        const float footprint = std::sqrt(std::max(dot(dx, dx), dot(dy, dy)));
        return sample_trilinear(*batch.texture, uv, footprint, batch.wrap);
    }

    Vec4 colour(const Vec3& shares) const {
        const Vec3 weights = in_perspective(shares);
        Vec4 result = mixed(&Corner::colour, weights);
        if (batch.texture != nullptr) result *= texel(shares, weights);
        return result + mixed(&Corner::highlight, weights);
    }
};

// Some rows of the picture with their own depth buffer: what one thread draws. A triangle is
// coloured once for each square of `patch` pixels a side.
template <int patch>
class Band {
public:
    Band(Image& image, int top, int bottom)
        : image_(image),
          top_(top),
          bottom_(bottom),
          depths_(static_cast<std::size_t>(bottom - top) * image.width, 1.0f),
          patches_(image.width / patch) {}

    void draw(const Batch& batch, std::span<const ProjectedVertex> vertices) {
        const auto corner = [&](Index i) {
            const DrawVertex& vertex = batch.vertices[i];
            return Corner{vertices[i].clip, to_vec4(vertex.colour),
                          to_vec4(vertex.highlight) * Vec4(1, 1, 1, 0), vertex.uv};
        };
        for (std::size_t i = 0; i + 2 < batch.indices.size(); i += 3) {
            const Index a = batch.indices[i];
            const Index b = batch.indices[i + 1];
            const Index c = batch.indices[i + 2];
            if ((vertices[a].outside & vertices[b].outside & vertices[c].outside) != 0) continue;
            if ((vertices[a].outside | vertices[b].outside | vertices[c].outside) != 0) {
                fill_fan(batch, clipped_to_view({corner(a), corner(b), corner(c)}));
                continue;
            }
            const Outline points{vertices[a].point, vertices[b].point, vertices[c].point};
            if (may_show(points)) fill(batch, points, corner(a), corner(b), corner(c));
        }
    }

private:
    struct Patch {
        std::uint64_t strip = 0;  // That for which `colour` was worked out.
        Rgba colour{};
    };

    bool may_show(const Outline& points) const {
        const auto [low, high] = std::minmax({points[0].y, points[1].y, points[2].y});
        return high / subpixels >= top_ && low / subpixels < bottom_ && twice_area(points) > 0;
    }

    void fill_fan(const Batch& batch, const std::vector<Corner>& fan) {
        const auto point = [&](std::size_t i) {
            return on_screen(fan[i].clip, {image_.width, image_.height});
        };
        for (std::size_t k = 2; k < fan.size(); ++k)
            if (const Outline points{point(0), point(k - 1), point(k)}; may_show(points))
                fill(batch, points, fan[0], fan[k - 1], fan[k]);
    }

    [[gnu::flatten]] void fill(const Batch& batch, const Outline& points, const Corner& a,
                               const Corner& b, const Corner& c) {
        const std::array<EdgeFunction, 3> edges{EdgeFunction(points[1], points[2]),
                                                EdgeFunction(points[2], points[0]),
                                                EdgeFunction(points[0], points[1])};
        const float per_area = 1 / static_cast<float>(twice_area(points));
        const auto shares_at = [&](int x, int y) {
            return Vec3(edges[0].at(x, y), edges[1].at(x, y), edges[2].at(x, y)) * per_area;
        };
        const float step = per_area * static_cast<float>(patch + 1) / 2;
        const Vec3 inverse_w = 1.0f / Vec3(a.clip.w, b.clip.w, c.clip.w);
        const Shader shader{batch,
                            {&a, &b, &c},
                            inverse_w,
                            Vec3(edges[0].per_x, edges[1].per_x, edges[2].per_x) * step,
                            Vec3(edges[0].per_y, edges[1].per_y, edges[2].per_y) * step};
        const Vec3 depths = Vec3(a.clip.z, b.clip.z, c.clip.z) * inverse_w;

        // As in centroid sampling, a patch takes the colour of its middle if the triangle has it.
        const auto colour_at = [&](int x, int y, const Vec3& shares) {
            if (patch == 1) return to_rgba(shader.colour(shares));
            Patch& known = patches_[x / patch];
            if (known.strip != strip_) {
                const Vec3 middle = shares_at(x - x % patch + patch / 2, y - y % patch + patch / 2);
                const bool has_middle = std::min({middle.x, middle.y, middle.z}) >= 0;
                known = {strip_, to_rgba(shader.colour(has_middle ? middle : shares))};
            }
            // A cut-out's edges lie within its triangles, and need every sample to be smooth.
            const bool is_near_cut =
                batch.pass == Pass::cut_out && std::abs(known.colour[3] - cut_out_alpha) < 112;
            return is_near_cut ? to_rgba(shader.colour(shares)) : known.colour;
        };

        const auto [low, high] = std::minmax({points[0].y, points[1].y, points[2].y});
        const auto first_row = static_cast<int>(std::max<Fixed>(low / subpixels, top_));
        const auto end_row = static_cast<int>(std::min<Fixed>(high / subpixels + 1, bottom_));
        for (int y = first_row; y < end_row; ++y) {
            if (y == first_row || y % patch == 0) ++strip_;
            Fixed first = 0;
            Fixed end = image_.width;
            for (const EdgeFunction& edge : edges) edge.narrow(y, first, end);
            for (auto x = static_cast<int>(std::min(first, end)); x < end; ++x) {
                const Vec3 shares = shares_at(x, y);
                const float depth = depths.x + dot(shares, depths - depths.x);
                if (is_visible(x, y, depth, batch.pass))
                    plot(x, y, depth, colour_at(x, y, shares), batch.pass);
            }
        }
    }

    float& nearest(int x, int y) {
        return depths_[static_cast<std::size_t>(y - top_) * image_.width + x];
    }

    bool is_visible(int x, int y, float depth, Pass pass) {
        if (pass == Pass::veil) return depth == nearest(x, y);
        return pass == Pass::overlay || !(depth > nearest(x, y));
    }

    void plot(int x, int y, float depth, Rgba colour, Pass pass) {
        if (pass == Pass::cut_out && colour[3] < cut_out_alpha) return;
        Rgba& pixel = image_.at(x, y);
        if (pass == Pass::blend || pass == Pass::add || pass == Pass::veil) {
            const Vec4 over = to_vec4(colour);
            pixel = to_rgba(over * over.w + to_vec4(pixel) * (pass == Pass::add ? 1 : 1 - over.w));
        } else {
            pixel = colour;
            nearest(x, y) = depth;
        }
    }

    Image& image_;
    int top_;
    int bottom_;
    std::vector<float> depths_;
    std::vector<Patch> patches_;  // Those of one row.
    std::uint64_t strip_ = 0;     // Counts each triangle's rows of patches.
};

using Vertices = std::vector<std::vector<ProjectedVertex>>;

template <int patch>
void draw_band(Image& image, int top, int bottom, const DrawList& list, const Vertices& vertices) {
    Band<patch> band(image, top, bottom);
    for (std::size_t i = 0; i < list.batches.size(); ++i) band.draw(list.batches[i], vertices[i]);
}

class CpuBackend final : public Backend {
    bool serves_many_threads() const override { return true; }

    Image draw_samples(const DrawList& list, Size size) override {
        Vertices vertices;
        vertices.reserve(list.batches.size());
        for (const Batch& batch : list.batches)
            vertices.push_back(projected(batch, list.world_to_clip, size));

        Image image(size.width, size.height, list.background);
        // In a thumbnail nobody sees what colouring every sample adds, and threads save no time.
        if (std::max(list.size.width, list.size.height) <= thumbnail_side) {
            draw_band<most_samples_a_side>(image, 0, size.height, list, vertices);
            return image;
        }
        constexpr int bands = 8;
        parallel_for(bands, [&](std::size_t index) {
            const int n = static_cast<int>(index);
            draw_band<1>(image, size.height * n / bands, size.height * (n + 1) / bands, list,
                         vertices);
        });
        return image;
    }
};

}  // namespace

std::unique_ptr<Backend> make_cpu_backend() {
    return std::make_unique<CpuBackend>();
}

}  // namespace rigmill::render
