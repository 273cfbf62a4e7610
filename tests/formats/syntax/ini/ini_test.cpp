#include <array>
#include <cstdlib>

#include <fmt/core.h>

#include "formats/syntax/ini/profile.h"
#include "lib/core/random.h"
#include "lib/core/text.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

using namespace std::string_literals;

std::string string_in(std::string_view file, std::string_view key = "k") {
    const ini::Document document(file);
    return ini::Profile(document).section("s").get_string(key, "absent", 126);
}

int integer_in(const std::string& value) {
    const ini::Document document("[s]\nk=" + value);
    return ini::Profile(document).section("s").get_int("k", 77);
}

std::string stored_as(std::string_view utf8, TextEncoding encoding, bool has_mark) {
    return ini::Document(utf8).write({}, {encoding, has_mark});
}

constexpr std::array section_names{"General", "Action1", "Walk cycle"};
constexpr std::array key_names{"Name", "Count", "Definition[0].Weight", "#Name", "[Count"};

class RandomIni {
public:
    explicit RandomIni(std::uint64_t seed) : random_(seed) {}

    std::string file() {
        std::string text = "\n";
        for (std::uint32_t lines = random_.below(30); lines > 0; --lines)
            text += blanks() + line() + blanks() + one_of({"\r\n", "\r\n", "\n", "\r"});
        text += one_of({"", "", "\x1A", "Count=5", "\0\0"s});

        // Wine reads UTF-16BE and a mark before '[', which Windows does not; lint reports those.
        switch (random_.below(4)) {
            case 0: return stored_as(text, TextEncoding::utf16_little, true);
            case 1: return stored_as(text, TextEncoding::utf8_with_mark, true);
            default: return from_utf8(text);
        }
    }

private:
    std::string one_of(const std::vector<std::string>& choices) {
        return choices[random_.below(choices.size())];
    }

    std::string blanks() { return one_of({"", "", "", " ", "\t", "  ", "\x1A"}); }

    std::string recased(std::string name) {
        return random_.chance(0.3f) ? to_lower(name) : std::move(name);
    }

    std::string value() {
        std::string text;
        for (std::uint32_t parts = random_.below(4); parts > 0; --parts)
            text += one_of({"Walk", "3",  "12", ".7", "0x",         "1F",     "0b1",
                            "0o7",  "0X", "-",  "+",  " ",          "; note", "\"",
                            "'",    "=",  "]",  "é",  "4294967298", "007",    "\t"});
        if (random_.chance(0.05f)) text = std::string(120 + random_.below(12), 'n');
        if (random_.chance(0.05f)) text = std::string(25 + random_.below(8), '0') + "12";
        const std::string quote = one_of({"", "", "", "\"", "'"});
        return quote + text + quote;
    }

    std::string line() {
        if (random_.chance(0.2f))
            return '[' + blanks() + recased(section_names[random_.below(section_names.size())]) +
                   blanks() + one_of({"]", "]", "]", "] ; note", "]x=1", "] [0]", ""});
        std::string key = recased(key_names[random_.below(key_names.size())]);
        if (random_.chance(0.05f)) return key;
        return one_of({"", "", "", "", "", ";", "//"}) + key + blanks() + '=' + blanks() + value();
    }

    Random random_;
};

bool has_wine_and_mingw() {
    return has_shell() &&
           std::system("(command -v wine && command -v x86_64-w64-mingw32-g++) >/dev/null") == 0;
}

std::string our_answer(const ini::Section& section, std::string_view key) {
    std::string answer = fmt::format("= {}", section.get_int(key, 77));
    for (const char16_t unit : utf8_to_utf16(section.get_string(key, "absent", 126)))
        answer += fmt::format(" {:x}", static_cast<unsigned>(unit));
    return answer;
}

std::vector<std::string> wine_answers(const TempFolder& folder, const std::string& queries) {
    const std::string program = folder / "profile_calls.exe";
    const RunResult built =
        run_program({"x86_64-w64-mingw32-g++", "-static", "-o", program,
                     path_to_utf8(project_path("tests/programs/profile_calls.cpp"))});
    REQUIRE_MESSAGE(built.code == 0, built.out);

    // Making a prefix takes longer than all the rest, so it is kept between runs.
    const char* script =
        "export WINEPREFIX=${WINEPREFIX:-${TMPDIR:-/tmp}/rigmill-wine-$(id -u)} WINEDEBUG=-all "
        "WINEDLLOVERRIDES=mscoree,mshtml= LC_ALL=C.UTF-8; wine \"$0\" \"Z:$1\" >\"$1.out\" 2>&1";
    const RunResult ran =
        run_program({"sh", "-c", script, program, folder.write("queries", queries)});
    const std::string output = read_bytes(path_from_utf8(folder / "queries.out"));
    REQUIRE_MESSAGE(ran.code == 0, output);
    std::vector<std::string> answers;
    for (const std::string_view line : split_lines(output))
        if (line.starts_with("= ")) answers.emplace_back(line);
    return answers;
}

}  // namespace

