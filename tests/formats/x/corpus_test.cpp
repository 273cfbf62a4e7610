#include <algorithm>
#include <cstdlib>

#include "lib/anim/deform.h"
#include "lib/anim/sample.h"
#include "lib/core/text.h"
#include "lib/mesh/nearest.h"
#include "tests/formats/x/texts.h"
#include "tests/support/assimp_oracle.h"
#include "tests/support/rigs.h"

namespace rigmill::test::x_texts {
namespace {

doctest::skip needs_xwalk() {
#ifdef _WIN32
    return doctest::skip(true);
#else
    return doctest::skip(!has_corpus() || std::system("command -v wine >/dev/null") != 0);
#endif
}

/// What the DirectX file API reads in a file, one object a line; empty if it refuses the file.
std::string listing_of(const std::string& file) {
    // Starting Wine takes seconds, so its server is told to outlast the pauses between files. What
    // it starts must not hold our pipe open, hence the detour through a file.
    constexpr const char* script = R"(export WINEPREFIX=${TMPDIR:-/tmp}/xwalk-cache/prefix
        mkdir -p "$WINEPREFIX" && wineserver -p20 >/dev/null 2>&1
        listing=$(mktemp) && "$0" "$1" >"$listing" 2>/dev/null
        code=$? && cat "$listing" && rm "$listing" && exit $code)";
    const auto walk = [&] {
        return run_program({"sh", "-c", script, path_to_utf8(shared_path("tools/xwalk")), file});
    };
    // Debian's Wine fails to start about once in ten thousand times, when its heap happens to lie
    // at an address that Windows fixes. A refusal of the file comes again.
    RunResult result = walk();
    if (result.code != 0) result = walk();
    std::string listing;
    for (const std::string_view line : split_lines(result.out))
        if (!line.empty() && is_digit(line[0])) listing.append(line) += '\n';
    return result.code == 0 ? listing : "";
}

/// The first pair of lines that differ; empty if none do.
std::string first_difference(const std::string& listing, const std::string& expected) {
    const std::vector<std::string_view> lines = split_lines(listing);
    const std::vector<std::string_view> wanted = split_lines(expected);
    const auto [a, b] = std::ranges::mismatch(lines, wanted);
    if (a == lines.end() && b == wanted.end()) return "";
    return std::string(a == lines.end() ? "the end" : *a) + " in place of " +
           std::string(b == wanted.end() ? "the end" : *b);
}

std::string outside_animation(const std::string& listing) {
    std::string kept;
    bool is_animation = false;
    for (const std::string_view line : split_lines(listing)) {
        if (line.starts_with("0 "))
            is_animation = line.starts_with("0 3d82ab50") || line.starts_with("0 9e415a43");
        if (!is_animation) kept.append(line) += '\n';
    }
    return kept;
}

const std::vector<std::vector<std::string>> operations = {
    {"split", "--clip", "#0", "--unit", "seconds", "--range", "part=0.1-0.5", "--keep-source"},
    {"retime", "--tps", "9600"},
    {"keys", "--to", "srt"},
    {"keys", "--to", "matrix"}};

std::string apply(std::vector<std::string> operation, const Path& input, const TempFolder& folder) {
    operation.insert(operation.end(), {path_to_utf8(input), "-o", folder / "changed.x"});
    const RunResult result = run(operation);
    CHECK_MESSAGE(result.code == 0, result.err);
    return folder / "changed.x";
}

/// How far a vertex of our skinned faces is from the nearest of Assimp's. Rigid meshes are left
/// out: Assimp merges an unnamed frame into its parent, and loses its matrix if the parent moves.
float skin_gap(const Scene& scene, Index clip, double seconds, const std::vector<Vec3>& expected) {
    const Pose pose =
        pose_at(scene, scene.clips.at(clip), seconds * scene.clips[clip].ticks_per_second);
    std::vector<Vec3> corners;
    for (const MeshInstance instance : mesh_instances(scene)) {
        const Mesh& mesh = scene.meshes[instance.mesh];
        if (mesh.bones.empty()) continue;
        const std::vector<Vec3> positions = posed_positions(scene, instance, pose);
        for (const Index corner : mesh.corners) corners.push_back(positions[corner]);
    }
    REQUIRE(corners.size() > expected.size() / 2);
    return NearestPoints(expected).furthest_of(corners).distance;
}

const char* const characters[] = {"x/tiny/tiny.x", "x/tiny_4anim/tiny_4anim.x", "x/Testwuson.X",
                                  "x/trinity/trinity.x", "x/bat.x"};

}  // namespace

TEST_CASE("every .X file reads, and is the same scene in each encoding" * needs_corpus()) {
    for (const Path& path : corpus_files({"x"})) {
        CAPTURE(path_to_utf8(path));
        const Scene scene = decode(read_bytes(path));
        for (const XEncoding encoding : {XEncoding::txt, XEncoding::bzip}) {
            const Scene back = decode(encode(scene, {encoding}));
            REQUIRE(back.meshes.size() == scene.meshes.size());
            CHECK(positions_at_rest(back) == positions_at_rest(scene));
            for (Index clip = 0; clip < count_of(scene.clips); ++clip)
                CHECK(key_count(back.clips.at(clip)) == key_count(scene.clips[clip]));
        }
    }
}

