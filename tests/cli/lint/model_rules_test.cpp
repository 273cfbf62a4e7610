#include <set>

#include "cli/lint/lint.h"
#include "cli/lint/model_checks.h"
#include "lib/core/rules.h"
#include "lib/core/text.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

constexpr std::string_view clean_x = R"(xof 0303txt 0032
AnimTicksPerSecond { 30; }
Frame Hip { Frame Knee { } }
Frame Body {
  Mesh Skin {
    3; 0.0;0.0;0.0;, 1.0;0.0;0.0;, 0.0;1.0;0.0;;
    1; 3;0,1,2;;
    MeshMaterialList { 1; 1; 0; Material { 1.0;1.0;1.0;1.0;; 0.0; 0.0;0.0;0.0;; 0.0;0.0;0.0;;
      TextureFilename { "skin.bmp"; } } }
    SkinWeights { "Hip"; 3; 0,1,2; 1.0,1.0,0.75;
      1.0,0.0,0.0,0.0, 0.0,1.0,0.0,0.0, 0.0,0.0,1.0,0.0, 0.0,0.0,0.0,1.0;; }
    SkinWeights { "Knee"; 2; 2,0; 0.25,0.0;
      1.0,0.0,0.0,0.0, 0.0,1.0,0.0,0.0, 0.0,0.0,1.0,0.0, 0.0,0.0,0.0,1.0;; }
  }
}
AnimationSet Walk {
  Animation { { Hip } AnimationKey { 2; 3; 0;3;0.0,0.0,0.0;;, 1;3;0.0,0.0,7.0;;, 2;3;0.0,0.0,9.0;;; } }
  Animation { { Knee } AnimationKey { 4; 1;
    0;16;2.0,0.0,0.0,0.0, 0.0,3.0,0.0,0.0, 0.0,0.0,1.0,0.0, 0.0,0.0,0.0,1.0;;; } }
}
)";

struct ModelCase {
    const char* rule;
    std::string old;
    std::string failing;
    std::string near_miss;
};

std::vector<lint::Finding> model_findings(std::string_view old, std::string_view replacement,
                                          std::size_t max_influences = 4) {
    const TempFolder folder;
    folder.write("Skin.BMP", "BM");
    std::string text(clean_x);
    text.replace(text.find(old), old.size(), replacement);
    return lint::check_model(text, folder.path() / "hero.x", {.max_influences = max_influences},
                             true)
        .findings;
}

std::string rules_of(const std::vector<lint::Finding>& findings) {
    std::vector<std::string> rules;
    rules.reserve(findings.size());
    for (const lint::Finding& finding : findings) rules.push_back(finding.diagnostic.rule);
    return join(rules, " ");
}

}  // namespace

TEST_CASE("each fault of a model gives one finding, and its near miss gives none") {
    const std::vector<ModelCase> cases{
        {"weight-sum", "0.75", "0.7", "0.745"},
        {"missing-node", "\"Knee\"", "\"Kene\"", "\"Body\""},
        {"missing-node", "{ Hip }", "{ Hips }", "{ Body }"},
        {"duplicate-name", "Frame Body", "Frame Hip", "Frame hip"},
        {"duplicate-name", "AnimationSet Walk", "AnimationSet Walk { } AnimationSet Walk",
         "AnimationSet Run { } AnimationSet Walk"},
        {"unsorted-keys", "1;3;0.0,0.0,7.0", "5;3;0.0,0.0,7.0", "1;3;0.0,0.0,70.0"},
        {"not-finite", "7.0", "1.#QNAN0", "1000000.0"},
        {"shear", "0.0,3.0,0.0", "1.0,3.0,0.0", "0.0,-3.0,0.0"},
        {"bad-index", "2; 2,0;", "2; 2,3;", "2; 2,1;"},
        {"missing-texture", "skin.bmp", "hair.bmp", "SKIN.bmp"},
        {"frame-number-ticks", "AnimTicksPerSecond { 30; }", "", "AnimTicksPerSecond { 24; }"},
        {"x-header", "xof", "\xEF\xBB\xBFxof", "xof"},
        {"x-separator", "1.0,1.0,0.75;", "1.0 1.0,0.75;", "1.0, 1.0,0.75;"},
        {"x-number", "0.0;1.0;0.0;;\n", "0.0;1,5;0.0;;\n", "0.0;1.5;0.0;;\n"},
        {"x-comment", "Frame Body", "/* a */ Frame Body", "// a\nFrame Body"},
        {"x-name", "Frame Body", "Frame A B {} Frame Body", "Frame A-B {} Frame Body"},
        {"x-undeclared-type", "Frame Body", "Mood { 1; } Frame Body",
         "template Mood { <11111111-2222-3333-4444-555555555555> DWORD n; } Mood { 1; } Frame "
         "Body"},
    };
    std::set<std::string_view> covered{"too-many-influences"};
    CHECK(rules_of(model_findings("", "", 1)) == "too-many-influences");
    CHECK(rules_of(model_findings("", "", 2)) == "");
    for (const ModelCase& c : cases) {
        CHECK_MESSAGE(rules_of(model_findings(c.old, c.failing)) == c.rule, c.failing);
        CHECK_MESSAGE(rules_of(model_findings(c.old, c.near_miss)) == "", c.near_miss);
        covered.insert(c.rule);
    }
    for (const Rule& rule : all_rules())
        if (rule.subject == Rule::Subject::models)
            CHECK_MESSAGE(covered.contains(rule.name), std::string(rule.name));
}

TEST_CASE("a model's findings have their line, and a comment can ignore them") {
    const std::vector<lint::Finding> findings = model_findings("0.75", "0.5");
    REQUIRE(findings.size() == 1);
    CHECK(findings[0].diagnostic.where.line == 5);
    CHECK(findings[0].excerpt.marked == "Mesh");
    CHECK(contains(findings[0].diagnostic.message, "vertex 2 has 0.75"));
    CHECK(model_findings("0.75;", "0.5; // rigmill: ignore-file weight-sum").empty());

    const std::vector<lint::Finding> refused = model_findings("3;0,1,2;;", "3;0,1,9;;");
    REQUIRE(refused.size() == 1);
    CHECK(refused[0].diagnostic.level == Level::error);
}

TEST_CASE("real models lint without errors" * needs_corpus()) {
    const std::vector<Path> folders{corpus_path("")};
    const lint::Result result = lint::lint_paths(folders, {});
    CHECK(result.files_checked > 80);
    for (const lint::Finding& finding : result.findings)
        CHECK_MESSAGE(finding.diagnostic.level != Level::error,
                      (to_string(finding.diagnostic.where) + ": " + finding.diagnostic.message));
}

}  // namespace rigmill::test
