#include "formats/x/phonemes.h"

#include <fmt/core.h>

#include "formats/x/custom_objects.h"
#include "formats/x/syntax/decode.h"
#include "formats/x/syntax/encode.h"
#include "lib/core/text.h"

namespace rigmill::x {
namespace {

constexpr CustomType phoneme_sequence{"PhonemeSequence", "918DEE50-657C-48B0-94A5-15EC23E63BC9"};

std::vector<speech::Phoneme> phonemes_in(const Object& sequence) {
    const std::vector<std::uint32_t>& numbers = sequence.values->integers;
    if (numbers.empty() || numbers.size() != 1 + 3 * std::size_t{numbers[0]})
        throw Error("wrong-count", {},
                    "expected a count, and so many times an index, a start and an end");
    std::vector<speech::Phoneme> phonemes;
    phonemes.reserve(numbers[0]);
    for (std::size_t i = 1; i < numbers.size(); i += 3)
        phonemes.push_back({numbers[i], numbers[i + 1], numbers[i + 2]});
    return phonemes;
}

}  // namespace

std::vector<speech::Speech> read_phoneme_sequences(std::string_view file, const Limits& limits,
                                                   Diagnostics& diagnostics) {
    const ParsedFile parsed(file, limits, diagnostics);
    std::vector<speech::Speech> speeches;
    for (const Object& object : parsed.document()->objects) {
        if (!is_of_type(object, phoneme_sequence)) continue;
        try {
            speeches.push_back(speech::speech_of(phonemes_in(object), diagnostics));
        } catch (const Error& error) {
            throw Error(error.diagnostic().rule, parsed.locator()(object.offset),
                        fmt::format("in {}, {}", describe(object), error.what()));
        }
        speeches.back().name = to_utf8(object.name);
    }
    if (speeches.empty()) throw Error("bad-speech", {}, "the file has no PhonemeSequence");
    if (speeches.size() == 1) speeches[0].name.clear();
    return speeches;
}

std::string write_phoneme_sequence(std::span<const speech::Phoneme> phonemes, XEncoding encoding) {
    TemplateTable table;
    const TemplatePtr entry = table.declare(
        {.name = "Phoneme",
         .guid = parse_guid("12B0FB22-4F25-4ADB-BA00-E5B9C18A839D"),
         .members = {{"DWORD", "PhonemeIndex"}, {"DWORD", "StartTime"}, {"DWORD", "EndTime"}}});
    const TemplatePtr sequence = table.declare(
        {.name = std::string(phoneme_sequence.name),
         .guid = parse_guid(phoneme_sequence.guid),
         .members = {{"DWORD", "NumPhonemes"}, {"Phoneme", "Phonemes", {"NumPhonemes"}}}});

    Values values{.integers = {count_of(phonemes)}};
    for (const speech::Phoneme& phoneme : phonemes)
        values.integers.insert(values.integers.end(), {phoneme.code, phoneme.start, phoneme.end});

    Document document;
    document.flavour.encoding = encoding;
    DocumentBuilder out(document);
    for (const TemplatePtr& type : {entry, sequence})
        out.add({.kind = Object::Kind::declaration, .type = type});
    out.add(sequence, "PSEQ", std::move(values));
    return encode(document);
}

}  // namespace rigmill::x
