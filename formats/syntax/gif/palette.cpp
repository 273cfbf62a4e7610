#include "formats/syntax/gif/palette.h"

#include <algorithm>
#include <cmath>

namespace rigmill::gif {
namespace {

// Colours are counted in a grid of 6 bits a channel.
constexpr std::size_t cell_count = 1 << 18;

std::size_t cell_of(const Rgba& pixel) {
    return (pixel[0] >> 2) << 12 | (pixel[1] >> 2) << 6 | pixel[2] >> 2;
}

struct Cell {
    std::size_t id = 0;
    double pixels = 0;
    std::array<double, 3> sum{};

    double mean(int channel) const { return sum[channel] / pixels; }
};

std::vector<Cell> used_cells(std::span<const Image> images) {
    std::vector<Cell> cells(cell_count);
    for (const Image& image : images) {
        for (const Rgba& pixel : image.pixels) {
            if (is_clear(pixel)) continue;
            Cell& cell = cells[cell_of(pixel)];
            cell.id = cell_of(pixel);
            ++cell.pixels;
            for (int channel = 0; channel < 3; ++channel) cell.sum[channel] += pixel[channel];
        }
    }
    std::erase_if(cells, [](const Cell& cell) { return cell.pixels == 0; });
    return cells;
}

// The cells that share one colour of the palette.
struct Cluster {
    explicit Cluster(std::span<Cell> members) : cells(members) {
        for (const Cell& cell : cells) {
            total.pixels += cell.pixels;
            for (int channel = 0; channel < 3; ++channel) total.sum[channel] += cell.sum[channel];
        }
        for (int channel = 0; channel < 3 && cells.size() > 1; ++channel) {
            double squares = 0;
            for (const Cell& cell : cells) {
                const double off = cell.mean(channel) - total.mean(channel);
                squares += cell.pixels * off * off;
            }
            if (squares <= error) continue;
            error = squares;
            widest_channel = channel;
        }
    }

    // Gives up the cells beyond the mean of the widest channel.
    Cluster split() {
        const auto middle = std::partition(cells.begin(), cells.end(), [&](const Cell& cell) {
            return cell.mean(widest_channel) <= total.mean(widest_channel);
        });
        const auto kept = std::clamp<std::size_t>(middle - cells.begin(), 1, cells.size() - 1);
        const Cluster other(cells.subspan(kept));
        *this = Cluster(cells.first(kept));
        return other;
    }

    std::span<Cell> cells;
    Cell total;
    double error = 0;
    int widest_channel = 0;
};

}  // namespace

Palette::Palette(std::span<const Image> images) : index_of_cell_(cell_count) {
    std::vector<Cell> cells = used_cells(images);
    if (cells.empty()) return;
    std::vector<Cluster> clusters{Cluster(cells)};
    while (clusters.size() < clear_index) {
        Cluster& worst = *std::ranges::max_element(clusters, {}, &Cluster::error);
        if (worst.error == 0) break;
        clusters.push_back(worst.split());
    }
    for (const Cluster& cluster : clusters) {
        for (const Cell& cell : cluster.cells)
            index_of_cell_[cell.id] = static_cast<std::uint8_t>(colours_.size());
        const auto mean = [&](int channel) {
            return static_cast<std::uint8_t>(std::lround(cluster.total.mean(channel)));
        };
        colours_.push_back({mean(0), mean(1), mean(2), 255});
    }
}

std::uint8_t Palette::index_of(const Rgba& pixel) const {
    return is_clear(pixel) ? clear_index : index_of_cell_[cell_of(pixel)];
}

}  // namespace rigmill::gif
