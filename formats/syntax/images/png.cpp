// Writes PNG. See the PNG specification, sections 9 (filters) and 12.8 (choosing one).
#include "formats/syntax/images/png.h"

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

/// A drawing is smooth, so one filter serves it about as well as the best of five.
enum class Content { anything, drawing };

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
    RowFilter(const Image& image, std::size_t channels, Content content, int first_row)
        : image_(image),
          channels_(channels),
          content_(content),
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
        const auto from_left = [](Byte left, Byte, Byte) { return left; };
        const auto from_all = [](Byte left, Byte up, Byte corner) {
            return paeth(left, up, corner);
        };
        if (content_ == Content::anything) {
            try_filter(0, [](Byte, Byte, Byte) { return 0; });
            try_filter(1, from_left);
            try_filter(2, [](Byte, Byte above, Byte) { return above; });
            try_filter(3, [](Byte left, Byte above, Byte) { return (left + above) / 2; });
            try_filter(4, from_all);
        } else if (y == 0) {
            try_filter(1, from_left);  // What will lie above it is not known.
        } else {
            try_filter(4, from_all);
        }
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
    Content content_;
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

Stripe stripe_of(const Row& plain, bool is_last) {
    std::string packed = deflated(plain, Z_BEST_SPEED, is_last);
    // The quick search misses most in flat or tiled pictures, where a thorough one is cheap.
    constexpr std::size_t little = 1 << 14;
    if (packed.size() < little) packed = deflated(plain, Z_DEFAULT_COMPRESSION, is_last);
    return {std::move(packed), static_cast<std::uint32_t>(adler32_z(1, plain.data(), plain.size())),
            plain.size()};
}

/// `is_last` if no further image follows in the file.
std::vector<Stripe> stripes_of(const Image& image, bool has_alpha, Content content, bool is_last) {
    const std::size_t channels = has_alpha ? 4 : 3;
    const std::size_t height = image.height;
    const std::size_t rows = stripe_size / (image.width * channels) + 1;
    std::vector<Stripe> stripes((height + rows - 1) / rows);
    for_stretches(height, rows, [&](std::size_t first, std::size_t end) {
        Row plain;
        plain.reserve((end - first) * (1 + image.width * channels));
        RowFilter filter(image, channels, content, static_cast<int>(first));
        for (std::size_t y = first; y < end; ++y) {
            const Row& row = filter.filtered(static_cast<int>(y));
            plain.insert(plain.end(), row.begin(), row.end());
        }
        stripes[first / rows] = stripe_of(plain, is_last && end == height);
    });
    return stripes;
}

std::string big_endian(std::uint64_t value) {
    return {static_cast<char>(value >> 24), static_cast<char>(value >> 16),
            static_cast<char>(value >> 8), static_cast<char>(value)};
}

std::string zlib_stream(const std::vector<Stripe>& stripes) {
    std::string stream = "\x78\x01";  // Deflate, with a window of 32 KiB.
    uLong checksum = 1;
    for (const Stripe& stripe : stripes) {
        stream += stripe.packed;
        checksum = adler32_combine(checksum, stripe.checksum, static_cast<z_off_t>(stripe.size));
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

std::string file_of(int width, int height, bool has_alpha, const std::vector<Stripe>& stripes) {
    constexpr char bits = 8;
    const char colour_type = has_alpha ? 6 : 2;
    std::string file = "\x89PNG\r\n\x1A\n";
    add_chunk(file, "IHDR",
              big_endian(width) + big_endian(height) + std::string{bits, colour_type, 0, 0, 0});
    add_chunk(file, "IDAT", zlib_stream(stripes));
    add_chunk(file, "IEND", {});
    return file;
}

}  // namespace

void Stack::put(std::size_t place, const Image& drawing) {
    parts_[place] = {drawing.width, drawing.height,
                     stripes_of(drawing, has_alpha_, Content::drawing, place + 1 == parts_.size())};
}

int Stack::height() const {
    int sum = 0;
    for (const Part& part : parts_) sum += part.height;
    return sum;
}

std::string Stack::file() const {
    std::vector<Stripe> stripes;
    for (const Part& part : parts_)
        stripes.insert(stripes.end(), part.stripes.begin(), part.stripes.end());
    return file_of(width(), height(), has_alpha_, stripes);
}

}  // namespace png

std::string encode_png(const Image& image) {
    if (image.pixels.empty())
        throw images::bad_image(
            fmt::format("cannot make a PNG of {} by {} pixels", image.width, image.height));
    const bool has_alpha = !is_opaque(image);
    return png::file_of(image.width, image.height, has_alpha,
                        png::stripes_of(image, has_alpha, png::Content::anything, true));
}

}  // namespace rigmill
