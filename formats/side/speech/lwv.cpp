#include "formats/side/speech/lwv.h"

#include <algorithm>
#include <charconv>
#include <set>

#include <fmt/core.h>

#include "lib/core/bytes.h"
#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill::speech {
namespace {

constexpr std::size_t riff_header_size = 12;

struct Chunk {
    std::string_view id;  ///< For a LIST, its type.
    ByteReader content;
};

Chunk read_chunk(ByteReader& reader) {
    Chunk chunk{reader.take(4, "a chunk's name"), ByteReader({})};
    const auto size = reader.read<std::uint32_t>("a chunk's size");
    chunk.content = reader.sub_reader(size, fmt::format("the chunk '{}'", printable(chunk.id)));
    if (size % 2 != 0 && reader.rest().starts_with('\0')) reader.take(1);
    if (chunk.id == "LIST") chunk.id = chunk.content.take(4, "a list's type");
    return chunk;
}

std::optional<ByteReader> find_chunk(ByteReader& reader, std::string_view id) {
    while (!reader.at_end())
        if (const Chunk chunk = read_chunk(reader); chunk.id == id) return chunk.content;
    return std::nullopt;
}

std::uint32_t bytes_per_second(ByteReader chunks) {
    std::optional<ByteReader> format = find_chunk(chunks, "fmt ");
    if (!format) throw Error("bad-speech", at_offset(chunks.offset()), "the sound has no format");
    format->take(8, "the sound's format");
    const Location where = at_offset(format->offset());
    const auto rate = format->read<std::uint32_t>("the sound's format");
    if (rate == 0) throw Error("bad-speech", where, "the sound has 0 bytes a second");
    return rate;
}

std::optional<std::uint32_t> parse_code_point(std::string_view text) {
    if (!starts_with_ignoring_case(text, "0x")) return std::nullopt;
    std::uint32_t code = 0;
    const char* end = text.data() + text.size();
    const auto [stop, failure] = std::from_chars(text.data() + 2, end, code, 16);
    if (stop != end || failure != std::errc()) return std::nullopt;
    return code;
}

/// The times in the file are offsets into the sound.
Phoneme read_phoneme(ByteReader& records, std::uint32_t rate, std::uint32_t earliest) {
    const Location where = at_offset(records.offset());
    const auto read_time = [&] {
        const auto offset = records.read<std::uint64_t>("a phoneme's time");
        if (static_cast<double>(offset) > latest_time / 1000 * rate)
            throw Error("bad-speech", where, "a phoneme lies more than 24 hours into the sound");
        return static_cast<std::uint32_t>(1000 * offset / rate);
    };
    const std::uint32_t start = read_time();
    const std::uint32_t end = read_time();
    if (start < earliest || end < start)
        throw Error("bad-speech", where, "the times of the phonemes run backwards");

    const auto size = records.read<std::uint32_t>("the size of a phoneme's text");
    const std::string_view text = until_nul(records.take(size, "a phoneme's text"));
    const std::size_t plus = text.find('+');
    const auto code = parse_code_point(text.substr(0, plus));
    const auto second =
        plus == std::string_view::npos ? 0 : parse_code_point(text.substr(plus + 1));
    if (!code || !second)
        throw Error("bad-speech", where,
                    fmt::format("expected a code point such as 0x0251, not '{}'",
                                printable(text.substr(0, 40))));
    return {*code, start, end, *second};
}

}  // namespace

bool is_riff(std::string_view bytes) {
    return bytes.starts_with("RIFF");
}

Recording read_lwv(std::string_view bytes) {
    if (!is_riff(bytes) || bytes.size() < riff_header_size || bytes.substr(8, 4) != "WAVE")
        throw Error("bad-signature", at_offset(0), "an .lwv file starts with RIFF and WAVE");
    // The size in the header covers only the sound, so the chunks run to the end of the file.
    const ByteReader chunks(bytes.substr(riff_header_size), riff_header_size);
    const std::uint32_t rate = bytes_per_second(chunks);
    ByteReader rest = chunks;
    if (!find_chunk(rest, "data"))
        throw Error("bad-speech", at_offset(rest.offset()), "the file has no sound");
    Recording recording{chunks.rest().substr(0, rest.offset() - riff_header_size)};

    std::optional<ByteReader> markers = find_chunk(rest, "WPMK");
    std::optional<ByteReader> records = markers ? find_chunk(*markers, "PMRK") : std::nullopt;
    if (!records)
        throw Error("bad-speech", {}, "the file has sound but no phonemes",
                    "Rhubarb Lip Sync or a forced aligner finds them in a recording");
    for (std::uint32_t earliest = 0; !records->at_end();)
        earliest = recording.phonemes.emplace_back(read_phoneme(*records, rate, earliest)).start;
    return recording;
}

std::string wav_file(const Recording& recording) {
    ByteWriter file;
    file.append("RIFF");
    file.write(static_cast<std::uint32_t>(4 + recording.wav.size()));
    file.append("WAVE");
    file.append(recording.wav);
    return file.finish();
}

void apply_ipa_table(std::vector<Phoneme>& phonemes, std::string_view table,
                     Diagnostics& diagnostics) {
    constexpr std::size_t entry_count = 1024;
    if (table.size() != 4 * entry_count)
        throw Error(
            "wrong-count", {},
            fmt::format("an .ipa table has {} bytes, not {}", 4 * entry_count, table.size()));
    const auto entries = ByteReader(table).read_array<std::uint32_t>(entry_count, "the table");
    std::set<std::string> silenced;
    for (Phoneme& phoneme : phonemes) {
        const std::uint32_t entry = phoneme.code < entry_count ? entries[phoneme.code] : silence;
        if (entry == silence && utterance_of(phoneme.code, 0) != Utterance{silence})
            silenced.insert(fmt::format("{:#06x}", phoneme.code));
        phoneme.code = entry;
    }
    if (!silenced.empty())
        diagnostics.note("unknown-sound", {},
                         "sounds that the table lacks became silence: " +
                             join(std::vector(silenced.begin(), silenced.end()), ", "),
                         "without --ipa every sound is kept, as a code point");
}

}  // namespace rigmill::speech
