#include "formats/syntax/images/images.h"

#include "formats/common/textures/load.h"
#include "lib/core/bytes.h"
#include "lib/core/random.h"
#include "tests/lib/render/scenes.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

std::string bytes_of(std::initializer_list<int> values) {
    std::string bytes;
    for (const int value : values) bytes += static_cast<char>(value);
    return bytes;
}

std::string words_of(std::initializer_list<std::uint32_t> values) {
    ByteWriter out;
    out.write_array(values);
    return out.finish();
}

/// Red and green above blue and white, as are the two below.
std::string small_tga() {
    return bytes_of({0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 2, 0, 24, 0}) +
           bytes_of({255, 0, 0, 255, 255, 255, 0, 0, 255, 0, 255, 0});
}

std::string small_bmp() {
    return "BM" + words_of({70, 0, 54, 40, 2, 2, 0x180001, 0, 16, 0, 0, 0, 0}) +
           bytes_of({255, 0, 0, 255, 255, 255, 0, 0, 0, 0, 255, 0, 255, 0, 0, 0});
}

std::string pcx_header(int bits, int planes, int width, int height, int row_size) {
    std::string header = bytes_of({10, 5, 1, bits, 0, 0, 0, 0, width - 1, 0, height - 1, 0});
    header.resize(16);
    header += bytes_of({255, 0, 0, 0, 255, 0, 0, 0, 255, 255, 255, 255});
    header.resize(65);
    header += bytes_of({planes, row_size});
    header.resize(128);
    return header;
}

std::string small_pcx() {
    return pcx_header(8, 3, 2, 2, 2) +
           bytes_of({0xC1, 255, 0xC2, 0, 0xC1, 255, 0xC3, 0, 0xC1, 255, 0, 0xC3, 255});
}

std::string dds_header(std::uint32_t width, std::uint32_t height, const std::string& pixel_format) {
    std::string header = "DDS " + words_of({124, 0x1007, height, width});
    header.resize(76);
    header += words_of({32}) + pixel_format;
    header.resize(128);
    return header;
}

std::string dxt_file(const char* code, const std::string& blocks) {
    return dds_header(4, 1, words_of({4}) + code) + blocks;
}

