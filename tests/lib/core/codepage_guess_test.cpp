#include "lib/core/codepage_guess.h"

#include "formats/io.h"
#include "lib/core/encoding.h"
#include "tests/support/test.h"

namespace rigmill::test {

TEST_CASE("the code page of names is told by their look") {
    const auto guess = [](const char* text, int codepage) {
        return guess_codepage(from_utf8(text, codepage)).value_or(0);
    };
    for (const char* name : {"表.png", "センター", "右腕1", "頭", "Bip01 髪_L", "ﾏﾝﾄ左"})
        CHECK(guess(name, 932) == 932);
    for (const char* name : {"头", "左手", "材质 #25", "贴图01.png", "Box身体"})
        CHECK(guess(name, 936) == 936);
    for (const char* name : {"café", "Größe", "AÇÃO", "Bob’s arm", "1–2 “run”", "Ärmel", "Šiška"})
        CHECK(guess(name, 1252) == 1252);
    for (const char* name : {"голова", "Рука", "Тело\nНога"}) CHECK(guess(name, 1251) == 0);
}

TEST_CASE("a model's names are read in the code page that they look like, unless one is named") {
    const auto read = [](const char* name, int codepage, const ReadOptions& options) {
        Diagnostics diagnostics;
        const Scene scene =
            decode_scene("xof 0303txt 0032\nFrame " + from_utf8(name, codepage) + " {}", "a.x",
                         diagnostics, options);
        const Diagnostic* note = finding(diagnostics, "codepage");
        return std::pair(scene.source.codepage, note && contains(note->hint, "--codepage"));
    };
    CHECK(read("マント", 932, {}) == std::pair(932, true));
    CHECK(read("左手", 936, {}) == std::pair(936, true));
    CHECK(read("голова", 1251, {}) == std::pair(1252, true));
    CHECK(read("café", 1252, {}) == std::pair(1252, false));
    CHECK(read("左手", 936, {.keeps_codepage = true}) == std::pair(1252, false));
    CHECK(read("左手", 936, {.codepage = 949}) == std::pair(949, false));
}

}  // namespace rigmill::test
