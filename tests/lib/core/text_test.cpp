#include "lib/core/text.h"

#include <bit>
#include <cmath>
#include <cstdlib>

#include <fmt/core.h>

#include "formats/syntax/ini/document.h"
#include "lib/core/encoding.h"
#include "lib/core/names.h"
#include "lib/core/number_text.h"
#include "lib/core/random.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

/// With room after it, so that the short cuts are taken.
std::uint32_t scanned_bits(std::string text) {
    text.append(40, ';');
    float value = 0;
    scan_real(text.data(), text.data() + text.size(), value);
    return std::bit_cast<std::uint32_t>(value);
}

}  // namespace

TEST_CASE("decimal text becomes the float that the C library makes of it") {
    Random random(1);
    std::size_t wrong = 0;
    for (int i = 0; i < 100'000; ++i) {
        const double value = (random.unit() - 0.5) * std::pow(10.0, random.below(9));
        const std::string text =
            fmt::format("{:.{}f}", value + random.unit() * 1e-4, random.below(11));
        wrong +=
            scanned_bits(text) != std::bit_cast<std::uint32_t>(std::strtof(text.c_str(), nullptr))
                ? 1
                : 0;
    }
    CHECK(wrong == 0);
}

TEST_CASE("every float is printed with a point and no exponent, and reads back bit for bit") {
    Random random(2);
    std::size_t wrong = 0;
    for (int i = 0; i < 100'000; ++i) {
        const float value = i % 2 == 0
                                ? std::bit_cast<float>(static_cast<std::uint32_t>(random.bits()))
                                : std::round(random.between(-9e6f, 9e6f)) / 1e6f;
        if (!std::isfinite(value)) continue;
        char room[longest_number_text];
        const std::string text(room, print_real(room, value));
        wrong += contains(text, ".") && !contains(text, "e") &&
                         scanned_bits(text) == std::bit_cast<std::uint32_t>(value)
                     ? 0
                     : 1;
    }
    CHECK(wrong == 0);
}

TEST_CASE("names are decoded by their code page, and cannot drive a terminal") {
    CHECK(to_utf8("caf\xE9") == "caf\u00E9");
    CHECK(to_utf8("\x95\x5C", shift_jis_codepage) == "\u8868");
    CHECK(from_utf8("\u8868", shift_jis_codepage) == "\x95\x5C");
    CHECK(printable("a\x1B[2J\n") == "a\\x1b[2J\\x0a");
    CHECK(utf16_to_utf8(utf8_to_utf16("\U0001F333")) == "\U0001F333");
}

TEST_CASE("characters are counted, not their bytes") {
    CHECK(character_count("caf\u00E9 \u8868") == 6);
    CHECK(ini::count_characters("caf\u00E9 \u8868") == 6);
}

TEST_CASE("identifiers are plain and unique") {
    CHECK(to_identifier("2nd caf\u00E9 (slow)") == "_2nd_cafe_slow");
    CHECK(to_identifier("cafe\u0301s") == "cafes");
    UniqueNames names(5);
    CHECK(names.claim("Walking") == "Walki");
    CHECK(names.claim("walki") == "wal_2");
}

}  // namespace rigmill::test