TEST_CASE("the DirectX file API lists the same objects in each rewrite" * needs_xwalk()) {
    const TempFolder folder;
    std::size_t refused = 0;
    for (const Path& path : corpus_files({"x"})) {
        CAPTURE(path_to_utf8(path));
        const std::string original = listing_of(path_to_utf8(path));
        refused += original.empty() ? 1 : 0;
        if (original.empty()) continue;
        const Scene scene = load(path);
        for (const XEncoding encoding : encodings) {
            CAPTURE(static_cast<int>(encoding));
            const std::string rewritten =
                listing_of(folder.write("rewritten.x", encode(scene, {encoding})));
            const std::string difference = first_difference(rewritten, original);
            CHECK_MESSAGE(difference.empty(), difference);
        }
    }
    CHECK(refused == 4);
}

TEST_CASE("operations leave everything outside the animation as it was" * needs_xwalk() *
          takes_long()) {
    const TempFolder folder;
    for (const char* name : characters) {
        CAPTURE(name);
        const std::string original = outside_animation(listing_of(path_to_utf8(corpus_path(name))));
        REQUIRE(!original.empty());
        for (const auto& operation : operations)
            CHECK((outside_animation(listing_of(apply(operation, corpus_path(name), folder))) ==
                   original));
    }
}

TEST_CASE("the DirectX file API reads what we build from a bare scene" * needs_xwalk()) {
    const TempFolder folder;
    for (const Scene& scene : {random_rig(1), load(corpus_path("md2/dolphin/dolphin.md2"))}) {
        const std::string text = listing_of(folder.write("text.x", encode(scene)));
        CHECK(contains(text, "3d82ab44"));
        CHECK((listing_of(folder.write("packed.x", encode(scene, {XEncoding::bzip}))) == text));
    }
}

TEST_CASE("skinned characters move as in Assimp, before and after each operation" *
          needs_assimp_and_corpus()) {
    const TempFolder folder;
    for (const char* name : characters) {
        CAPTURE(name);
        const Scene scene = load(corpus_path(name));
        const float tolerance = 1e-4f * model_size(scene);
        const AssimpModel original(corpus_path(name));
        for (Index clip = 0; clip < count_of(scene.clips); ++clip) {
            const double seconds = 0.377 * seconds_of(scene.clips[clip]);
            CHECK(skin_gap(scene, clip, seconds, corners_of(original.triangles_at(clip, seconds))) <
                  tolerance);
        }
        const std::vector<Vec3> expected = corners_of(original.triangles_at(0, 0.31));
        for (const auto& operation : operations) {
            CAPTURE(operation.back());
            const std::string output = apply(operation, corpus_path(name), folder);
            const Index clip = operation[0] == "split" ? 1 : 0;
            const double seconds = operation[0] == "split" ? 0.21 : 0.31;
            CHECK(skin_gap(load(output), clip, seconds, expected) < tolerance);
            CHECK(set_gap(corners_of(AssimpModel(output).triangles_at(clip, seconds)), expected) <
                  tolerance);
        }
    }
}

TEST_CASE("mirrored matrix keys become components that give the file's own matrices" *
          needs_corpus()) {
    const TempFolder folder;
    std::size_t mirrored = 0;
    for (const char* name : characters) {
        const Scene before = load(corpus_path(name));
        const Scene after = load(apply({"keys", "--to", "srt"}, corpus_path(name), folder));
        for (std::size_t clip = 0; clip < before.clips.size(); ++clip) {
            for (std::size_t i = 0; i < before.clips[clip].tracks.size(); ++i) {
                float worst = 0;
                for (const Key<Mat4>& key : before.clips[clip].tracks[i].matrix) {
                    mirrored += mirrors(key.value) ? 1 : 0;
                    worst = std::max(
                        worst, gap(sample_matrix(after.clips[clip].tracks[i], Mat4(1), key.tick),
                                   key.value));
                }
                CHECK(worst < 2e-4);
            }
        }
    }
    CHECK(mirrored > 0);
}

TEST_CASE("the sand monster splits by its own list" * needs_assimp_and_corpus()) {
    const TempFolder folder;
    const Path model = corpus_path("x/mobs_sand_monster/mobs_sand_monster.x");
    const std::string list = path_to_utf8(model.parent_path() / "ranges.txt");
    const AssimpModel split(
        apply({"split", "--source-tps", "15", "--ranges", list}, model, folder));
    const Scene source = load(model, {.ticks_per_second = 15});
    CHECK(split.clip_name(0) == "stand");
    CHECK(split.clip_seconds(0) == doctest::Approx(39 / 15.0));
    CHECK(set_gap(corners_of(split.triangles_at(1, 0.5)),
                  positions_at(source, 0, 41 / 15.0 + 0.5)) < 1e-4f * model_size(source));
}

}  // namespace rigmill::test::x_texts
