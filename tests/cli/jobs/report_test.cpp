#include "formats/syntax/json/reader.h"
#include "tests/support/test.h"
#include "tests/support/textured_model.h"

namespace rigmill::test::reporting {
namespace {

const std::string markup = "</script><img src=x onerror=document.title=1><!--";

struct ReportedGame {
    TempFolder folder;

    ReportedGame() {
        folder.write("in/a.x", triangle_with_texture("red.png"));
        folder.write("in/red.png", encode_png(Image(2, 2, {255, 0, 0, 255})));
        folder.write("in/b&amp;.x", triangle_with_texture(markup));
        folder.write("in/z.x", "xof 0303txt 0032\nMesh {");
        folder.write(
            "rigmill.json",
            R"({"version": 1, "jobs": [{"inputs": "in/*.x", "outputs": "out/{name}.glb"}]})");
    }

    RunResult convert(const char* report) const {
        return run({"convert", folder / "in", "--out-dir", folder / "out", "--to", "glb",
                    "--report", folder / report});
    }
    RunResult build(const char* report) const {
        return run({"build", folder / "rigmill.json", "--report", folder / report});
    }
    json::Value data() const { return json::parse(read_bytes(folder / "r.json")); }
};

doctest::skip needs_chromium() {
    return doctest::skip(!has_shell() || !std::filesystem::exists(project_path("build/node")));
}

TEST_CASE_FIXTURE(ReportedGame, "a report's JSON has each model, with failures first") {
    CHECK(convert("r.json").code == 1);
    const json::Value report = data();
    CHECK(report.at("version").number() == 1);
    const auto& models = report.at("models").elements();
    REQUIRE(models.size() == 3);
    CHECK(models[0].at("status").string() == "failed");
    CHECK(models[0].at("findings").elements().at(0).at("line").number() == 2);
    CHECK(models[1].at("model").at("triangles").number() == 1);
    CHECK(models[1].at("bytes_read").integer(0, 9999) ==
          read_bytes(folder / "in/a.x").size() + read_bytes(folder / "in/red.png").size());
    CHECK(models[1].at("outputs").elements().at(0).at("bytes").integer(0, 9999) ==
          read_bytes(folder / "out/a.glb").size());
    CHECK(contains(models[2].at("findings").elements().at(0).at("message").string(), markup));
    CHECK(report.at("rules").elements().at(0).at("level").string() == "error");
    CHECK(report.at("passed_over").elements().at(0).at("file").string().ends_with("red.png"));

    CHECK(run({"convert", folder / "in/z.x", "-o", folder / "z.glb", "--report", folder / "r.json"})
              .code == 1);
    CHECK(data().at("models").elements().size() == 1);
}

TEST_CASE_FIXTURE(ReportedGame, "a job that is up to date is reported as it was when it ran") {
    build("r.html");
    const std::string as_built = read_bytes(folder / "r.html");
    const auto check_page = [&] {
        CHECK(build("r.html").out.ends_with("0 built, 2 up to date, 1 failed\n"));
        CHECK((read_bytes(folder / "r.html") ==
               replaced_all(as_built, R"("status": "done")", R"("status": "up_to_date")")));
    };
    CHECK(contains(as_built, "data:image/jpeg;base64,/9j/"));
    check_page();
    run({"build", folder / "rigmill.json", "--force"});  // This records no pictures.
    check_page();
}

TEST_CASE_FIXTURE(ReportedGame, "a report replaces no input and no output") {
    const std::string manifest = read_bytes(folder / "rigmill.json");
    CHECK(contains(build("rigmill.json").err, "[output-clash]"));
    CHECK(read_bytes(folder / "rigmill.json") == manifest);
    CHECK(convert("in/a.x").code == 2);
    CHECK(!exists(folder.path() / "out"));

    // That a texture has this name turns out only once the model is read.
    folder.write("in/c.x", triangle_with_texture("skin.html"));
    folder.write("in/skin.html", png_of_size(1));
    CHECK(convert("in/skin.html").code == 2);
    CHECK(read_bytes(folder / "in/skin.html") == png_of_size(1));
    CHECK(contains(run({"convert", path_to_utf8(project_path("samples/robot/limbs.act")), "-o",
                        folder / "r.json", "--report", folder / "r.json"})
                       .err,
                   "[output-clash]"));
}

TEST_CASE_FIXTURE(ReportedGame, "the page searches, filters and keeps names as text in Chromium" *
                                    needs_chromium() * takes_long()) {
    for (int i = 100; i < 200; ++i) folder.write("in/zz" + std::to_string(i) + ".x", "");
    convert("r.html");
    const std::string helpers = R"js(
        var $ = (selector) => document.querySelector(selector);
        var names = () => [...document.querySelectorAll('.card h3')].map((h) => h.textContent);
        var choose = (value) => ($(`button[value='${value}']`).click(), names());
        var search = (text) => (
            $('#search').value = text, $('#search').dispatchEvent(new Event('input')), names());
        var shade = () => getComputedStyle(document.body).backgroundColor.match(/\d+/)[0];
        var hue = async (image) => {
            await image.decode();
            const canvas = new OffscreenCanvas(240, 180).getContext('2d');
            canvas.drawImage(image, 0, 0);
            const pixels = canvas.getImageData(0, 0, 240, 180).data;
            return pixels.filter((red, i) => i % 4 === 0 && red > pixels[i + 1] + 80).length;
        };)js";
    const std::vector<std::pair<std::string, std::string>> steps{
        {helpers + "[names().length, names()[0]]", R"([96,"z.x"])"},
        {"$('#more').click(), names().slice(100)", R"(["zz199.x","a.x","b&amp;.x"])"},
        {"search('RED.png a.x')", R"(["a.x"])"},
        {"hue($('.card img')).then((reds) => reds > 1000)", "true"},
        {"[search('no such'), $('#empty').hidden]", "[[],false]"},
        {"search(''), choose('missing-texture')", R"(["b&amp;.x"])"},
        {"$('.card').click(), $('dialog[open]').textContent.includes('" + markup + "')", "true"},
        {"[document.images.length, document.title.endsWith('report')]", "[2,true]"},
        {"$('dialog button').click(), choose('missing-texture'), choose('Clean')", R"(["a.x"])"},
        {"light", ""},
        {"shade() > 200", "true"},
        {"dark", ""},
        {"shade() < 50", "true"}};
    std::vector<std::string> command{
        "node", path_to_utf8(project_path("tests/programs/run_in_page.js")), folder / "r.html"};
    std::string expected;
    for (const auto& [step, value] : steps) {
        command.push_back(step);
        if (!value.empty()) expected += value + '\n';
    }
    const RunResult result = run_program(command);
    CHECK(result.code == 0);
    CHECK(result.out == expected);
}

}  // namespace
}  // namespace rigmill::test::reporting
