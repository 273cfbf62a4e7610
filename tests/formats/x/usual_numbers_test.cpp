#include "formats/x/syntax/usual_numbers.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include <fmt/core.h>

#include "formats/x/syntax/decode.h"
#include "formats/x/syntax/number_batch.h"
#include "lib/core/number_text.h"
#include "lib/core/processor.h"
#include "lib/core/random.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

struct NumberList {
    std::string text;
    std::vector<std::size_t> starts;

    void add(const std::string& number, Random& random) {
        constexpr std::string_view gaps[] = {",", ",", ";", ";,\n", ";;,\r\n   ", ", "};
        starts.push_back(text.size());
        text += number;
        text += gaps[random.below(std::size(gaps))];
    }
};

std::string random_digits(std::uint32_t count, Random& random) {
    std::string digits;
    for (; count > 0; --count) digits += static_cast<char>('0' + random.below(10));
    return digits;
}

/// Mostly as printf's %f gives them.
NumberList random_reals(std::size_t count, Random& random) {
    NumberList list;
    for (; count > 0; --count) {
        std::string number = random.chance(0.5f) ? "-" : "";
        number += random_digits(random.chance(0.9f) ? 1 : 1 + random.below(7), random) + '.';
        number += random_digits(random.chance(0.9f) ? 6 : random.below(10), random);
        list.add(number, random);
    }
    list.text += '}';
    return list;
}

/// A mesh and keys with runs long enough for batches, in all the usual gaps.
std::string random_runs(Random& random) {
    NumberList list;
    const auto add_reals = [&](std::size_t count) {
        list.text += random_reals(count, random).text;
        list.text.pop_back();
    };
    const auto add_integer = [&](std::uint32_t value) { list.add(std::to_string(value), random); };
    list.text = "xof 0303txt 0032\nMesh { 40;";
    add_reals(3 * 40);
    add_integer(60);
    for (int face = 0; face < 60; ++face) {
        const std::uint32_t size = random.below(6);
        add_integer(size);
        for (std::uint32_t i = 0; i < size; ++i) add_integer(random.below(1u << random.below(28)));
    }
    list.text += "}\nAnimationKey { 4; 30;";
    for (int key = 0; key < 30; ++key) {
        const std::uint32_t size = random.chance(0.5f) ? 16 : random.below(5);
        add_integer(random.below(1u << random.below(28)));
        add_integer(size);
        add_reals(size);
    }
    return list.text + '}' + std::string(100, ' ');
}

/// All values bit for bit, and all findings with their places.
std::string outcome_of_parsing(const std::string& text) {
    std::string outcome;
    const auto describe = [&](const Diagnostic& finding) {
        outcome += to_string(finding.where) + finding.message;
    };
    try {
        Diagnostics diagnostics;
        const x::ParsedFile file(text, {}, diagnostics);
        std::ranges::for_each(diagnostics.all(), describe);
        std::ranges::for_each(file.document()->strictness.all(), describe);
        for (const x::Object& object : file.document()->objects) {
            if (!object.values) continue;
            for (const std::uint32_t integer : object.values->integers)
                outcome += std::to_string(integer) + ' ';
            for (const float real : object.values->reals)
                outcome += std::to_string(std::bit_cast<std::uint32_t>(real)) + ' ';
        }
    } catch (const Error& error) {
        describe(error.diagnostic());
    }
    return outcome;
}

}  // namespace

TEST_CASE("text reads the same with and without AVX2, also where it is odd or wrong") {
    Random random(5);
    constexpr std::string_view oddities[] = {
        "",  "-", ".", ",", ";",    " ",    "\n",     "\x01", "/",         "//\n",
        "+", "}", "0", "e", "e-05", "\xB0", "#QNAN0", "-0",   "123456789", "/**/"};
    for (int round = 0; round < 200; ++round) {
        std::string text = random_runs(random);
        text.replace(30 + random.below(text.size() - 130), random.below(2),
                     oddities[round % std::size(oddities)]);
        const std::string quick = outcome_of_parsing(text);
        const WithoutAvx2 plain_path;
        CHECK(outcome_of_parsing(text) == quick);
    }
}

TEST_CASE("a batch rounds reals that lie at or just beside halfway between two floats" *
          doctest::skip(!has_avx2())) {
    Random random(6);
    int disagreements = 0;
    for (int round = 0; round < 3000; ++round) {
        const float below = std::ldexp(1 + random.unit(), static_cast<int>(random.below(30)) - 7);
        const double halfway = (double{below} + std::nextafter(below, 1e9f)) / 2;
        const std::int64_t units = std::llround(halfway * 1e8);
        std::string text;
        for (const std::int64_t near_it : {units - 1, units, units + 1})
            text += fmt::format("{}.{:08},", near_it / 100'000'000, near_it % 100'000'000);
        text += "0,}" + std::string(80, ' ');

        const char* const end = text.data() + text.size();
        const x::NumberBatch batch(text.data(), end, 10);
        REQUIRE(batch.size() == 3);
        std::array<float, 3 + x::NumberBatch::overrun> reals{};
        REQUIRE(batch.read(0, 3, reals.data()) == 3);
        for (std::size_t i = 0; i < 3; ++i) {
            float general = 0;
            scan_any_real(batch.start_of(i), end, general);
            if (reals[i] != general) ++disagreements;
        }
    }
    CHECK(disagreements == 0);
}

