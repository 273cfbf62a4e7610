#include "lib/uv/atlas.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "lib/core/text.h"
#include "lib/image/paste.h"
#include "lib/image/resize.h"

namespace rigmill::uv {
namespace {

constexpr int longest_side = 4096;
constexpr int margin = 8;  // Keeps neighbours apart down to the fourth mipmap.

struct Grid {
    int frame_width = 0;
    int frame_height = 0;
    TexelWindow cell;
    int columns = 1;
    int rows = 1;

    double side() const {
        return std::max(static_cast<double>(columns) * cell.width,
                        static_cast<double>(rows) * cell.height);
    }
};

/// As nearly square as the cells allow.
Grid grid_for(int count, const Box& uvs, int frame_width, int frame_height) {
    Grid best{frame_width, frame_height, window_around(uvs, frame_width, frame_height, margin), 1,
              count};
    for (Grid grid = best; grid.columns <= count; ++grid.columns) {
        grid.rows = (count + grid.columns - 1) / grid.columns;
        if (grid.side() < best.side()) best = grid;
    }
    return best;
}

Grid fitting_grid(std::span<const Image> frames, const Box& uvs) {
    const int count = static_cast<int>(frames.size());
    Grid grid = grid_for(count, uvs, frames[0].width, frames[0].height);
    for (double share = 1; grid.side() > longest_side;) {
        if (grid.frame_width == 1 && grid.frame_height == 1)
            throw Error(
                "format-limit", {},
                fmt::format("{} do not fit into one atlas, with UVs from {:g},{:g} to {:g},{:g}",
                            counted(frames.size(), "frame"), uvs.low.x, uvs.low.y, uvs.high.x,
                            uvs.high.y),
                "--copies needs no atlas");
        share *= std::min(longest_side / grid.side(), 0.99);
        const auto shrink = [&](int side) { return std::max(static_cast<int>(side * share), 1); };
        grid = grid_for(count, uvs, shrink(frames[0].width), shrink(frames[0].height));
    }
    return grid;
}

bool is_clear(const Image& image) {
    return std::ranges::all_of(image.pixels, [](const Rgba& texel) { return texel[3] == 0; });
}

}  // namespace

Atlas pack_atlas(std::span<const Image> frames, const Box& uvs, TextureMap::Wrap wrap,
                 Diagnostics& diagnostics) {
    const Grid grid = fitting_grid(frames, uvs);
    if (grid.frame_width < frames[0].width || grid.frame_height < frames[0].height)
        diagnostics.warn("frames", {},
                         fmt::format("the frames shrink from {} x {} to {} x {} pixels, so that "
                                     "their atlas is at most {} a side",
                                     frames[0].width, frames[0].height, grid.frame_width,
                                     grid.frame_height, longest_side),
                         "--copies keeps each frame as it is");

    Atlas atlas{Image(grid.columns * grid.cell.width, grid.rows * grid.cell.height)};
    const Vec2 size(atlas.image.width, atlas.image.height);
    for (int i = 0; i < grid.columns * grid.rows; ++i) {
        // Spare cells repeat frames, so that they do not change what the atlas's alpha looks like.
        const Image frame =
            scaled_to(frames[i % frames.size()], grid.frame_width, grid.frame_height);
        const int left = i % grid.columns * grid.cell.width;
        const int top = i / grid.columns * grid.cell.height;
        paste(atlas.image, cut_window(frame, grid.cell, wrap), left, top);
        atlas.cells.push_back({.offset = Vec2(left - grid.cell.left, top - grid.cell.top) / size,
                               .scale = Vec2(frame.width, frame.height) / size});
    }
    atlas.cells.resize(frames.size());
    return atlas;
}

std::vector<Image> cut_atlas(const Image& atlas, int columns, int rows, Diagnostics& diagnostics) {
    if (columns > atlas.width || rows > atlas.height)
        throw Error("bad-image", {},
                    fmt::format("an image of {} x {} pixels cannot hold {} x {} frames",
                                atlas.width, atlas.height, columns, rows));
    const auto start = [](int index, int count, int side) {
        return static_cast<int>(std::int64_t{index} * side / count);
    };
    std::vector<Image> cells;
    cells.reserve(static_cast<std::size_t>(columns) * rows);
    for (int i = 0; i < columns * rows; ++i) {
        const TexelWindow cell{start(i % columns, columns, atlas.width),
                               start(i / columns, rows, atlas.height), atlas.width / columns,
                               atlas.height / rows};
        cells.push_back(cut_window(atlas, cell, TextureMap::Wrap::clamp));
    }
    // An image that is clear all over has an alpha that was never filled in.
    const auto unused = static_cast<std::size_t>(
        std::find_if_not(cells.rbegin(), cells.rend(), is_clear) - cells.rbegin());
    if (unused > 0 && unused < cells.size()) {
        diagnostics.note(
            "frames", {},
            fmt::format("left out {} at the end of the atlas", counted(unused, "empty cell")));
        cells.resize(cells.size() - unused);
    }
    return cells;
}

}  // namespace rigmill::uv