/// From red to blue, with the first four pixels taking choices 0 to 3.
std::string red_to_blue() {
    return words_of({0x001FF800, 0b11'10'01'00});
}

std::vector<int> alphas_of(const std::string& file) {
    std::vector<int> alphas;
    for (const Rgba& pixel : decode_image(file).pixels) alphas.push_back(pixel[3]);
    return alphas;
}

Image noise(Random& random, bool opaque) {
    Image image(1 + static_cast<int>(random.below(9)), 1 + static_cast<int>(random.below(9)));
    for (Rgba& pixel : image.pixels) {
        for (std::uint8_t& channel : pixel) channel = static_cast<std::uint8_t>(random.bits());
        if (opaque) pixel[3] = 255;
    }
    return image;
}

}  // namespace

TEST_CASE("TGA, BMP and PCX are told apart by content and come out top row first") {
    const std::pair<std::string, std::string_view> files[] = {
        {small_tga(), "tga"}, {small_bmp(), "bmp"}, {small_pcx(), "pcx"}};
    for (const auto& file : files) {
        CHECK(usual_extension(image_kind(file.first)) == file.second);
        const Image image = decode_image(file.first);
        CHECK(image.width == 2);
        CHECK(image.pixels == std::vector{red, green, blue, white});
    }
    CHECK(image_kind("just some text that is no image") == ImageKind::unknown);
}

TEST_CASE("BMP may be run-length coded, or have a gap before its pixels") {
    const auto coded = [](std::uint32_t depth, const std::string& runs) {
        return "BM" + words_of({0, 0, 66, 40, 4, 2, depth << 16 | 1, 8 / depth, 0, 0, 0, 3, 0}) +
               words_of({0xFF0000, 0xFF00, 0xFF}) + runs;
    };
    const std::vector expected{red, red, blue, blue, green, blue, green, red};
    CHECK(
        decode_image(coded(8, bytes_of({0, 3, 1, 2, 1, 0, 0, 0, 0, 2, 2, 0, 9, 2, 0, 1}))).pixels ==
        expected);
    CHECK(decode_image(coded(4, bytes_of({3, 0x12, 0, 0, 0, 4, 0x00, 0x22, 0, 1}))).pixels ==
          expected);

    std::string padded = small_bmp().insert(54, "  ");
    padded[10] = 56;
    CHECK(decode_image(padded) == decode_image(small_bmp()));
}

TEST_CASE("A PNG keeps every pixel") {
    Random random(1);
    for (int i = 0; i < 20; ++i) {
        const Image image = noise(random, i % 2 == 0);
        CHECK(decode_image(encode_png(image)) == image);
    }
    CHECK(error_of([] { encode_png(Image()); }).rule == "bad-image");
}

TEST_CASE("PCX palettes come from the end of the file or from the header") {
    std::string palette(768, '\0');
    palette.replace(3 * 200, 3, bytes_of({1, 2, 3}));
    const std::string pixels = pcx_header(8, 1, 1, 1, 2) + bytes_of({0xC2, 200});
    CHECK(decode_image(pixels + '\x0C' + palette).at(0, 0) == Rgba{1, 2, 3, 255});
    CHECK(decode_image(pixels).at(0, 0) == Rgba{200, 200, 200, 255});

    const std::string planar = pcx_header(1, 2, 4, 1, 1) + bytes_of({0b0101'0000, 0b0011'0000});
    CHECK(decode_image(planar).pixels == std::vector{red, green, blue, white});
}

TEST_CASE("DXT blocks decode to their colours and alphas") {
    CHECK(decode_image(dxt_file("DXT1", red_to_blue())).pixels ==
          std::vector{red, blue, Rgba{170, 0, 85, 255}, Rgba{85, 0, 170, 255}});
    CHECK(decode_image(dxt_file("DXT1", words_of({0xF800001F, 0b11'10'01'00}))).pixels ==
          std::vector{blue, red, Rgba{128, 0, 128, 255}, Rgba{}});

    const std::string dxt3 = words_of({0xF810, 0}) + red_to_blue();
    CHECK(alphas_of(dxt_file("DXT3", dxt3)) == std::vector{0, 17, 136, 255});
    CHECK(decode_image(dxt_file("DXT2", dxt3)).at(2, 0) == Rgba{255, 0, 159, 136});

    constexpr std::uint32_t choices = 0b111'110'010'001 << 16;
    CHECK(alphas_of(dxt_file("DXT5", words_of({choices | 70, 0}) + red_to_blue())) ==
          std::vector{0, 60, 20, 10});
    CHECK(alphas_of(dxt_file("DXT5", words_of({choices | 50 << 8, 0}) + red_to_blue())) ==
          std::vector{50, 10, 0, 255});
    CHECK(decode_image(dxt_file("DX10", words_of({71, 3, 0, 1, 0}) + red_to_blue())).at(1, 0) ==
          blue);
}

TEST_CASE("Uncompressed DDS pixels follow their masks") {
    const auto pixel = [](std::initializer_list<std::uint32_t> format, std::uint32_t bits) {
        return decode_image(dds_header(1, 1, words_of(format)) + words_of({bits})).at(0, 0);
    };
    CHECK(pixel({0x41, 0, 32, 0xFF0000, 0xFF00, 0xFF, 0xFF000000}, 0x04010203) == Rgba{1, 2, 3, 4});
    CHECK(pixel({0x40, 0, 16, 0xF800, 0x7E0, 0x1F, 0}, 0x7E0) == green);
    CHECK(pixel({0x20000, 0, 8, 0xFF, 0, 0, 0}, 9) == Rgba{9, 9, 9, 255});
    CHECK(contains(error_of([] { decode_image(dxt_file("ATI2", "")); }).message, "ATI2"));
}

TEST_CASE("Every shorter prefix of an image is refused") {
    Random random(2);
    const std::string png = encode_png(noise(random, false));
    constexpr std::size_t unchecked_png_end = 4;
    const std::string files[] = {small_tga(), small_bmp().substr(0, 68), small_pcx(),
                                 dxt_file("DXT1", red_to_blue()),
                                 png.substr(0, png.size() - unchecked_png_end)};
    for (const std::string& file : files) {
        for (std::size_t size = 0; size < file.size(); ++size) {
            const std::vector<char> prefix(file.data(), file.data() + size);
            CHECK_THROWS_AS(decode_image({prefix.data(), size}), Error);
        }
    }
}

TEST_CASE("An image that lies about its size is refused before it is allocated") {
    std::string tga = small_tga();
    tga.replace(12, 4, bytes_of({0, 32, 0, 32}));
    CHECK(contains(error_of([&] { decode_image(tga); }).message, "cut short"));
    CHECK(error_of([] {
              decode_image(dds_header(1 << 20, 1 << 20, words_of({4}) + "DXT1"));
          }).rule == "limit");
    std::string bomb = encode_png(Image(512, 512));
    bomb.replace(16, 8, bytes_of({0, 0, 0, 1, 0, 0, 0, 1}));
    CHECK(error_of([&] { decode_image(bomb); }).rule == "bad-image");
    CHECK(error_of([] { decode_image(small_bmp(), {.max_elements = 3}); }).rule == "limit");
}

TEST_CASE("Loading a texture warns only of one that is there and unusable") {
    const TempFolder folder;
    Diagnostics diagnostics;
    CHECK(load_texture({.embedded = small_tga()}, diagnostics) == decode_image(small_tga()));
    CHECK(load_texture({.file = folder.write("a.png", small_bmp())}, diagnostics).has_value());
    CHECK(!load_texture({.name = "missing.png"}, diagnostics));
    CHECK(diagnostics.all().empty());
    CHECK(!load_texture({.file = folder.write("b.png", "text")}, diagnostics));
    CHECK(finding(diagnostics, "bad-texture"));
}

TEST_CASE("Real images decode, and a PCX agrees with its BMP twin" * needs_corpus()) {
    for (const Path& path : corpus_files({"tga", "bmp", "pcx", "dds"}))
        CHECK_MESSAGE(decode_image(read_bytes(path)).width > 1, path);
    CHECK(decode_image(read_bytes(corpus_path("obj/cup/cup.jpg"))).width > 1);
    CHECK(decode_image(read_bytes(corpus_path("md2/Gargoyle/GargoyleSkin.PCX"))) ==
          decode_image(read_bytes(corpus_path("md2/Gargoyle/Gargoyle.bmp"))));
}

}  // namespace rigmill::test
