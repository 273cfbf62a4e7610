#include "cli/commands/parts/speech_files.h"

#include "formats/common/memory_estimate.h"
#include "formats/side/speech/lwv.h"
#include "formats/side/speech/read.h"
#include "formats/x/phonemes.h"
#include "formats/x/syntax/decode.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

std::vector<speech::Speech> decode_speeches(std::string_view bytes, const std::string& tier,
                                            Context& context) {
    const ReadOptions& read = context.settings.read;
    if (x::has_signature(bytes))
        return x::read_phoneme_sequences(bytes, read.limits, context.diagnostics);
    if (!speech::is_riff(bytes)) check_typed_text(bytes, read.limits);
    return {speech::read_speech(bytes, {context.settings.write.fps, tier, read.codepage},
                                context.diagnostics)};
}

std::string phonemes_as_x(std::vector<speech::Phoneme> phonemes, const Path& ipa_table,
                          Context& context) {
    if (!ipa_table.empty()) {
        const FileContents table = context.read_file(ipa_table);
        context.diagnostics.about(path_to_utf8(ipa_table), [&] {
            speech::apply_ipa_table(phonemes, table.bytes(), context.diagnostics);
        });
    }
    context.diagnostics.note("dropped", {},
                             "a PhonemeSequence has no sound, words or second halves of diphthongs",
                             "-o OUT.wav saves the sound");
    return x::write_phoneme_sequence(phonemes,
                                     context.settings.write.encoding.value_or(XEncoding::txt));
}

}  // namespace

std::vector<speech::Speech> read_speeches(const Path& path, const std::string& tier,
                                          Context& context) {
    const FileContents file = context.read_model_file(path);
    return context.diagnostics.about(path_to_utf8(path), [&] {
        std::vector<speech::Speech> speeches = decode_speeches(file.bytes(), tier, context);
        for (speech::Speech& speech : speeches) {
            if (speech.length() < 1) throw Error("bad-speech", {}, "the speech takes no time");
            speech.name.insert(0, path_to_utf8(path.stem()).append(speech.name.empty() ? "" : "_"));
        }
        return speeches;
    });
}

bool is_named_like_a_recording(const Path& path) {
    return extension_of(path) == "lwv";
}

void convert_recording(const Path& input, const Path& output, const Path& ipa_table,
                       Context& context) {
    const bool as_sound = extension_of(output) == "wav";
    if (!as_sound && extension_of(output) != "x")
        throw usage_error("an .lwv file converts only to .x, for its phonemes, and to .wav",
                          "'rigmill lipsync' has a face speak it");
    if (as_sound && !ipa_table.empty()) throw usage_error("--ipa is for phonemes, not for a .wav");

    const FileContents file = context.read_model_file(input);
    context.diagnostics.about(path_to_utf8(input), [&] {
        const speech::Recording recording = speech::read_lwv(file.bytes());
        std::string bytes = as_sound ? speech::wav_file(recording)
                                     : phonemes_as_x(recording.phonemes, ipa_table, context);
        const std::string contents = as_sound ? counted(bytes.size(), "byte")
                                              : counted(recording.phonemes.size(), "phoneme");
        context.write_and_report({output, std::move(bytes)}, contents);
    });
}

}  // namespace rigmill::cli
