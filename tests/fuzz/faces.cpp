#include <algorithm>
#include <functional>
#include <stdexcept>

#include "formats/io.h"
#include "formats/side/speech/lwv.h"
#include "formats/side/speech/read.h"
#include "formats/x/phonemes.h"
#include "lib/morph/poses.h"
#include "lib/speech/perform.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/speech_files.h"

namespace rigmill::fuzz {
namespace faces {
namespace {

speech::Face face_with_map(std::string_view map) {
    Scene scene{.meshes = {{.name = "rest"}}};
    for (const char* name : {"AI", "E", "O", "MBP", "etc", "blink"})
        scene.meshes[0].targets.push_back({name});
    return speech::find_face(NamedTargets(scene), speech::read_shape_map(map, "map.txt"), false);
}

void speak(const speech::Speech& said, std::size_t choice) {
    static const speech::Face face = face_with_map("");
    const auto keys = speech::perform(
        said, face, {.as_in_book = choice % 3 == 0, .blinks = said.length() < 600'000});
    if (std::ranges::adjacent_find(keys, std::greater_equal(), &Key<MorphWeights>::tick) !=
        keys.end())
        throw std::logic_error("the keys of a speech do not ascend");
}

void run_speech(std::string_view input) {
    Diagnostics diagnostics;
    speak(speech::read_speech(input, {}, diagnostics), input.size());
}

void run_lwv(std::string_view input) {
    Diagnostics diagnostics;
    speech::Recording recording = speech::read_lwv(input);
    speech::wav_file(recording);
    speak(speech::speech_of(recording.phonemes, diagnostics), input.size());
    speech::apply_ipa_table(recording.phonemes, std::string(4096, '\1'), diagnostics);
}

void run_phoneme_sequences(std::string_view input) {
    Diagnostics diagnostics;
    for (const speech::Speech& said : x::read_phoneme_sequences(input, limits, diagnostics))
        speak(said, input.size());
}

void run_morphs(std::string_view input) {
    Diagnostics diagnostics;
    Scene scene = decode_scene(input, "poses.x", diagnostics, {.limits = limits});
    if (const Index base = morph::likely_base(scene); base != no_index)
        morph::fold_siblings(scene, base, diagnostics);
    encode_scene(scene, "out.x", diagnostics,
                 {.limits = limits, .whole_poses = input.size() % 2 == 0});
}

}  // namespace
}  // namespace faces

std::vector<Target> faces_targets() {
    const std::string header = "xof 0303txt 0032\n";
    const std::string poses = header +
                              "Mesh a { 3; 0;0;0;,0;1;0;,1;0;0;; 1; 3;0,1,2;; MeshTextureCoords { "
                              "3; 0;0;,0;1;,1;0;; } }\n"
                              "Mesh b { 3; 0;2;0;,0;0;0;,1;0;0;; 1; 3;1,0,2;; MeshTextureCoords { "
                              "3; 0;1;,0;0;,1;0;; } }\n";
    const std::string weights =
        "Mesh c { 3; 0;0;0;,0;1;0;,2;0;0;; 1; 3;0,1,2;; }\n"
        R"(MorphWeightSet go { 2; "a","c"; 2; 0;1;0;1.0;;, 50;1;1;0.5;;; })";
    return {
        {"speech",
         faces::run_speech,
         {test::small_tsv, test::small_moho, test::small_rhubarb_json, test::small_rhubarb_xml,
          test::small_text_grid}},
        {"lwv", faces::run_lwv, {test::small_lwv()}},
        {"phonemes",
         faces::run_phoneme_sequences,
         {header + "PhonemeSequence a { 2; 21;0;50;, 1;50;200;; }"}},
        {"shape-map", faces::face_with_map, {"MBP = rest\nAI = AI:0.5, O\nTH = etc\nblink = E\n"}},
        {"morphs", faces::run_morphs, {poses, poses + weights}}};
}

}  // namespace rigmill::fuzz