TEST_CASE("INI strings are read as the Windows call reads them") {
    CHECK(string_in(" [ S ] trailing\n  K\t=  a b  ") == "a b");
    CHECK(string_in("[s]\rk=Walk ; note\r") == "Walk ; note");
    CHECK(string_in("[s]\nk=' a '") == " a ");
    CHECK(string_in("[s]\nk=\"a'") == "\"a'");
    CHECK(string_in("[s]\nk=") == "");
    CHECK(string_in("[s]\nk=1\nk=2") == "1");
    CHECK(string_in("[s]\n[s]\nk=2") == "absent");
    CHECK(string_in("k=1\n[s]\n;k=2\n#k=3\nk k=4") == "absent");
    CHECK(string_in("[s]\n#k=3", "#k") == "3");
    CHECK(string_in("[s]\nk=" + std::string(200, 'x')) == std::string(126, 'x'));
    CHECK(string_in("[s]\nk=caf\xE9\x1A\0"s) == "café");
}

TEST_CASE("INI integers are their leading digits") {
    CHECK(integer_in("3.7") == 3);
    CHECK(integer_in("12abc") == 12);
    CHECK(integer_in("0x10") == 16);
    CHECK(integer_in("010") == 10);
    CHECK(integer_in("'-4'") == -4);
    CHECK(integer_in("many") == 0);
    CHECK(integer_in("") == 77);
}

TEST_CASE("INI real numbers are read as %g reads them") {
    CHECK(ini::scan_number("0,3")->value == 0);
    CHECK(ini::scan_number("1.5f")->rest == "f");
    CHECK(ini::scan_number("+.5e1")->value == 5);
    for (const char* text : {"fast", "", "nan", "inf", "1e99"}) CHECK(!ini::scan_number(text));
}

TEST_CASE("an edited INI file keeps its encoding, comments and line ends") {
    for (const auto encoding : {TextEncoding::bytes, TextEncoding::utf8_with_mark,
                                TextEncoding::utf16_little, TextEncoding::utf16_big}) {
        const bool mark = encoding != TextEncoding::bytes;
        const std::string file = stored_as("; é\r\n[s]\n k = 1 \rz\x1A", encoding, mark);
        CHECK(string_in(file) == "1");
        const ini::Document document(file);
        CHECK(document.write() == file);
        CHECK(document.write({{document.lines()[2].value, "25"}}) ==
              stored_as("; é\r\n[s]\n k = 25 \rz\x1A", encoding, mark));
    }
    CHECK(stored_as("[é", TextEncoding::utf16_big, true) == "\xFE\xFF\0[\0\xE9"s);
}

TEST_CASE("a spelt INI value reads back as itself") {
    for (const char* value : {"a", " a", "'a'", "\"a\"", "a ; b", "", "[a]=b"})
        CHECK(string_in("[s]\nk=" + ini::spelt_value(value)) == value);
    CHECK(error_of([] { ini::spelt_value("a\n[b]"); }).rule == "bad-name");
}

TEST_CASE("the INI reader agrees with Wine on random files" *
          doctest::skip(!has_wine_and_mingw())) {
    const TempFolder folder;
    std::string queries;
    std::vector<std::pair<std::string, std::string>> ours;
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
        const std::string file = RandomIni(seed).file();
        const std::string path = folder.write(fmt::format("{}.ini", seed), file);
        const ini::Document document(file);
        CHECK(document.write() == file);
        const ini::Profile profile(document);
        for (const char* section : section_names) {
            for (const char* key : key_names) {
                queries += fmt::format("Z:{}\t{}\t{}\n", path, section, key);
                const ini::Line* line = profile.section(section).find(key);
                ours.emplace_back(our_answer(profile.section(section), key),
                                  fmt::format("seed {}, [{}] {}: {}", seed, section, key,
                                              line ? printable(line->text) : "absent"));
            }
        }
    }
    const std::vector<std::string> theirs = wine_answers(folder, queries);
    REQUIRE(theirs.size() == ours.size());
    for (std::size_t i = 0; i < ours.size(); ++i)
        CHECK_MESSAGE(ours[i].first == theirs[i], ours[i].second);
}

}  // namespace rigmill::test
