#include "formats/syntax/images/png.h"

#include "formats/syntax/images/images.h"
#include "lib/core/random.h"
#include "lib/image/paste.h"
#include "tests/support/test.h"

namespace rigmill::test {

TEST_CASE("stb reads back our PNGs, whichever filters and however many stripes they have") {
    Random random(20);
    for (const auto& [width, height] : {std::pair{1, 1}, {1, 9}, {7, 1}, {33, 21}, {500, 360}}) {
        for (const bool has_alpha : {false, true}) {
            Image image(width, height);
            for (int y = 0; y < height; ++y) {
                // Each kind of row suits another filter.
                const auto along = static_cast<int>(random.below(4));
                const auto down = static_cast<int>(random.below(3));
                const std::uint32_t grain = 1 + 100 * (y % 5 / 4);
                for (int x = 0; x < width; ++x) {
                    const auto shade =
                        static_cast<std::uint8_t>(x * along + y * down + random.below(grain));
                    image.at(x, y) = {shade, static_cast<std::uint8_t>(x),
                                      static_cast<std::uint8_t>(y),
                                      has_alpha ? shade : std::uint8_t{255}};
                }
            }
            CHECK(decode_image(encode_png(image), {}) == image);
        }
    }
}

TEST_CASE("drawings that are stacked in any order read back as one picture") {
    Random random(21);
    for (const bool has_alpha : {false, true}) {
        // The second has more than one stripe, and is noise, which does not pack at all.
        constexpr int heights[] = {1, 400, 30};
        constexpr int tops[] = {0, 1, 401};
        png::Stack stack(3, has_alpha);
        Image whole(450, 431);
        for (const std::size_t place : {2, 0, 1}) {
            Image drawing(whole.width, heights[place], {10, 200, 30, 255});
            for (Rgba& pixel : drawing.pixels)
                if (place == 1 || random.chance(0.1f))
                    for (int c = 0; c < (has_alpha ? 4 : 3); ++c)
                        pixel[c] = static_cast<std::uint8_t>(random.below(256));
            stack.put(place, drawing);
            paste(whole, drawing, 0, tops[place]);
        }
        CHECK(decode_image(stack.file(), {}) == whole);
    }
}

TEST_CASE("a PNG may have an empty chunk of data, but none of 2 GiB") {
    using namespace std::string_literals;
    constexpr std::size_t after_header = 33;
    constexpr std::size_t read_ahead = 128;
    const Image image(3, 2, {10, 200, 30, 255});
    const std::string empty_data = "\0\0\0\0IDATcrc."s;
    CHECK(decode_image(encode_png(image).insert(after_header, empty_data)) == image);

    // stb takes such a length for negative, and goes on behind what it has read ahead.
    std::string huge = "\xFB\xFB\xFB\xFBnote";
    huge.resize(read_ahead - after_header + 4);
    const std::string damaged = encode_png(image).insert(after_header, huge + empty_data);
    CHECK(error_of([&] { decode_image(damaged); }).rule == "bad-image");
}

TEST_CASE("a flat picture makes a tiny PNG") {
    CHECK(encode_png(Image(256, 256, {10, 200, 30, 255})).size() < 800);
}

}  // namespace rigmill::test
