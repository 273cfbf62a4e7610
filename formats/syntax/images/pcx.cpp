// ZSoft PCX, the skin format of Quake II: run-length coded rows, one colour plane after another.
#include <algorithm>

#include <fmt/core.h>

#include "formats/syntax/images/decoders.h"
#include "lib/core/bytes.h"

namespace rigmill::images {
namespace {

constexpr std::size_t pcx_header_size = 128;

struct PcxHeader {
    bool run_length_coded = false;
    int bits = 0;  ///< For each pixel in each plane.
    int planes = 0;
    int width = 0;
    int height = 0;
    std::size_t plane_row_size = 0;
    std::string_view small_palette;

    bool is_true_colour() const { return bits == 8 && (planes == 3 || planes == 4); }
};

PcxHeader read_pcx_header(std::string_view bytes) {
    ByteReader in(bytes);
    PcxHeader header;
    in.take(2, "the signature");
    header.run_length_coded = in.read<std::uint8_t>() != 0;
    header.bits = in.read<std::uint8_t>();
    const auto [left, top, right, bottom] = in.read<std::array<std::uint16_t, 4>>();
    header.width = right - left + 1;
    header.height = bottom - top + 1;
    in.take(4, "the resolution");
    header.small_palette = in.take(48, "the palette");
    in.take(1);
    header.planes = in.read<std::uint8_t>();
    header.plane_row_size = in.read<std::uint16_t>();
    return header;
}

/// Runs may cross the ends of rows and planes, so all rows are unpacked as one.
std::string unpack_runs(ByteReader& in, std::size_t size) {
    constexpr int longest_run = 0x3F;
    if (size > in.remaining() * longest_run / 2) throw bad_image("the image is cut short");
    std::string rows;
    rows.reserve(size + longest_run);
    while (rows.size() < size) {
        const auto byte = in.read<std::uint8_t>("a pixel");
        if (byte < 0xC0)
            rows += static_cast<char>(byte);
        else
            rows.append(byte & longest_run, in.read<char>("a pixel"));
    }
    return rows;
}

/// `trailer` is what follows the pixels. Without a palette the image is grey.
std::array<Rgba, 256> read_pcx_palette(const PcxHeader& header, std::string_view trailer) {
    constexpr std::size_t large_palette_size = 3 * 256;
    const int depth = header.bits * header.planes;
    std::string_view colours;
    if (depth > 1 && depth <= 4) colours = header.small_palette;
    if (depth == 8 && trailer.size() >= large_palette_size)
        colours = trailer.substr(trailer.size() - large_palette_size);

    std::array<Rgba, 256> palette{};
    for (int i = 0; i < 1 << depth; ++i) {
        const auto grey = static_cast<std::uint8_t>(i * 255 / ((1 << depth) - 1));
        palette[i] = {grey, grey, grey, 255};
        if (!colours.empty()) std::memcpy(palette[i].data(), &colours[3 * i], 3);
    }
    return palette;
}

int palette_index(const PcxHeader& header, const char* row, int x) {
    const int first_bit = x * header.bits;
    int index = 0;
    for (int plane = 0; plane < header.planes; ++plane) {
        const auto byte =
            static_cast<std::uint8_t>(row[plane * header.plane_row_size + first_bit / 8]);
        const int part = (byte >> (8 - header.bits - first_bit % 8)) & ((1 << header.bits) - 1);
        index |= part << (plane * header.bits);
    }
    return index;
}

Rgba true_colour(const PcxHeader& header, const char* row, int x) {
    Rgba pixel{0, 0, 0, 255};
    for (int plane = 0; plane < header.planes; ++plane)
        pixel[plane] = static_cast<std::uint8_t>(row[plane * header.plane_row_size + x]);
    return pixel;
}

}  // namespace

Image decode_pcx(std::string_view bytes, const Limits& limits) {
    const PcxHeader header = read_pcx_header(bytes);
    check_size(header.width, header.height, limits);
    const bool direct = header.is_true_colour();
    if (!direct && (header.planes == 0 || header.bits * header.planes > 8))
        throw bad_image(
            fmt::format("no PCX image has {} planes of {} bits", header.planes, header.bits));
    if (header.plane_row_size * 8 < static_cast<std::size_t>(header.width) * header.bits)
        throw bad_image("the rows of the image are shorter than its width");

    ByteReader in = ByteReader(bytes).at(pcx_header_size, "the pixels");
    const std::size_t row_size = header.plane_row_size * header.planes;
    const std::size_t size = row_size * header.height;
    limits.check_bytes(size, "the decoded image");
    const std::string rows =
        header.run_length_coded ? unpack_runs(in, size) : std::string(in.take(size, "the pixels"));
    const auto palette = direct ? std::array<Rgba, 256>{} : read_pcx_palette(header, in.rest());

    Image image(header.width, header.height);
    for (int y = 0; y < image.height; ++y) {
        const char* row = &rows[y * row_size];
        for (int x = 0; x < image.width; ++x)
            image.at(x, y) =
                direct ? true_colour(header, row, x) : palette[palette_index(header, row, x)];
    }
    return image;
}

}  // namespace rigmill::images