TEST_CASE("keys are taken whole or not at all" * doctest::skip(!has_avx2())) {
    const std::string last = "320;3;7.5,8e0,9;;;}" + std::string(80, ' ');
    const std::string text = "0;3;1.0,-2.25,3;;,\r\n  160;0;;, 200;1;-0.5;;," + last;
    const char* at = text.data();
    std::vector<std::uint32_t> integers;
    std::vector<float> reals;
    CHECK(x::take_usual_keys(at, at + text.size(), 4, integers, reals) == 3);
    CHECK(integers == std::vector<std::uint32_t>{0, 3, 160, 0, 200, 1});
    CHECK(reals == std::vector<float>{1, -2.25f, 3, -0.5f});
    CHECK(std::string(at) == last);
}

TEST_CASE("reals that are read four at a time have the bits of the general way") {
    Random random(1);
    const NumberList list = random_reals(20'000, random);
    const char* at = list.text.data();
    const char* const end = at + list.text.size();
    std::vector<float> reals;
    while (reals.size() < list.starts.size()) {
        const std::size_t wanted =
            std::min<std::size_t>(1 + random.below(600), 20'000 - reals.size());
        REQUIRE(x::take_usual_numbers(at, end, wanted, reals) == wanted);
    }
    CHECK(*at == '}');

    int disagreements = 0;
    for (std::size_t i = 0; i < reals.size(); ++i) {
        float general = 0;
        scan_any_real(&list.text[list.starts[i]], end, general);
        if (std::bit_cast<std::uint32_t>(reals[i]) != std::bit_cast<std::uint32_t>(general))
            ++disagreements;
    }
    CHECK(disagreements == 0);
}

TEST_CASE("quick reading stops before a real with a stray character in it") {
    Random random(2);
    for (int round = 0; round < 300; ++round) {
        NumberList list = random_reals(12, random);
        const std::size_t spoilt = random.below(12);
        constexpr std::string_view strays = "/:x#\xB0";
        list.text[list.starts[spoilt] + 1] = strays[random.below(strays.size())];
        const char* at = list.text.data();
        std::vector<float> reals;
        CHECK(x::take_usual_numbers(at, at + list.text.size(), 12, reals) == spoilt);
        CHECK(reals.size() == spoilt);
        CHECK(static_cast<std::size_t>(at - list.text.data()) == list.starts[spoilt]);
    }
}

TEST_CASE("triangles of any digits are read exactly, up to one with a stray character") {
    Random random(4);
    for (int round = 0; round < 200; ++round) {
        NumberList list;
        std::vector<std::uint32_t> expected;
        const std::size_t spoilt = random.below(150);
        for (std::size_t face = 0; face < 150; ++face) {
            std::string text = "3;";
            if (face < spoilt) expected.push_back(3);
            for (const char* gap : {",", ",", ""}) {
                const std::string digits = random_digits(1 + random.below(8), random);
                if (face < spoilt) expected.push_back(std::stoi(digits));
                text += digits + gap;
            }
            constexpr std::string_view strays = "/:.x\xB5";
            if (face == spoilt)
                text[random.below(count_of(text))] = strays[random.below(strays.size())];
            list.add(text, random);
        }
        list.text += std::string(40, '0');

        const char* at = list.text.data();
        std::vector<std::uint32_t> integers;
        const std::size_t taken =
            x::take_usual_lists(at, at + list.text.size(), round % 2 == 0 ? 150 : spoilt, integers);
        // A stray at a face's start already makes the gap before it unusual.
        if (spoilt > 0 && list.text[list.starts[spoilt]] != '3') expected.resize(4 * (spoilt - 1));
        CHECK(integers == expected);
        CHECK(static_cast<std::size_t>(at - list.text.data()) == list.starts.at(taken));
    }
}

TEST_CASE("faces are taken whole or not at all") {
    Random random(3);
    NumberList list;
    std::vector<std::uint32_t> expected;
    for (int face = 0; face < 500; ++face) {
        expected.push_back(random.below(6));
        for (std::uint32_t left = expected.back(); left > 0; --left)
            expected.push_back(random.below(100'000'000) >> random.below(27));
    }
    for (const std::uint32_t number : expected) list.add(std::to_string(number), random);
    const std::string last = "3;1,4000000000,2;;               }";
    list.text += last;

    const char* at = list.text.data();
    std::vector<std::uint32_t> integers;
    CHECK(x::take_usual_lists(at, at + list.text.size(), 501, integers) == 500);
    CHECK(integers == expected);
    CHECK(std::string(at) == last);
}

}  // namespace rigmill::test
