#include "lib/core/codepage_guess.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill {
namespace {

/// 0 outside the text.
unsigned byte_or_zero(std::string_view text, std::size_t at) {
    return at < text.size() ? static_cast<unsigned char>(text[at]) : 0;
}

bool is_letter_at(std::string_view text, std::size_t at) {
    return at < text.size() && is_letter(text[at]);
}

/// The quotes, dashes and rarer letters that the western code page has below 0xA0.
bool is_western_sign(unsigned byte) {
    constexpr std::string_view signs =
        "\x80\x85\x8A\x8C\x8E\x91\x92\x93\x94\x96\x97\x99\x9A\x9C\x9E";
    return signs.find(static_cast<char>(byte)) != std::string_view::npos;
}

/// How well text fits a code page that has characters of two bytes.
struct PairEvidence {
    std::size_t common = 0;      ///< Everyday characters that western text would not spell.
    std::size_t rare = 0;        ///< Characters that are possible, but show nothing.
    std::size_t impossible = 0;  ///< A name of fixed length may end in half a character.

    bool convinces() const { return common > 0 && 2 * common >= rare && 8 * impossible <= common; }
};

PairEvidence shift_jis_evidence(std::string_view text) {
    PairEvidence evidence;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const unsigned lead = byte_or_zero(text, i);
        const unsigned trail = byte_or_zero(text, i + 1);
        const bool is_narrow_kana = lead >= 0xA1 && lead <= 0xDF;
        if (lead < 0x80 || is_narrow_kana) continue;
        if (lead == 0x80 || lead == 0xA0 || lead > 0xFC || trail < 0x40 || trail == 0x7F ||
            trail > 0xFC) {
            ++evidence.impossible;
            continue;
        }
        // The curly apostrophe and the s of a possessive also spell a kanji.
        const bool may_be_western = is_western_sign(lead) && is_letter_at(text, i + 1);
        const bool is_kana_or_usual_kanji = lead <= 0x83 || (lead >= 0x88 && lead <= 0x98);
        ++(is_kana_or_usual_kanji && !may_be_western ? evidence.common : evidence.rare);
        ++i;
    }
    return evidence;
}

PairEvidence gbk_evidence(std::string_view text) {
    PairEvidence evidence;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const unsigned lead = byte_or_zero(text, i);
        const unsigned trail = byte_or_zero(text, i + 1);
        if (lead < 0x80) continue;
        if (lead == 0x80 || lead == 0xFF || trail < 0x40 || trail == 0x7F || trail == 0xFF) {
            ++evidence.impossible;
            continue;
        }
        // Two accented capitals within a word also spell a hanzi.
        const bool may_be_western = i > 0 && is_letter_at(text, i - 1) && is_letter_at(text, i + 2);
        const bool is_usual_hanzi = lead >= 0xB0 && lead <= 0xD7 && trail >= 0xA1;
        ++(is_usual_hanzi && !may_be_western ? evidence.common : evidence.rare);
        ++i;
    }
    // Cyrillic and Greek words pair up too, but only their capitals lead a usual hanzi.
    if (evidence.common < 3 * evidence.rare) evidence.common = 0;
    return evidence;
}

/// Western words are mostly ASCII, with an accented letter or two here and there.
bool looks_western(std::string_view text) {
    std::size_t run = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const unsigned byte = byte_or_zero(text, i);
        run = byte < 0x80 ? 0 : run + 1;
        if (run > 2 || (run > 0 && byte < 0xA0 && !is_western_sign(byte))) return false;
        const bool stands_alone = run == 2 && byte_or_zero(text, i + 1) < 0x80 &&
                                  !is_letter_at(text, i + 1) &&
                                  (i < 2 || !is_letter_at(text, i - 2));
        if (stands_alone) return false;
    }
    return true;
}

}  // namespace

std::optional<int> guess_codepage(std::string_view text) {
    if (shift_jis_evidence(text).convinces()) return shift_jis_codepage;
    if (gbk_evidence(text).convinces()) return gbk_codepage;
    return looks_western(text) ? std::optional(western_codepage) : std::nullopt;
}

int recognise_codepage(std::string_view text, Diagnostics& diagnostics) {
    const std::optional<int> guess = guess_codepage(text);
    if (guess == western_codepage) return western_codepage;
    if (guess && is_known_codepage(*guess)) {
        diagnostics.note("codepage", {},
                         fmt::format("the names look like {}, and are read in code page {}",
                                     guess == gbk_codepage ? "GBK" : "Shift-JIS", *guess),
                         "--codepage names another");
        return *guess;
    }
    diagnostics.note("codepage", {},
                     "the names are read in code page 1252, but do not look western",
                     "--codepage 932 reads Japanese, 936 or 950 Chinese, 949 Korean and 1251 "
                     "Cyrillic");
    return western_codepage;
}

}  // namespace rigmill
