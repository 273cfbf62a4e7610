// A rasteriser after Pineda, "A Parallel Algorithm for Polygon Rasterization" (1988).
#include <algorithm>
#include <cmath>
#include <functional>
#include <span>

#include "lib/core/parallel.h"
#include "lib/render/backend.h"
#include "lib/render/colour.h"
#include "lib/render/cpu_clipping.h"
#include "lib/render/cpu_edges.h"
#include "lib/render/cpu_shader.h"

namespace rigmill::render {
namespace {

constexpr int thumbnail_side = 160;

struct ProjectedVertex {
    Vec4 clip;
    Point point;
    unsigned outside;
};

std::vector<ProjectedVertex> projected(const Batch& batch, const Mat4& world_to_clip, Size size) {
    std::vector<ProjectedVertex> vertices;
    vertices.reserve(batch.vertices.size());
    const LaneMatrix to_clip = lanes_of(world_to_clip);
    for (const DrawVertex& vertex : batch.vertices) {
        const auto clip = std::bit_cast<Vec4>(to_clip.point(vertex.position));
        vertices.push_back({clip, on_screen(clip, size), outside_bits(clip)});
    }
    return vertices;
}

bool is_visible(Pass pass, float depth, float nearest) {
    if (pass == Pass::veil) return depth == nearest;
    return !(depth > nearest) || pass == Pass::overlay;
}

// Returns whether the colour hides what was there.
bool plot(Pass pass, Rgba colour, Rgba& pixel) {
    if (pass == Pass::blend || pass == Pass::add || pass == Pass::veil) {
        const Lanes over = to_lanes(colour);
        pixel = to_rgba(over * over[3] + to_lanes(pixel) * (pass == Pass::add ? 1 : 1 - over[3]));
        return false;
    }
    if (pass == Pass::cut_out && colour[3] < cut_out_alpha) return false;
    pixel = colour;
    return true;
}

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
            return Corner{vertices[i].clip, to_lanes(vertex.colour),
                          to_lanes(vertex.highlight) * Lanes{1, 1, 1, 0},
                          Lanes{vertex.uv.x, vertex.uv.y}};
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
        const double per_area = 1 / static_cast<double>(twice_area(points));
        const auto as_shares = [&](auto of_edge) {
            return lanes_of(Vec3(of_edge(edges[0]), of_edge(edges[1]), of_edge(edges[2]))) *
                   static_cast<float>(per_area);
        };
        const auto shares_at = [&](int x, int y) {
            return as_shares([&](const EdgeFunction& edge) { return edge.at(x, y); });
        };
        constexpr float step = (patch + 1) / 2.0f;
        Shader shader(batch, {&a, &b, &c}, as_shares(std::mem_fn(&EdgeFunction::per_x)) * step,
                      as_shares(std::mem_fn(&EdgeFunction::per_y)) * step);

        // As in centroid sampling, a patch takes the colour of its middle if the triangle has it.
        const Pass pass = batch.pass;
        const auto colour_at = [&](int x, int y) {
            if (patch == 1) return shader.colour(shares_at(x, y));
            Patch& known = patches_[static_cast<unsigned>(x) / patch];
            if (known.strip != strip_) {
                const Lanes middle =
                    shares_at(x - x % patch + patch / 2, y - y % patch + patch / 2);
                const bool has_middle = std::min({middle[0], middle[1], middle[2]}) >= 0;
                known = {strip_, shader.colour(has_middle ? middle : shares_at(x, y))};
            }
            // A cut-out's edges lie within its triangles, and need every sample to be smooth.
            const bool is_near_cut =
                pass == Pass::cut_out && std::abs(known.colour[3] - cut_out_alpha) < 112;
            return is_near_cut ? shader.colour(shares_at(x, y)) : known.colour;
        };

        const double depth_of_a = a.clip.z / a.clip.w;
        const double rise_to_b = (b.clip.z / b.clip.w - depth_of_a) * per_area;
        const double rise_to_c = (c.clip.z / c.clip.w - depth_of_a) * per_area;
        const auto rise = [&](Fixed of_b, Fixed of_c) {
            return static_cast<double>(of_b) * rise_to_b + static_cast<double>(of_c) * rise_to_c;
        };
        const double depth_per_x = rise(edges[1].per_x, edges[2].per_x);

