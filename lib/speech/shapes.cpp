#include "lib/speech/shapes.h"

#include <algorithm>
#include <array>

#include "lib/core/text.h"

namespace rigmill::speech {
namespace {

struct Movement {
    std::string_view name;  ///< A * at the end stands for both sides.
    float weight = 0;
};

/// Sounds that look alike. The first row that has a shape is the one that it stands for.
struct Mouth {
    std::string_view sounds;
    std::string_view stand_in;
    std::array<std::string_view, 4> shapes;  ///< In the order of ShapeSet.
    std::array<Movement, 2> movements;
};

// clang-format off
constexpr Mouth mouths[] = {
    {"sil",         "sil", {"X", "rest", "sil", "neutral"},   {}},
    {"P B M",       "sil", {"A", "MBP",  "PP",  "neutral"},   {{{"mouthPress*", 0.5f}}}},
    {"F V",         "P",   {"G", "FV",   "FF",  "fff"},       {{{"mouthRollLower", 0.6f}}}},
    {"T D",         "IY",  {"B", "etc",  "DD",  "consonant"}, {{{"jawOpen", 0.15f}}}},
    {"TH DH",       "T",   {"B", "etc",  "TH",  "consonant"}, {{{"jawOpen", 0.2f}, {"tongueOut", 0.3f}}}},
    {"K G HH",      "T",   {"B", "etc",  "kk",  "consonant"}, {{{"jawOpen", 0.2f}}}},
    {"CH JH SH ZH", "T",   {"B", "etc",  "CH",  "consonant"}, {{{"mouthFunnel", 0.4f}}}},
    {"S Z",         "T",   {"B", "etc",  "SS",  "iii"},       {{{"mouthStretch*", 0.3f}}}},
    {"L",           "EH",  {"H", "L",    "nn",  "consonant"}, {{{"jawOpen", 0.25f}}}},
    {"N NG",        "T",   {"B", "L",    "nn",  "consonant"}, {{{"jawOpen", 0.15f}}}},
    {"R",           "T",   {"B", "etc",  "RR",  "consonant"}, {{{"mouthPucker", 0.3f}}}},
    {"AA",          "EH",  {"D", "AI",   "aa",  "aaa"},       {{{"jawOpen", 0.6f}}}},
    {"EH EY",       "AA",  {"C", "E",    "E",   "eee"},       {{{"jawOpen", 0.3f}, {"mouthStretch*", 0.3f}}}},
    {"AE AH AX",    "AA",  {"C", "AI",   "aa",  "aaa"},       {{{"jawOpen", 0.4f}}}},
    {"IY",          "EH",  {"B", "E",    "I",   "iii"},       {{{"jawOpen", 0.15f}, {"mouthStretch*", 0.4f}}}},
    {"IH",          "IY",  {"B", "AI",   "I",   "iii"},       {{{"jawOpen", 0.15f}, {"mouthStretch*", 0.4f}}}},
    {"Y",           "IY",  {"B", "etc",  "I",   "iii"},       {{{"jawOpen", 0.15f}, {"mouthStretch*", 0.4f}}}},
    {"AO OW",       "AA",  {"E", "O",    "O",   "ooo"},       {{{"jawOpen", 0.35f}, {"mouthFunnel", 0.6f}}}},
    {"ER",          "EH",  {"E", "E",    "RR",  "consonant"}, {{{"mouthFunnel", 0.3f}}}},
    {"UW UH",       "AO",  {"F", "U",    "U",   "uuu"},       {{{"mouthPucker", 0.8f}}}},
    {"W",           "UW",  {"F", "WQ",   "U",   "uuu"},       {{{"mouthPucker", 0.8f}}}}};
// clang-format on

/// The book's own table. Every other sound is "consonant".
constexpr std::pair<std::string_view, std::string_view> meshes_in_book[] = {
    {"neutral", "sil"}, {"aaa", "AA AE AH AO AX"},
    {"eee", "EH EY"},   {"iii", "D IH IY S"},
    {"ooo", "OW"},      {"uuu", "Y"},
    {"fff", "B F V"}};

bool lists(std::string_view names, Sound sound) {
    return std::ranges::count(split_words(names), name_of(sound)) > 0;
}

const Mouth& mouth_of(Sound sound) {
    return *std::ranges::find_if(mouths,
                                 [&](const Mouth& mouth) { return lists(mouth.sounds, sound); });
}

std::vector<ShapeWeight> movements_for(Sound sound) {
    std::vector<ShapeWeight> mix;
    for (const auto& [name, weight] : mouth_of(sound).movements) {
        if (name.ends_with('*')) {
            for (const char* side : {"Left", "Right"})
                mix.push_back({std::string(name.substr(0, name.size() - 1)).append(side), weight});
        } else if (!name.empty()) {
            mix.push_back({std::string(name), weight});
        }
    }
    return mix;
}

}  // namespace

const char* title_of(ShapeSet set) {
    constexpr const char* titles[] = {"Rhubarb's shapes",  "Preston Blair's shapes",
                                      "Oculus's visemes",  "the book's shapes",
                                      "ARKit's movements", "ARPAbet's sounds"};
    return titles[static_cast<std::size_t>(set)];
}

std::vector<ShapeWeight> shapes_for(Sound sound, ShapeSet set) {
    if (set == ShapeSet::arkit) return movements_for(sound);
    if (set == ShapeSet::sounds) return {{std::string(name_of(sound))}};
    return {{std::string(mouth_of(sound).shapes[static_cast<std::size_t>(set)])}};
}

std::string_view mesh_in_book(Sound sound) {
    for (const auto& [mesh, sounds] : meshes_in_book)
        if (lists(sounds, sound)) return mesh;
    return "consonant";
}

Sound stand_in_for(Sound sound) {
    return sound_named(mouth_of(sound).stand_in).value_or(silence);
}

std::optional<Sound> typical_sound(std::string_view shape, ShapeSet set) {
    if (set == ShapeSet::arkit) return std::nullopt;
    if (set == ShapeSet::sounds) return sound_named(shape);
    for (const Mouth& mouth : mouths)
        if (equals_ignoring_case(mouth.shapes[static_cast<std::size_t>(set)], shape))
            return sound_named(mouth.sounds.substr(0, mouth.sounds.find(' ')));
    return std::nullopt;
}

ShapeSet likely_set(std::span<const std::string> names, ShapeSet preferred) {
    const auto names_in = [&](ShapeSet set) {
        return std::ranges::count_if(
            names, [&](const std::string& name) { return typical_sound(name, set).has_value(); });
    };
    const ShapeSet best = std::ranges::max(shape_sets, {}, names_in);
    return names_in(best) > names_in(preferred) ? best : preferred;
}

}  // namespace rigmill::speech
