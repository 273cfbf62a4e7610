#include "formats/syntax/gif/encode.h"
#include "lib/core/random.h"
#include "tests/formats/syntax/gif/stb_decoder.h"
#include "tests/lib/render/scenes.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

// Of colours that are far enough apart for the palette to keep each.
Image noise(Random& random, int width, int height, unsigned colours) {
    Image image(width, height);
    for (Rgba& pixel : image.pixels) {
        const unsigned n = random.below(colours);
        const auto level = [](unsigned digit) { return static_cast<std::uint8_t>(digit % 6 * 50); };
        pixel = {level(n), level(n / 6), level(n / 36), 255};
    }
    return image;
}

}  // namespace

TEST_CASE("frames of few colours come back exactly, at every length of code") {
    Random random(1);
    for (int width = 240; width < 290; ++width) {  // The last code is the first of 10 bits.
        const std::vector<Image> frames{noise(random, width, 1, 216)};
        CHECK(decode_gif(gif::encode(frames, 1)).frames == frames);
    }
    for (const unsigned colours : {1, 2, 216}) {  // The table of codes fills many times.
        const std::vector<Image> frames{noise(random, 200, 150, colours),
                                        noise(random, 200, 150, colours),
                                        noise(random, 200, 150, 2)};
        CHECK(decode_gif(gif::encode(frames, 1)).frames == frames);
    }
}

TEST_CASE("a GIF's delays add up to its length, and it loops") {
    const std::vector<Image> frames(3, Image(1, 1, red));
    const std::string bytes = gif::encode(frames, 1);
    CHECK(decode_gif(bytes).milliseconds == std::vector{330, 340, 330});
    CHECK(contains(bytes, std::string_view("NETSCAPE2.0\x03\x01\0\0", 15)));
    CHECK(decode_gif(gif::encode(frames, 0.001)).milliseconds == std::vector{20, 20, 20});
}

TEST_CASE("a picture of many colours comes back close") {
    Image ramp(128, 128);
    for (int i = 0; i < 128 * 128; ++i)
        ramp.pixels[i] = {static_cast<std::uint8_t>(i % 128 * 2),
                          static_cast<std::uint8_t>(i / 128 * 2), 90, 255};
    CHECK(share_differing(decode_gif(gif::encode({&ramp, 1}, 1)).frames.at(0), ramp, 16) == 0);
}

TEST_CASE("a frame with holes does not show the one before it") {
    const Rgba clear{};
    const std::vector<Image> frames{quartered({red, clear, clear, clear}),
                                    quartered({clear, green, clear, clear})};
    const Image second = decode_gif(gif::encode(frames, 1)).frames.at(1);
    CHECK(second.at(12, 2) == green);
    CHECK(second.at(2, 2)[3] == 0);
}

}  // namespace rigmill::test
