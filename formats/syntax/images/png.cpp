// Writes PNG. See the PNG specification, sections 9 (filters) and 12.8 (choosing one).
#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>

#define ZLIB_CONST
#include <fmt/core.h>
#include <zlib.h>

#include "formats/syntax/images/decoders.h"
#include "formats/syntax/images/images.h"
#include "lib/core/parallel.h"

namespace rigmill {
namespace png {
namespace {

using Row = std::vector<std::uint8_t>;

/// Rows start with this many zeros, which stand for the pixel to the left of the first.
constexpr std::size_t margin = 4;

/// About this many bytes of pixels are deflated on their own, so that all cores can help.
constexpr std::size_t stripe_size = 1 << 19;

/// In 16 bits and without branches, so that the compiler does many bytes at once.
std::uint8_t paeth(std::int16_t left, std::int16_t above, std::int16_t corner) {
    const auto size = [](int value) {
        return std::max(static_cast<std::int16_t>(value), static_cast<std::int16_t>(-value));
    };
    const std::int16_t to_left = size(above - corner);
    const std::int16_t to_above = size(left - corner);
    const std::int16_t to_corner = size(left + above - 2 * corner);
    const std::int16_t second = to_above <= to_corner ? above : corner;
    return static_cast<std::uint8_t>(to_left <= std::min(to_above, to_corner) ? left : second);
}

/// Turns rows of pixels into what is left of them after the filter that predicts each best.
class RowFilter {
public:
    RowFilter(const Image& image, std::size_t channels, int first_row)
        : image_(image),
          channels_(channels),
          row_(margin + image.width * channels),
          above_(row_.size()),
          best_(1 + image.width * channels),
          trial_(best_.size()) {
        if (first_row > 0) load(first_row - 1);
    }

    /// The filter's number and then the bytes. Rows must be asked for in order.
    const Row& filtered(int y) {
        load(y);
        least_ = SIZE_MAX;
        using Byte = std::uint8_t;
        try_filter(0, [](Byte, Byte, Byte) { return 0; });
        try_filter(1, [](Byte left, Byte, Byte) { return left; });
        try_filter(2, [](Byte, Byte above, Byte) { return above; });
        try_filter(3, [](Byte left, Byte above, Byte) { return (left + above) / 2; });
        try_filter(4,
                   [](Byte left, Byte above, Byte corner) { return paeth(left, above, corner); });
        return best_;
    }

private:
    void load(int y) {
        row_.swap(above_);
        const Rgba* const pixels = &image_.at(0, y);
        std::uint8_t* const out = &row_[margin];
        const std::size_t width = image_.width;
        if (channels_ == sizeof(Rgba))
            std::memcpy(out, pixels, width * sizeof(Rgba));
        else
            for (std::size_t x = 0; x < width; ++x) std::memcpy(out + 3 * x, pixels + x, 3);
    }

    template <class Predict>
    void try_filter(std::uint8_t number, Predict predict) {
        if (least_ == 0) return;
        const std::uint8_t* const row = &row_[margin];
        const std::uint8_t* const left = row - channels_;
        const std::uint8_t* const above = &above_[margin];
        const std::uint8_t* const corner = above - channels_;
        std::uint8_t* const out = &trial_[1];
        const std::size_t size = trial_.size() - 1;
        std::uint32_t cost = 0;
        for (std::size_t i = 0; i < size; ++i) {
            out[i] = static_cast<std::uint8_t>(row[i] - predict(left[i], above[i], corner[i]));
            cost += std::min(out[i], static_cast<std::uint8_t>(-out[i]));
        }
        if (cost >= least_) return;
        least_ = cost;
        trial_[0] = number;
        best_.swap(trial_);
    }

