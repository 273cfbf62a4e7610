#include "lib/speech/perform.h"

#include <algorithm>

#include "formats/side/speech/read.h"
#include "lib/anim/sample.h"
#include "lib/core/random.h"
#include "lib/core/text.h"
#include "tests/support/test.h"

namespace rigmill::test::lip_sync {
namespace {

using namespace speech;

constexpr const char* blair = "AI E O U WQ MBP FV L etc blink";

Scene scene_with_targets(std::string_view names) {
    Scene scene{.meshes = {{.name = "head"}}};
    for (const std::string_view name : split_words(names))
        scene.meshes[0].targets.push_back({std::string(name)});
    return scene;
}

Face face_of(std::string_view names, std::string_view map = "") {
    const Scene scene = scene_with_targets(names);
    return find_face(NamedTargets(scene), read_shape_map(map, "map.txt"), false);
}

MorphWeights mouth(const Face& face, std::string_view sound) {
    return face.mouths.at(sound_named(sound).value_or(no_index));
}

/// Each label lasts until its time.
Speech speech_of_labels(std::initializer_list<std::pair<const char*, double>> labels) {
    Speech speech;
    for (const auto& [label, end] : labels)
        add_cue(speech, {speech.length(), end, utterance_of(label).value_or(Utterance{no_index})},
                {});
    return speech;
}

float weight_at(const Channel<MorphWeights>& keys, double time, Index target) {
    for (const MorphWeight& morph : sample(keys, time))
        if (morph.target == target) return morph.weight;
    return 0;
}

}  // namespace

TEST_CASE("a face without mouth shapes and a map that makes no sense are refused") {
    CHECK(error_of([] { face_of(""); }).rule == "no-mouth");
    CHECK(contains(error_of([] { face_of("brow_L brow_E cheek"); }).hint, "brow_L, brow_E, cheek"));
    CHECK(error_of([] { face_of("open", "A = open\nD = opne"); }).where.line == 2);
    CHECK(contains(error_of([] { face_of("open", "open = D"); }).message,
                   "'open' is no mouth shape"));
    CHECK(contains(error_of([] { face_of("open", "D = open\nd = open"); }).message, "twice"));
    CHECK(error_of([] { face_of("open", "D open"); }).message == "expected SHAPE = TARGET");
}

TEST_CASE("each set of shapes is found under any prefix") {
    CHECK(mouth(face_of(blair), "M") == MorphWeights{{5}});
    CHECK(mouth(face_of(blair), "EH") == MorphWeights{{1}});
    CHECK(mouth(face_of("Mouth_A Mouth_B Mouth_C Mouth_D Mouth_E Mouth_F"), "OW") ==
          MorphWeights{{4}});
    CHECK(mouth(face_of("jawOpen viseme_PP viseme_aa viseme_E viseme_ih viseme_oh"), "IY") ==
          MorphWeights{{4}});
    CHECK(mouth(face_of("aaa uuu consonant"), "W") == MorphWeights{{1}});
    CHECK(mouth(face_of("aaa uuu consonant"), "B").empty());

    const Face arkit =
        face_of("rig.eyeBlink_L rig.jawOpen rig.mouthStretch_L rig.mouthStretch_R rig.eyeBlink_R");
    CHECK(mouth(arkit, "IY") == MorphWeights{{1, 0.15f}, {2, 0.4f}, {3, 0.4f}});
    CHECK(arkit.blink == MorphWeights{{0}, {4}});
}

TEST_CASE("a shape stands for a sound that gives the same shape") {
    for (const ShapeSet set :
         {ShapeSet::rhubarb, ShapeSet::blair, ShapeSet::oculus, ShapeSet::book})
        for (Sound sound = 0; sound < sound_count; ++sound) {
            const std::vector<ShapeWeight> shapes = shapes_for(sound, set);
            CHECK(shapes_for(typical_sound(shapes.at(0).name, set).value_or(silence), set) ==
                  shapes);
        }
}

TEST_CASE("a missing shape has a stand-in, and is reported only if it is needed") {
    const Face face = face_of("A B C D E F");
    CHECK(mouth(face, "F") == MorphWeights{{0}});
    CHECK(mouth(face, "L") == MorphWeights{{2}});
    Diagnostics diagnostics;
    report_lacking_shapes(face, std::vector{speech_of_labels({{"", 9}, {"L", 99}})}, diagnostics);
    CHECK(contains(diagnostics.all().at(0).message, "no target for H,"));
}

TEST_CASE("a map names targets, mixes them, and refines single sounds") {
    const Face face = face_of("shut wide round lids",
                              "MBP = shut\nB = shut:0.5\nAI = wide : 0.8, round:0.1\n"
                              "O = round\netc =\nblink = lids");
    CHECK(mouth(face, "P") == MorphWeights{{0}});
    CHECK(mouth(face, "B") == MorphWeights{{0, 0.5f}});
    CHECK(mouth(face, "AA") == MorphWeights{{1, 0.8f}, {2, 0.1f}});
    CHECK(mouth(face, "W") == MorphWeights{{2}});
    CHECK(mouth(face, "T").empty());
    CHECK(face.blink == MorphWeights{{3}});
    CHECK(mouth(face_of(blair, "E = AI:0.5"), "EH") == MorphWeights{{0, 0.5f}});
}

TEST_CASE("shapes are held, and cross-fade ahead of the sound") {
    const Speech speech = speech_of_labels({{"", 200}, {"AA1", 600}, {"OW", 1000}, {"", 1300}});
    CHECK(perform(speech, face_of(blair), {}) == Channel<MorphWeights>{{0, {}},
                                                                       {120, {}},
                                                                       {180, {{0}}},
                                                                       {520, {{0}}},
                                                                       {580, {{2}}},
                                                                       {920, {{2}}},
                                                                       {980, {}},
                                                                       {1300, {}}});
    const auto diphthong = perform(speech_of_labels({{"OY", 1000}}), face_of(blair), {.lead = 0});
    CHECK(sample(diphthong, 500) == MorphWeights{{2}});
    CHECK(sample(diphthong, 700) == MorphWeights{{1}});
}

TEST_CASE("in any speech the keys ascend, the weights sum to 1 at most, and the lips close") {
    const Face face = face_of(blair);
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
        Random random(seed);
        Speech speech;
        for (int i = 0; i < 30; ++i) {
            const double length = i % 3 == 0 ? 10 + random.below(50) : random.below(120);
            const Sound sound = i % 3 == 0 ? sound_named("B").value_or(0) : 1 + random.below(5);
            add_cue(speech, {speech.length(), speech.length() + length, {sound}}, {});
        }
        const Channel<MorphWeights> keys = perform(speech, face, {});
        CHECK(std::ranges::adjacent_find(keys, std::greater_equal(), &Key<MorphWeights>::tick) ==
              keys.end());
        CHECK(std::ranges::all_of(keys, [](const auto& key) { return key.value.size() <= 1; }));
        CHECK(keys.back().tick == speech.length());
        for (const auto& cue : speech.cues) {
            const double middle = (cue.start + cue.end) / 2;
            if (closes_lips(cue.said.sound) && cue.start > 100)
                CHECK(weight_at(keys, middle - 50, 5) > 0.6f);
        }
    }
}

