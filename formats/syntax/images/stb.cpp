// The one place where stb is compiled, privately, so that a program which has its own copy can
// still link to us.
#include <algorithm>
#include <climits>
#include <cstdlib>
#include <cstring>
#include <memory>

#include <fmt/core.h>

#include "formats/syntax/images/decoders.h"
#include "formats/syntax/images/images.h"
#include "formats/syntax/images/jpeg.h"

namespace rigmill {
namespace {

/// stb inflates a PNG to any size, whatever its header says, so we bound what it may grow to.
thread_local std::uint64_t stb_largest_block = 0;

void* stb_grow(void* block, std::size_t size) {
    return size > stb_largest_block ? nullptr : std::realloc(block, size);
}

}  // namespace
}  // namespace rigmill

#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_STATIC
#define STBI_ONLY_PNG
#define STBI_ONLY_JPEG
#define STBI_ONLY_TGA
#define STBI_ONLY_BMP
#define STBI_NO_STDIO
#define STBI_NO_LINEAR
// Zeroed, because stb leaves the pixels that a damaged file lacks unwritten.
#define STBI_MALLOC(size) calloc(1, size)
#define STBI_REALLOC rigmill::stb_grow
#define STBI_FREE free
#define STBI_ASSERT(holds) \
    ((holds) ? void() : throw rigmill::images::bad_image("the image is damaged"))
#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_IMAGE_WRITE_STATIC
#define STBI_WRITE_NO_STDIO
#include <stb/stb_image.h>
#include <stb/stb_image_write.h>

namespace rigmill {
namespace {

/// Feeds stb and notices when it asks for more than there is. From memory it would go on with
/// zeros, and take a file that was cut short for a good one.
struct StbInput {
    std::string_view rest;
    bool ran_out = false;

