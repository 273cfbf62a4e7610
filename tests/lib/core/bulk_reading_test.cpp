#include <bit>

#include "lib/core/files.h"
#include "lib/core/number_text.h"
#include "lib/core/random.h"
#include "tests/support/test.h"

namespace rigmill::test {

TEST_CASE("the short cuts for reading reals agree with the general way") {
    constexpr std::string_view endings[] = {";", ",", " ", "e2;", "E-3;", ":", "/", "\xFF", "\xBA"};
    Random random(1);
    int disagreements = 0;
    for (int i = 0; i < 50'000; ++i) {
        std::string text = random.chance(0.5f) ? "-" : "";
        const auto add_digits = [&](std::uint32_t count) {
            for (; count > 0; --count) text += static_cast<char>('0' + random.below(10));
        };
        add_digits(1 + random.below(7));
        text += '.';
        add_digits(random.chance(0.5f) ? 6 : random.below(10));
        text += endings[random.below(std::size(endings))];
        add_digits(20);

        float quick = 0;
        float general = 0;
        const char* end = text.data() + text.size();
        if (scan_real(text.data(), end, quick) != scan_any_real(text.data(), end, general) ||
            std::bit_cast<std::uint32_t>(quick) != std::bit_cast<std::uint32_t>(general))
            ++disagreements;
    }
    CHECK(disagreements == 0);
}

TEST_CASE("a file that is read in pieces comes out whole") {
    std::string bytes;
    for (int i = 0; bytes.size() < 9'000'000; ++i) bytes += std::to_string(i);
    const TempFolder folder;
    const bool is_whole = read_bytes(path_from_utf8(folder.write("large", bytes))) == bytes;
    CHECK(is_whole);
}

}  // namespace rigmill::test