    const Image& image_;
    std::size_t channels_;
    Row row_;
    Row above_;
    Row best_;
    Row trial_;
    std::size_t least_ = 0;
};

/// Deflate blocks that end on a whole byte, so that the next stripe's can follow.
std::string deflated(const Row& plain, int level, bool is_last) {
    constexpr int memory_level = 8;
    constexpr std::size_t flush_size = 16;
    std::string packed(compressBound(static_cast<uLong>(plain.size())) + flush_size, '\0');
    z_stream stream{.next_in = plain.data(),
                    .avail_in = static_cast<uInt>(plain.size()),
                    .next_out = reinterpret_cast<Bytef*>(packed.data()),
                    .avail_out = static_cast<uInt>(packed.size())};
    if (deflateInit2(&stream, level, Z_DEFLATED, -MAX_WBITS, memory_level, Z_DEFAULT_STRATEGY) !=
        Z_OK)
        throw std::bad_alloc();
    deflate(&stream, is_last ? Z_FINISH : Z_SYNC_FLUSH);
    deflateEnd(&stream);
    return packed.substr(0, stream.total_out);
}

struct Stripe {
    std::string packed;
    uLong checksum = 0;  ///< Of the bytes that it unpacks to,
    long size = 0;       ///< and their number.
};

Stripe stripe_of(const Image& image, std::size_t channels, int first_row, int end_row) {
    Row plain;
    plain.reserve((end_row - first_row) * (1 + image.width * channels));
    RowFilter filter(image, channels, first_row);
    for (int y = first_row; y < end_row; ++y) {
        const Row& row = filter.filtered(y);
        plain.insert(plain.end(), row.begin(), row.end());
    }
    const bool is_last = end_row == image.height;
    std::string packed = deflated(plain, Z_BEST_SPEED, is_last);
    // The quick search misses most in flat or tiled pictures, where a thorough one is cheap.
    constexpr std::size_t little = 1 << 14;
    if (packed.size() < little) packed = deflated(plain, Z_DEFAULT_COMPRESSION, is_last);
    return {std::move(packed), adler32_z(1, plain.data(), plain.size()),
            static_cast<long>(plain.size())};
}

std::string big_endian(std::uint64_t value) {
    return {static_cast<char>(value >> 24), static_cast<char>(value >> 16),
            static_cast<char>(value >> 8), static_cast<char>(value)};
}

std::string zlib_stream(const Image& image, std::size_t channels) {
    const int rows = static_cast<int>(stripe_size / (image.width * channels)) + 1;
    std::vector<Stripe> stripes((image.height + rows - 1) / rows);
    parallel_for(stripes.size(), [&](std::size_t i) {
        const int first = static_cast<int>(i) * rows;
        stripes[i] = stripe_of(image, channels, first, std::min(first + rows, image.height));
    });

    std::string stream = "\x78\x01";  // Deflate, with a window of 32 KiB.
    uLong checksum = 1;
    for (const Stripe& stripe : stripes) {
        stream += stripe.packed;
        checksum = adler32_combine(checksum, stripe.checksum, stripe.size);
    }
    stream += big_endian(checksum);
    return stream;
}

void add_chunk(std::string& file, std::string_view type, std::string_view data) {
    file += big_endian(data.size());
    const std::size_t start = file.size();
    file.append(type).append(data);
    file += big_endian(crc32_z(0, reinterpret_cast<Bytef*>(&file[start]), file.size() - start));
}

}  // namespace
}  // namespace png

std::string encode_png(const Image& image) {
    if (image.pixels.empty())
        throw images::bad_image(
            fmt::format("cannot make a PNG of {} by {} pixels", image.width, image.height));
    const bool opaque = is_opaque(image);
    constexpr char bits = 8;
    const char colour_type = opaque ? 2 : 6;

    std::string file = "\x89PNG\r\n\x1A\n";
    png::add_chunk(file, "IHDR",
                   png::big_endian(image.width) + png::big_endian(image.height) +
                       std::string{bits, colour_type, 0, 0, 0});
    png::add_chunk(file, "IDAT", png::zlib_stream(image, opaque ? 3 : 4));
    png::add_chunk(file, "IEND", {});
    return file;
}

}  // namespace rigmill
