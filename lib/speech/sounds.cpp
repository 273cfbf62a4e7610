#include "lib/speech/sounds.h"

#include <algorithm>

#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill::speech {
namespace {

struct Spelling {
    std::string_view arpabet;
    std::u16string_view ipa;  ///< English's first, then sounds of other languages that look alike.
};

constexpr Spelling spellings[sound_count] = {
    {"sil", u"_"},     {"AA", u"ɑaɒ"},  {"AE", u"æ"},    {"AH", u"ʌɐ"},  {"AO", u"ɔœ"},
    {"AX", u"əɘɤ"},    {"B", u"bβɓ"},   {"CH", u"ʧ"},    {"D", u"dɖɗ"},  {"DH", u"ð"},
    {"EH", u"ɛ"},      {"ER", u"ɚɝɜ"},  {"EY", u"e"},    {"F", u"fɸ"},   {"G", u"gɡɟɣ"},
    {"HH", u"hɦxχçʔ"}, {"IH", u"ɪɨᵻ"},  {"IY", u"i"},    {"JH", u"ʤ"},   {"K", u"kcq"},
    {"L", u"lɫʎɭ"},    {"M", u"mɱ"},    {"N", u"nɲɳɴ"},  {"NG", u"ŋ"},   {"OW", u"oøɵ"},
    {"P", u"p"},       {"R", u"ɹrʁʀɻ"}, {"S", u"sʦ"},    {"SH", u"ʃʂɕ"}, {"T", u"tɾʈ"},
    {"TH", u"θ"},      {"UH", u"ʊʏ"},   {"UW", u"uʉyɯ"}, {"V", u"vʋ"},   {"W", u"wʍɥ"},
    {"Y", u"jʝ"},      {"Z", u"zʣ"},    {"ZH", u"ʒʐʑ"}};

/// Labels that are not the name of one sound, with the IPA that they stand for.
constexpr Spelling further_labels[] = {
    {"", u"_"},    {"sp", u"_"},  {"spn", u"_"}, {"pau", u"_"}, {"<p:>", u"_"}, {"<eps>", u"_"},
    {"AY", u"ɑi"}, {"AW", u"ɑu"}, {"OY", u"ɔi"}, {"AXR", u"ɚ"}, {"IX", u"ɨ"},   {"UX", u"ʉ"},
    {"DX", u"ɾ"},  {"NX", u"ŋ"},  {"EL", u"l"},  {"EM", u"m"},  {"EN", u"n"},   {"WH", u"ʍ"}};

std::optional<Sound> sound_of(std::uint32_t code) {
    if (code > 0xFFFF) return std::nullopt;
    for (Sound sound = 0; sound < sound_count; ++sound)
        if (spellings[sound].ipa.find(static_cast<char16_t>(code)) != std::u16string_view::npos)
            return sound;
    return std::nullopt;
}

/// Marks of stress, length and tone, and those that combine with a letter.
bool is_diacritic(char16_t code) {
    return (code >= 0x2B0 && code <= 0x36F) || code == u':' || code == u'\'' || code == u'.';
}

std::optional<Utterance> utterance_of_ipa(std::u16string letters) {
    std::erase_if(letters, is_diacritic);
    if (letters.empty() || letters.size() > 2) return std::nullopt;
    return utterance_of(letters[0], letters.size() == 2 ? letters[1] : 0);
}

}  // namespace

std::string_view name_of(Sound sound) {
    return spellings[sound].arpabet;
}

std::optional<Sound> sound_named(std::string_view name) {
    for (Sound sound = 0; sound < sound_count; ++sound)
        if (equals_ignoring_case(name_of(sound), name)) return sound;
    return std::nullopt;
}

bool closes_lips(Sound sound) {
    return name_of(sound) == "P" || name_of(sound) == "B" || name_of(sound) == "M";
}

std::optional<Utterance> utterance_of(std::uint32_t code, std::uint32_t second_code) {
    if (code == u't' && second_code == u'ʃ') return utterance_of(u'ʧ', 0);
    if (code == u'd' && second_code == u'ʒ') return utterance_of(u'ʤ', 0);
    const std::optional<Sound> sound = sound_of(code);
    if (!sound) return std::nullopt;
    return Utterance{*sound, sound_of(second_code).value_or(no_index)};
}

std::optional<Utterance> utterance_of(std::string_view label) {
    label = trim(label);
    // Kaldi adds the place in the word, as in "AH0_B".
    if (label.size() > 2 && label[label.size() - 2] == '_') label.remove_suffix(2);
    if (label.size() > 1 && is_digit(label.back())) label.remove_suffix(1);
    if (const std::optional<Sound> sound = sound_named(label)) return Utterance{*sound};
    for (const Spelling& further : further_labels)
        if (equals_ignoring_case(further.arpabet, label))
            return utterance_of_ipa(std::u16string(further.ipa));
    return utterance_of_ipa(utf8_to_utf16(label));
}

}  // namespace rigmill::speech
