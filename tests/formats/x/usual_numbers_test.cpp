#include "formats/x/syntax/usual_numbers.h"

#include <bit>

#include "lib/core/number_text.h"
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

}  // namespace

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
