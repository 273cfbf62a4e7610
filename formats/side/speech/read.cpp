#include "formats/side/speech/read.h"

#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/core.h>

#include "formats/side/bone_map.h"
#include "formats/side/speech/lwv.h"
#include "formats/side/speech/shape_lists.h"
#include "formats/side/speech/text_grid.h"
#include "lib/core/text.h"

namespace rigmill::speech {
namespace {

double frame_rate_of_moho(const SpeechOptions& options, Diagnostics& diagnostics) {
    constexpr double usual = 24;
    if (options.frames_per_second > 0) return options.frames_per_second;
    diagnostics.note("unknown-frame-rate", {},
                     fmt::format("switch data has no frame rate, so {} a second is assumed", usual),
                     "--fps N says what it was made for");
    return usual;
}

Speech read_text(std::string_view text, const SpeechOptions& options, Diagnostics& diagnostics) {
    const std::string lower = to_lower(text);
    const auto has = [&](const char* mark) { return lower.find(mark) != std::string::npos; };
    if (text.find(text_grid_signature) != std::string_view::npos)
        return read_text_grid(text, options.tier, diagnostics);
    if (has("mohoswitch")) return read_moho(text, frame_rate_of_moho(options, diagnostics));
    if (has("<mouthcue")) return read_rhubarb_xml(text);
    if (has("\"mouthcues\"") || trim(text).starts_with('{')) return read_rhubarb_json(text);
    if (text.find('\0') == std::string_view::npos)
        if (Speech speech = read_rhubarb_tsv(text); !speech.cues.empty()) return speech;
    throw Error("unknown-format", {}, "this is no speech that rigmill knows",
                "it reads .lwv, PhonemeSequence objects in .X, Rhubarb's TSV, JSON and XML, Moho's "
                "switch data and Praat's TextGrids");
}

/// A target's own name may hold a colon.
ShapeWeight parse_shape_weight(std::string_view text, const Location& where) {
    const std::size_t colon = text.rfind(':');
    const auto weight =
        colon == std::string_view::npos ? std::nullopt : parse_number(trim(text.substr(colon + 1)));
    if (!weight) return {std::string(trim(text))};
    if (std::abs(*weight) > NamedTargets::most_weight)
        throw Error("bad-map", where, "a weight must be from -1000 to 1000");
    return {std::string(trim(text.substr(0, colon))), static_cast<float>(*weight)};
}

std::vector<retarget::MappedName> read_map_lines(std::string_view file, const std::string& name,
                                                 int codepage) {
    try {
        return retarget::read_bone_map(file, name, codepage);
    } catch (const Error& error) {
        throw Error("bad-map", error.diagnostic().where, "expected SHAPE = TARGET",
                    "for example: AI = jawOpen:0.6, smile:0.2");
    }
}

}  // namespace

Speech read_speech(std::string_view file, const SpeechOptions& options, Diagnostics& diagnostics) {
    if (file.empty()) throw Error("truncated", {}, "the file is empty");
    if (is_riff(file)) return speech_of(read_lwv(file).phonemes, diagnostics);
    if (file.starts_with("ooBinaryFile"))
        throw Error("unsupported", {}, "this is a binary TextGrid",
                    "in Praat, choose 'Save as text file'");
    std::string storage;
    return read_text(to_utf8(plain_text(file, storage), options.codepage), options, diagnostics);
}

std::vector<MappedShape> read_shape_map(std::string_view file, const std::string& name,
                                        int codepage) {
    std::vector<MappedShape> map;
    std::set<std::string> seen;
    for (const auto& [shape, targets, where] : read_map_lines(file, name, codepage)) {
        if (!seen.insert(to_lower(shape)).second)
            throw Error("bad-map", where, fmt::format("'{}' is mapped twice", printable(shape)));
        MappedShape& line = map.emplace_back(MappedShape{.shape = shape, .where = where});
        for (std::string_view rest = targets; !rest.empty();) {
            const std::string_view part = rest.substr(0, rest.find(','));
            if (!trim(part).empty()) line.targets.push_back(parse_shape_weight(part, where));
            rest.remove_prefix(std::min(part.size() + 1, rest.size()));
        }
    }
    return map;
}

}  // namespace rigmill::speech
