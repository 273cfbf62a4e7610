// Each text input, in each form that an editor or a disk may have left it in.
#include <locale>

#include "lib/core/text.h"
#include "tests/formats/x/texts.h"
#include "tests/support/rigs.h"

namespace rigmill::test::saved_text {
namespace {

std::string as_utf16(std::string_view text, bool big_endian) {
    std::string bytes;
    for (const char16_t unit : utf8_to_utf16(text))
        for (const int shift : {big_endian ? 8 : 0, big_endian ? 0 : 8})
            bytes += static_cast<char>(unit >> shift);
    return bytes;
}

std::vector<std::pair<const char*, std::string>> forms_of(const std::string& text) {
    const std::string mark = "\xEF\xBB\xBF";
    return {{"a byte-order mark", mark + text},
            {"UTF-16", as_utf16(mark + text, false)},
            {"big-endian UTF-16", as_utf16(mark + text, true)},
            {"UTF-16 without a mark", as_utf16(text, false)},
            {"Windows-1252", from_utf8(text)},
            {"CRLF", replaced_all(text, "\n", "\r\n")},
            {"CR", replaced_all(text, "\n", "\r")},
            {"tabs", replaced_all(text, " ", "\t")},
            {"lower case", to_lower(text)},
            {"blank lines", "\n\n" + replaced_all(text, "\n", "\n \n")},
            {"a title", "Saved by hand\n" + text},
            {"Ctrl-Z", text + "\x1A"},
            {"Ctrl-Z and a line end", text + "\x1A\r\n"},
            {"NULs", text + std::string(40, '\0')}};
}

/// Each text has its names in lower case, so that only its keywords change with their case.
struct SavedInput {
    TempFolder folder;
    std::string output = folder / "out.glb";

    void check_forms(const char* name, const std::string& text,
                     const std::vector<std::string>& command) const {
        const auto result_with = [&](const std::string& bytes) {
            folder.write(name, bytes);
            std::filesystem::remove(output);
            const RunResult result = run(command);
            REQUIRE_MESSAGE(result.code == 0, result.err);
            return read_bytes(output);
        };
        const std::string expected = result_with(text);
        for (const auto& form : forms_of(text)) {
            INFO(name, " with ", form.first);
            CHECK((result_with(form.second) == expected));
        }
        // The file must matter, or the checks above could not fail.
        folder.write(name, "");
        CHECK((run(command).code != 0 || read_bytes(output) != expected));
        folder.write(name, text);
    }

    std::string rig(const char* name) const {
        Diagnostics ignored;
        write_scene(random_rig(1, {.bones = 2, .frames = 40}), path_from_utf8(folder / name),
                    ignored);
        return folder / name;
    }
};

TEST_CASE_FIXTURE(SavedInput, "OBJ and MTL read alike however they are saved") {
    const std::vector<std::string> command{"convert", folder / "m.obj", "-o", output};
    const std::string library = "newmtl grün\nKd 0 1 0\n";
    folder.write("m.mtl", library);
    check_forms("m.obj", "mtllib m.mtl\no tür\nV 0 0 0\nv 1.5 0 0\nv 0 1 0\nusemtl grün\nF 1 2 3\n",
                command);
    check_forms("m.mtl", library, command);
}

TEST_CASE_FIXTURE(SavedInput, "text .X reads alike however it is saved") {
    const std::string body = "Frame tür {\nMesh { 3; 0;0;1;, 0;1.5;1;, 1;0;1;; 1; 3;0,1,2;; }\n}\n";
    const std::vector<std::string> command{"convert", folder / "m.x", "-o", output};
    check_forms("m.x", "XOF 0303txt 0032\n" + body, command);

    folder.write("m.x", std::string("\xFF\xFE\0\0x\0\0\0", 8));
    CHECK(contains(run(command).err, "m.x:1: error: the text is saved as UTF-32"));
}

TEST_CASE_FIXTURE(SavedInput, "a range list reads alike however it is saved") {
    check_forms(
        "list.txt", "Name First Last\nidle 0 9\nlüften 10 20\n",
        {"split", rig("m.glb"), "--fps", "30", "--ranges", folder / "list.txt", "-o", output});
}

TEST_CASE_FIXTURE(SavedInput, "an MD3's side files read alike however they are saved") {
    const std::vector<std::string> command{"convert", rig("lower.md3"), "-o", output};
    std::filesystem::remove(folder / "lower.ranges.txt");
    check_forms("animation.cfg", "SEX f\n" + repeated("3 5 0 20 // ü\n", 25), command);
    check_forms("lower_default.skin", load(folder / "lower.md3").meshes.at(0).name + ", tür.tga\n",
                command);
}

TEST_CASE_FIXTURE(SavedInput, "action and callback files read alike however they are saved") {
    const std::vector<std::string> command{
        "act", "play", folder / "m.act", "--model", rig("m.x"), "--at", "0=lüften", "--until", "1",
        "-o",  output};
    check_forms("m.act",
                "[General]\nActionCount = 1\n[Action1]\nName = lüften\nDefinitionCount = 1\n"
                "Definition[0].SetName = clip0\nDefinition[0].Speed = 1.5\n",
                command);

    const auto callbacks_with = [&](const std::string& bytes) {
        folder.write("m.cbd", bytes);
        return run({command.begin(), command.end() - 2}).out;
    };
    const std::string callbacks =
        "[clip0]\nCallbackCount = 1\nCallback[0].Ticks = 480\nCallback[0].Action = tür\n";
    const std::string expected = callbacks_with(callbacks);
    CHECK(contains(expected, "tür"));
    for (const auto& [form, bytes] : forms_of(callbacks)) CHECK(callbacks_with(bytes) == expected);
}

TEST_CASE_FIXTURE(SavedInput, "JSON settings read alike however they are saved") {
    rig("tür.x");
    check_forms(
        "rigmill.json",
        "{\n\"Version\": 1,\n\"jobs\": [{\"inputs\": \"tür.x\", \"outputs\": [\"out.glb\"]}]\n}\n",
        {"build", folder / "rigmill.json"});
}

TEST_CASE_FIXTURE(SavedInput, "no output depends on the locale") {
    struct CommaDecimals : std::numpunct<char> {
        char do_decimal_point() const override { return ','; }
        char do_thousands_sep() const override { return '.'; }
        std::string do_grouping() const override { return "\1"; }
    };
    const std::string model = rig("m.x");
    const auto results = [&] {
        std::string all = run({"info", model, "--json"}).out;
        for (const char* name : {"out.x", "out.obj", "out.gltf"}) {
            all += run({"convert", model, "--scale", "1.5", "-o", folder / name}).out;
            all += read_bytes(folder / name) + run({"info", folder / name}).out;
        }
        return all;
    };
    const std::string expected = results();
    const std::locale usual = std::locale::global({std::locale(), new CommaDecimals});
    const std::string with_commas = results();
    std::locale::global(usual);
    CHECK((with_commas == expected));
}

}  // namespace
}  // namespace rigmill::test::saved_text
