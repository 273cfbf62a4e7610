// DirectDraw Surface: DXT1 to DXT5 blocks, and uncompressed pixels described by bit masks.
#include <algorithm>
#include <bit>

#include <fmt/core.h>

#include "formats/syntax/images/decoders.h"
#include "lib/core/bytes.h"
#include "lib/core/encoding.h"

namespace rigmill::images {
namespace {

// Flags of DDS_PIXELFORMAT.
constexpr std::uint32_t ddpf_any_alpha = 0x1 | 0x2;
constexpr std::uint32_t ddpf_four_cc = 0x4;
constexpr std::uint32_t ddpf_palette = 0x20;
constexpr std::uint32_t ddpf_luminance = 0x20000;

using Masks = std::array<std::uint32_t, 4>;
using Block = std::array<Rgba, 16>;

enum class DdsCoding { masks, palette, dxt1, dxt3, dxt5 };

struct DdsLayout {
    DdsCoding coding = DdsCoding::masks;
    std::uint32_t bits = 32;
    Masks masks{};
    bool premultiplied = false;
};

/// The header that Direct3D 10 added names the old layouts by DXGI_FORMAT.
DdsLayout read_dx10_layout(ByteReader& in) {
    const auto format = in.read<std::array<std::uint32_t, 5>>("the DX10 header")[0];
    const auto within = [&](std::uint32_t a, std::uint32_t b) {
        return format >= a && format <= b;
    };
    if (within(70, 72)) return {DdsCoding::dxt1};
    if (within(73, 75)) return {DdsCoding::dxt3};
    if (within(76, 78)) return {DdsCoding::dxt5};
    if (within(27, 29)) return {.masks = {0xFF, 0xFF00, 0xFF0000, 0xFF000000}};
    if (format == 87 || within(90, 91)) return {.masks = {0xFF0000, 0xFF00, 0xFF, 0xFF000000}};
    if (format == 88 || within(92, 93)) return {.masks = {0xFF0000, 0xFF00, 0xFF, 0}};
    throw bad_image(fmt::format("DDS images in DXGI format {} are not supported", format));
}

/// Reads from the pixel format to the end of the header.
DdsLayout read_dds_layout(ByteReader& in) {
    const auto flags = in.read<std::array<std::uint32_t, 2>>("the pixel format")[1];
    const std::string_view code = in.take(4, "the pixel format");
    DdsLayout layout;
    layout.bits = in.read<std::uint32_t>("the pixel format");
    layout.masks = in.read<Masks>("the pixel format");
    in.take(20, "the header");

    if (flags & ddpf_four_cc) {
        if (code == "DX10") return read_dx10_layout(in);
        layout.premultiplied = code == "DXT2" || code == "DXT4";
        if (code == "DXT1") return {DdsCoding::dxt1};
        layout.coding = code <= "DXT3" ? DdsCoding::dxt3 : DdsCoding::dxt5;
        if (code >= "DXT2" && code <= "DXT5") return layout;
        throw bad_image(fmt::format("DDS images coded as '{}' are not supported", printable(code)));
    }
    if (layout.bits == 0 || layout.bits > 32 || layout.bits % 8 != 0)
        throw bad_image(
            fmt::format("DDS images of {} bits a pixel are not supported", layout.bits));
    if (flags & ddpf_palette) layout.coding = DdsCoding::palette;
    if (flags & ddpf_luminance) layout.masks[1] = layout.masks[2] = layout.masks[0];
    if (!(flags & ddpf_any_alpha)) layout.masks[3] = 0;
    return layout;
}

Rgba unpack_pixel(std::uint32_t bits, const Masks& masks) {
    Rgba pixel{0, 0, 0, 255};
    for (int c = 0; c < 4; ++c) {
        if (masks[c] == 0) continue;
        const int shift = std::countr_zero(masks[c]);
        const std::uint64_t full = masks[c] >> shift;
        const std::uint64_t value = (bits & masks[c]) >> shift;
        pixel[c] = static_cast<std::uint8_t>((value * 255 + full / 2) / full);
    }
    return pixel;
}

/// The value `step` of `steps` along the way from `a` to `b`.
std::uint8_t between(int a, int b, int step, int steps) {
    return static_cast<std::uint8_t>((a * (steps - step) + b * step + steps / 2) / steps);
}

Block read_colour_block(ByteReader& in, bool may_cut_out) {
    constexpr Masks rgb565{0xF800, 0x07E0, 0x001F, 0};
    const auto ends = in.read<std::array<std::uint16_t, 2>>();
    const auto choices = in.read<std::uint32_t>();
    const bool cuts_out = may_cut_out && ends[0] <= ends[1];
    std::array<Rgba, 4> colours{unpack_pixel(ends[0], rgb565), unpack_pixel(ends[1], rgb565)};
    for (int c = 0; c < 4; ++c) {
        colours[2][c] = between(colours[0][c], colours[1][c], 1, cuts_out ? 2 : 3);
        if (!cuts_out) colours[3][c] = between(colours[0][c], colours[1][c], 2, 3);
    }
    Block block;
    for (int i = 0; i < 16; ++i) block[i] = colours[(choices >> (2 * i)) & 3];
    return block;
}

std::uint8_t dxt5_alpha(std::uint64_t bits, int pixel) {
    const auto first = static_cast<std::uint8_t>(bits);
    const auto last = static_cast<std::uint8_t>(bits >> 8);
    const auto choice = static_cast<int>((bits >> (16 + 3 * pixel)) & 7);
    if (choice < 2) return choice == 0 ? first : last;
    if (first > last) return between(first, last, choice - 1, 7);
    if (choice < 6) return between(first, last, choice - 1, 5);
    return choice == 6 ? 0 : 255;
}

Block read_block(ByteReader& in, DdsCoding coding) {
    if (coding == DdsCoding::dxt1) return read_colour_block(in, true);
    const auto alphas = in.read<std::uint64_t>();
    Block block = read_colour_block(in, false);
    for (int i = 0; i < 16; ++i)
        block[i][3] = coding == DdsCoding::dxt5
                          ? dxt5_alpha(alphas, i)
                          : static_cast<std::uint8_t>(((alphas >> (4 * i)) & 15) * 17);
    return block;
}

Image read_blocks(ByteReader& in, int width, int height, DdsCoding coding) {
    const std::int64_t blocks = std::int64_t{(width + 3) / 4} * ((height + 3) / 4);
    in.checked_count(blocks, coding == DdsCoding::dxt1 ? 8 : 16, "blocks of pixels");
    Image image(width, height);
    for (int top = 0; top < height; top += 4) {
        for (int left = 0; left < width; left += 4) {
            const Block block = read_block(in, coding);
            for (int y = 0; y < std::min(4, height - top); ++y)
                std::copy_n(&block[4 * y], std::min(4, width - left), &image.at(left, top + y));
        }
    }
    return image;
}

Image read_pixels(ByteReader& in, int width, int height, const DdsLayout& layout) {
    const auto palette =
        in.read_array<Rgba>(layout.coding == DdsCoding::palette ? 256 : 0, "colours");
    const std::size_t size = layout.bits / 8;
    in.checked_count(std::int64_t{width} * height, size, "pixels");
    Image image(width, height);
    for (Rgba& pixel : image.pixels) {
        std::uint32_t bits = 0;
        std::memcpy(&bits, in.take(size).data(), size);
        pixel = palette.empty() ? unpack_pixel(bits, layout.masks) : palette[bits & 0xFF];
    }
    return image;
}

void straighten_alpha(Image& image) {
    for (Rgba& pixel : image.pixels)
        for (int c = 0; c < 3 && pixel[3] > 0; ++c)
            pixel[c] = static_cast<std::uint8_t>(std::min(255, pixel[c] * 255 / pixel[3]));
}

}  // namespace

Image decode_dds(std::string_view bytes, const Limits& limits) {
    ByteReader in(bytes);
    in.take(12, "the header");
    const auto height = in.read<std::int32_t>("the height");
    const auto width = in.read<std::int32_t>("the width");
    in.take(56, "the header");
    const DdsLayout layout = read_dds_layout(in);
    check_size(width, height, limits);

    if (layout.coding < DdsCoding::dxt1) return read_pixels(in, width, height, layout);
    Image image = read_blocks(in, width, height, layout.coding);
    if (layout.premultiplied) straighten_alpha(image);
    return image;
}

}  // namespace rigmill::images
