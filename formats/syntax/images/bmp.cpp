// Two sorts of BMP that Windows programs write and stb refuses, rewritten as ones that it takes.
#include "formats/syntax/images/decoders.h"
#include "lib/core/bytes.h"

namespace rigmill::images {
namespace {

// Places in the file.
constexpr std::size_t bmp_pixels_offset_at = 10;
constexpr std::size_t bmp_header_at = 14;
constexpr std::size_t bmp_depth_at = 28;
constexpr std::size_t bmp_compression_at = 30;

/// Pixel `i` of those that a byte stands for: all the same, or two that alternate.
char index_within(std::uint8_t byte, int i, int depth) {
    return static_cast<char>(depth == 8 ? byte : i % 2 == 0 ? byte >> 4 : byte & 15);
}

/// RLE8 or RLE4 as rows of one byte a pixel.
std::string unpack_bmp_runs(ByteReader in, int depth, std::size_t stride, std::size_t height) {
    enum Escape { end_of_row, end_of_image, move };
    std::string rows(stride * height, '\0');
    std::size_t x = 0;
    std::size_t y = 0;
    const auto put = [&](char index) {
        if (x < stride) rows[y * stride + x++] = index;
    };
    while (y < height) {
        const int count = in.read<std::uint8_t>("a run of pixels");
        const auto value = in.read<std::uint8_t>("a run of pixels");
        if (count > 0) {
            for (int i = 0; i < count; ++i) put(index_within(value, i, depth));
        } else if (value == move) {
            x += in.read<std::uint8_t>("a move");
            y += in.read<std::uint8_t>("a move");
        } else if (value > move) {
            const std::string_view literal = in.take((value * depth + 15) / 16 * 2, "pixels");
            for (int i = 0; i < value; ++i) put(index_within(literal[i * depth / 8], i, depth));
        } else {
            x = 0;
            y = value == end_of_row ? y + 1 : height;
        }
    }
    return rows;
}

}  // namespace

Image decode_bmp(std::string_view bytes, const Limits& limits) {
    constexpr std::uint32_t os2_header_size = 12;
    constexpr std::uint32_t rle8 = 1;
    constexpr std::uint32_t rle4 = 2;
    ByteReader in = ByteReader(bytes).at(bmp_pixels_offset_at, "the header");
    const auto pixels_at = in.read<std::uint32_t>("the header");
    const auto header_size = in.read<std::uint32_t>("the header");
    if (header_size == os2_header_size) return decode_with_stb(bytes, ImageKind::bmp, limits);

    const auto width = in.read<std::int32_t>("the width");
    const auto height = in.read<std::int32_t>("the height");
    const int depth = in.read<std::array<std::uint16_t, 2>>("the header")[1];
    const auto compression = in.read<std::uint32_t>("the header");
    const ByteReader pixels = ByteReader(bytes).at(pixels_at, "the pixels");
    const std::uint64_t header_end = bmp_header_at + std::uint64_t{header_size};
    if (pixels_at < header_end || header_end < in.offset())
        throw bad_image("the header of the image is damaged");

    ByteWriter plain;
    if ((compression == rle8 && depth == 8) || (compression == rle4 && depth == 4)) {
        check_size(width, height, limits);
        plain.append(bytes.substr(0, pixels_at));
        plain.patch(bmp_depth_at, std::uint16_t{8});
        plain.patch(bmp_compression_at, std::uint32_t{0});
        plain.append(unpack_bmp_runs(pixels, depth, (width + 3) / 4 * 4, height));
    } else if (compression == 0 && depth > 8 && pixels_at > header_end) {
        // True colour, with a palette or padding that it does not need.
        plain.append(bytes.substr(0, header_end));
        plain.patch(bmp_pixels_offset_at, static_cast<std::uint32_t>(header_end));
        plain.append(pixels.rest());
    } else {
        return decode_with_stb(bytes, ImageKind::bmp, limits);
    }
    return decode_with_stb(plain.finish(), ImageKind::bmp, limits);
}

}  // namespace rigmill::images
