#include "formats/side/speech/read.h"

#include "formats/side/speech/lwv.h"
#include "formats/x/phonemes.h"
#include "tests/support/speech_files.h"
#include "tests/support/test.h"

namespace rigmill::test::speech_reading {
namespace {

using namespace speech;

Utterance said(std::string_view sound, std::string_view glide = "") {
    return {sound_named(sound).value_or(no_index), sound_named(glide).value_or(no_index)};
}

std::vector<Cue> cues_of(std::string_view file, const SpeechOptions& options = {}) {
    Diagnostics ignored;
    std::vector<Cue> cues = read_speech(file, options, ignored).cues;
    std::erase_if(cues, [](const Cue& cue) { return cue.start == cue.end; });
    return cues;
}

Diagnostic refusal(std::string_view file) {
    return error_of([&] { cues_of(file); });
}

std::string as_utf16(std::string_view text) {
    ByteWriter out;
    out.append("\xFF\xFE");
    out.write_array(utf8_to_utf16(text));
    return out.finish();
}

}  // namespace

TEST_CASE("bad speech is refused with its line") {
    CHECK(refusal("").message == "the file is empty");
    CHECK(refusal("Dear Ann,\nhow are you?").rule == "unknown-format");
    CHECK(refusal("ooBinaryFile\x08TextGrid").rule == "unsupported");
    for (const char* row : {"0.5", "0.5\tA\tB", "soon\tA", "0.5\tQ", "0.5\tMBP", "0.1\tA"})
        CHECK_MESSAGE(refusal(std::string("0\tX\n0.2\tB\n") + row + "\n1\tX").where.line == 3, row);
    CHECK(contains(refusal("0\tA\n1e9\tX").message, "24 hours"));
    CHECK(refusal(replaced_all(small_rhubarb_xml, "end=\"2.00\"", "")).where.line == 3);
    CHECK(refusal(replaced_all(small_rhubarb_json, "\"end\": 2", "\"end\": 0")).where.line == 3);
    CHECK(refusal(replaced_all(small_text_grid, "0 2 3\n", "0 2 2\n")).rule == "wrong-count");
    CHECK(refusal(replaced_all(small_text_grid, "0 2 3\n", "0 2 4\n")).rule == "truncated");
    CHECK(refusal(replaced_all(small_text_grid, "1 2 \"AA1", "1 \"AA1")).where.line == 6);
    CHECK(refusal(replaced_all(small_text_grid, "words", "phones")).hint ==
          "--tier chooses among 'Ann - phones', 'Ann - phones'");
    CHECK(error_of([] { cues_of(small_text_grid, {.tier = "ann - words"}); }).rule ==
          "unknown-sound");
}

TEST_CASE("every text format gives the same speech, however it is saved") {
    const std::vector<Cue> wanted{
        {0, 500, said("sil")}, {500, 1000, said("P")}, {1000, 2000, said("AA")}};
    for (const char* text :
         {small_tsv, small_moho, small_rhubarb_json, small_rhubarb_xml, small_text_grid}) {
        CAPTURE(text);
        CHECK(cues_of(text) == wanted);
        CHECK(cues_of(as_utf16(replaced_all(text, "\n", "\r\n"))) == wanted);
        CHECK(cues_of(std::string("Take 2\n\n") + text) == wanted);
    }
    CHECK(cues_of("time;shape\n0;x\n\"0,5\";a;;\n;;\n1;d\n2;x") == wanted);
    CHECK(cues_of("0,X\n0.5,A\n1,D\n2,X") == wanted);
    CHECK(cues_of(small_moho, {.frames_per_second = 48}).back().end == 1000);
}

TEST_CASE("E is Rhubarb's or Blair's by the whole file") {
    CHECK(cues_of("MohoSwitch1\n1 E\n9 X").at(0).said == said("AO"));
    CHECK(cues_of("MohoSwitch1\n1 E\n9 rest").at(0).said == said("EH"));
}

TEST_CASE("labels are ARPAbet or IPA") {
    for (const char* pause : {"", " ", "sil", "SP", "spn"})
        CHECK(utterance_of(pause) == said("sil"));
    CHECK(utterance_of("ah0_B") == said("AH"));
    CHECK(utterance_of("AY1") == said("AA", "IY"));
    CHECK(utterance_of("ˈaɪ") == said("AA", "IH"));
    CHECK(utterance_of("t͡ʃ") == said("CH"));
    CHECK(utterance_of("ɡ") == said("G"));
    CHECK(utterance_of("uː") == said("UW"));
    CHECK_FALSE(utterance_of("hello"));
}

TEST_CASE("an .lwv gives its phonemes and its sound, and every prefix is refused") {
    const std::string file = small_lwv();
    CHECK(cues_of(file) == std::vector<Cue>{{0, 100, said("sil")},
                                            {100, 200, said("M")},
                                            {200, 400, said("AA", "IH")}});
    const std::string wav = wav_file(read_lwv(file));
    CHECK(wav == file.substr(0, file.find("LIST")));
    CHECK(contains(refusal(wav).message, "sound but no phonemes"));
    CHECK(refusal(replaced_all(file, "0x005f", "0x00zf")).where.offset == file.find("PMRK") + 4);
    for (std::size_t size = 0; size < file.size(); ++size)
        CHECK_THROWS_AS(read_lwv(std::string_view(file).substr(0, size)), Error);
}

TEST_CASE("a PhonemeSequence holds code points or the book's numbers") {
    Diagnostics diagnostics;
    const auto sequences = [&](std::string_view file) {
        return x::read_phoneme_sequences(file, {}, diagnostics);
    };
    const std::string header = "xof 0303txt 0032\n";
    CHECK(error_of([&] { sequences(header + "\nPhonemeSequence { 2; 0;0;5;; }"); }).where.line ==
          3);
    CHECK(error_of([&] { sequences(header + "Frame {}"); }).rule == "bad-speech");
    CHECK(sequences(header + "PhonemeSequence a { 1; 21;0;5;; } PhonemeSequence b { 1; 1;0;9;; }")
              .at(1)
              .name == "b");

    const std::vector<Cue> wanted{{5, 90, said("M")}};
    for (const std::uint32_t code : {21U, 0x6DU})
        for (const XEncoding encoding : {XEncoding::txt, XEncoding::bzip})
            CHECK(
                sequences(x::write_phoneme_sequence(std::vector<Phoneme>{{code, 5, 90}}, encoding))
                    .at(0)
                    .cues == wanted);
}

}  // namespace rigmill::test::speech_reading