        const auto [low, high] = std::minmax({points[0].y, points[1].y, points[2].y});
        const auto first_row = static_cast<int>(std::max<Fixed>(low / subpixels, top_));
        const auto end_row = static_cast<int>(std::min<Fixed>(high / subpixels + 1, bottom_));
        std::array<EdgeWalker, 3> walkers{
            {{edges[0], first_row}, {edges[1], first_row}, {edges[2], first_row}}};
        for (int y = first_row; y < end_row; ++y) {
            if (y == first_row || y % patch == 0) ++strip_;
            Fixed first = 0;
            Fixed end = image_.width;
            for (EdgeWalker& walker : walkers) walker.narrow(first, end);
            if (first >= end) continue;
            Rgba* const pixels = &image_.at(0, y);
            float* const nearest = &depths_[static_cast<std::size_t>(y - top_) * image_.width];
            double depth = depth_of_a + rise(edges[1].at(first, y), edges[2].at(first, y));
            for (auto x = static_cast<int>(first); x < end; ++x, depth += depth_per_x)
                if (is_visible(pass, static_cast<float>(depth), nearest[x]) &&
                    plot(pass, colour_at(x, y), pixels[x]))
                    nearest[x] = static_cast<float>(depth);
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

// A blank part of the picture that holds all vertices, which then count from its corner.
Samples crop_to_vertices(const DrawList& list, Size size, Vertices& vertices) {
    Point low{size.width * subpixels, size.height * subpixels};
    Point high{0, 0};
    for (const std::vector<ProjectedVertex>& batch : vertices) {
        for (const ProjectedVertex& vertex : batch) {
            if (vertex.outside != 0) return {Image(size.width, size.height, list.background)};
            low = {std::min(low.x, vertex.point.x), std::min(low.y, vertex.point.y)};
            high = {std::max(high.x, vertex.point.x), std::max(high.y, vertex.point.y)};
        }
    }
    const int factor = size.width / list.size.width;
    const auto pixel_start = [&](Fixed place, int side) {
        return std::min(static_cast<int>(place / subpixels) / factor * factor, side - factor);
    };
    const int left = pixel_start(std::min(low.x, high.x), size.width);
    const int top = pixel_start(std::min(low.y, high.y), size.height);
    for (std::vector<ProjectedVertex>& batch : vertices)
        for (ProjectedVertex& vertex : batch)
            vertex.point = {vertex.point.x - left * subpixels, vertex.point.y - top * subpixels};
    return {Image(pixel_start(high.x, size.width) + factor - left,
                  pixel_start(high.y, size.height) + factor - top, list.background),
            left, top};
}

template <int patch>
void draw_band(Image& image, int top, int bottom, const DrawList& list, const Vertices& vertices) {
    Band<patch> band(image, top, bottom);
    for (std::size_t i = 0; i < list.batches.size(); ++i) band.draw(list.batches[i], vertices[i]);
}

class CpuBackend final : public Backend {
    bool serves_many_threads() const override { return true; }

    Samples draw_samples(const DrawList& list, Size size) override {
        Vertices vertices;
        vertices.reserve(list.batches.size());
        for (const Batch& batch : list.batches)
            vertices.push_back(projected(batch, list.world_to_clip, size));
        Samples samples = crop_to_vertices(list, size, vertices);
        Image& image = samples.image;

        // In a thumbnail nobody sees what colouring every sample adds, and threads save no time.
        if (std::max(list.size.width, list.size.height) <= thumbnail_side) {
            draw_band<most_samples_a_side>(image, 0, image.height, list, vertices);
            return samples;
        }
        constexpr int bands = 8;
        parallel_for(bands, [&](std::size_t index) {
            const int n = static_cast<int>(index);
            draw_band<1>(image, image.height * n / bands, image.height * (n + 1) / bands, list,
                         vertices);
        });
        return samples;
    }
};

}  // namespace

std::unique_ptr<Backend> make_cpu_backend() {
    return std::make_unique<CpuBackend>();
}

}  // namespace rigmill::render