TEST_CASE("the briefest p is held for a frame") {
    const auto keys =
        perform(speech_of_labels({{"AA", 300}, {"P", 310}, {"AA", 600}}), face_of(blair), {});
    for (const double time : {238.0, 272.0}) CHECK(sample(keys, time) == MorphWeights{{5}});
}

TEST_CASE("blinks are seeded, whole, and as frequent as asked; an expression is on top") {
    const Speech speech = speech_of_labels({{"AA", 600'000}});
    const auto blinks = [&](std::uint64_t seed) {
        return perform(speech, face_of(blair),
                       {.blinks = true, .seed = seed, .expression = {{3, 0.25f}}});
    };
    const Channel<MorphWeights> keys = blinks(1);
    CHECK(keys == blinks(1));
    CHECK(keys != blinks(2));
    const auto shut =
        std::ranges::count(keys, MorphWeights{{0}, {3, 0.25f}, {9}}, &Key<MorphWeights>::value);
    CHECK(shut / 2 > 135);
    CHECK(shut / 2 < 165);
    CHECK(keys.back().value == MorphWeights{{3, 0.25f}});
}

TEST_CASE("the book's rule fades at once, and blinks by the clock") {
    const Scene scene = scene_with_targets("aaa consonant fff blink");
    const Face face = find_face(NamedTargets(scene), {}, true);
    const auto keys = perform(speech_of_labels({{"", 409}, {"AA", 559}, {"TH", 639}, {"B", 6500}}),
                              face, {.as_in_book = true, .blinks = true});
    CHECK(weight_at(keys, 500, 0) == doctest::Approx(0.3933).epsilon(1e-4));
    CHECK(weight_at(keys, 500, 1) == doctest::Approx(0.6067).epsilon(1e-4));
    CHECK(weight_at(keys, 700, 2) == 1);
    CHECK(weight_at(keys, 3075, 3) == 0.5f);
    CHECK(weight_at(keys, 6451, 3) == 1);
    CHECK(keys.back().tick == 6500);
}

TEST_CASE("targets of one name move in every mesh") {
    Scene scene = scene_with_targets("AI O");
    scene.meshes.push_back(scene_with_targets("blink").meshes[0]);
    scene.meshes.push_back(scene_with_targets("O AI").meshes[0]);
    const Clip clip = NamedTargets(scene).clip_of({{0, {{0, 0.5f}, {1}}}});
    CHECK(clip.morph_tracks ==
          std::vector<MorphTrack>{{0, {{0, {{0, 0.5f}, {1}}}}}, {2, {{0, {{0}, {1, 0.5f}}}}}});
}

}  // namespace rigmill::test::lip_sync