    static int read(void* user, char* out, int size) {
        auto& input = *static_cast<StbInput*>(user);
        const std::size_t count = input.rest.copy(out, size);
        input.rest.remove_prefix(count);
        // A short count is normal for stb's small read-ahead buffer, but not for a row.
        constexpr int read_ahead = 128;
        if (count < static_cast<std::size_t>(size) && (count == 0 || size != read_ahead))
            input.ran_out = true;
        return static_cast<int>(count);
    }
    static void skip(void* user, int size) {
        std::string_view& bytes = static_cast<StbInput*>(user)->rest;
        bytes.remove_prefix(std::min<std::size_t>(size, bytes.size()));
    }
    static int at_end(void* user) { return static_cast<StbInput*>(user)->rest.empty() ? 1 : 0; }
};

/// More than the best that each kind's compression can do.
std::uint64_t most_pixels_per_byte(ImageKind kind) {
    if (kind == ImageKind::bmp) return 8;
    if (kind == ImageKind::tga) return 64;
    return kind == ImageKind::jpeg ? 1024 : 8 * 1032;
}

/// `tables` runs from a JPEG's DHT segment, of `size` bytes, to the end of the file.
void check_huffman_tables(std::string_view tables, std::size_t size) {
    constexpr std::size_t longest_code = 16;
    for (std::size_t at = 0; at < std::min(size, tables.size());) {
        std::size_t codes = 0;
        for (const char count : tables.substr(at + 1, longest_code))
            codes += static_cast<std::uint8_t>(count);
        if (codes > 256) throw images::bad_image("a Huffman table has more than 256 codes");
        at += 1 + longest_code + codes;
    }
}

/// Before version 2.28, stb writes past its arrays if a JPEG's Huffman table is too long.
void check_jpeg_segments(std::string_view bytes) {
    constexpr int huffman_tables = 0xC4;
    constexpr int first_restart = 0xD0;
    constexpr int end_of_image = 0xD9;
    const auto byte = [&](std::size_t at) { return static_cast<std::uint8_t>(bytes[at]); };
    for (std::size_t at = 0; at + 4 <= bytes.size(); ++at) {
        const int marker = byte(at) == 0xFF ? byte(at + 1) : 0;
        if (marker == end_of_image) return;
        if (marker == 0 || marker == 0xFF || (marker >= first_restart && marker < end_of_image))
            continue;
        const std::size_t size = std::max(byte(at + 2) * 256 + byte(at + 3), 2) - 2;
        if (marker == huffman_tables) check_huffman_tables(bytes.substr(at + 4), size);
        at += 3 + size;
    }
}

/// An empty IDAT chunk is legal, but if it is the first, stb copies its no bytes to a null pointer.
std::string without_empty_png_data(std::string_view bytes) {
    constexpr std::size_t signature_size = 8;
    constexpr std::size_t chunk_overhead = 12;
    constexpr std::string_view empty_data("\0\0\0\0IDAT", 8);
    std::string png(bytes.substr(0, signature_size));
    for (std::size_t at = signature_size, size = 0; at < bytes.size(); at += size) {
        std::size_t length = 0;
        for (const char byte : bytes.substr(at, 4))
            length = length << 8 | static_cast<std::uint8_t>(byte);
        if (length > INT_MAX) break;  // stb would lose its place, and find chunks where none are.
        size = length + chunk_overhead;
        if (!bytes.substr(at).starts_with(empty_data)) png += bytes.substr(at, size);
    }
    return png;
}

void append_stb_output(void* text, void* data, int size) {
    static_cast<std::string*>(text)->append(static_cast<const char*>(data), size);
}

Error stb_failure(ImageKind kind) {
    const char* reason = stbi_failure_reason();
    return images::bad_image(fmt::format("the .{} image is damaged or of an unusual sort ({})",
                                         usual_extension(kind),
                                         reason ? reason : "no reason given"));
}

}  // namespace

Image images::decode_with_stb(std::string_view bytes, ImageKind kind, const Limits& limits) {
    if (kind == ImageKind::jpeg) check_jpeg_segments(bytes);
    std::string png;
    if (kind == ImageKind::png) bytes = png = without_empty_png_data(bytes);
    int width = 0;
    int height = 0;
    if (!stbi_info_from_memory(reinterpret_cast<const stbi_uc*>(bytes.data()),
                               static_cast<int>(std::min<std::size_t>(bytes.size(), INT_MAX)),
                               &width, &height, nullptr))
        throw stb_failure(kind);
    const std::int64_t rows = std::abs(std::int64_t{height});  // Negative for a top-down BMP.
    check_size(width, rows, limits);
    if (static_cast<std::uint64_t>(width * rows) > bytes.size() * most_pixels_per_byte(kind))
        throw bad_image("the image is cut short");

    // Blocks grow by doubling, and a pixel of 16-bit channels with its filter byte takes 9.
    stb_largest_block = 2 * (9 * width * rows + bytes.size()) + 0x10000;
    StbInput input{bytes};
    const stbi_io_callbacks callbacks{StbInput::read, StbInput::skip, StbInput::at_end};
    const std::unique_ptr<stbi_uc, void (*)(void*)> pixels(
        stbi_load_from_callbacks(&callbacks, &input, &width, &height, nullptr, STBI_rgb_alpha),
        stbi_image_free);
    if (!pixels) throw stb_failure(kind);
    if (input.ran_out) throw bad_image("the image is cut short");

    Image image(width, height);
    std::memcpy(image.pixels.data(), pixels.get(), image.pixels.size() * sizeof(Rgba));
    return image;
}

std::string encode_jpeg(const Image& image) {
    constexpr int quality = 85;
    std::string jpeg;
    if (!stbi_write_jpg_to_func(append_stb_output, &jpeg, image.width, image.height, 4,
                                image.pixels.data(), quality))
        throw images::bad_image(
            fmt::format("cannot make a JPEG of {} by {} pixels", image.width, image.height));
    return jpeg;
}

}  // namespace rigmill
