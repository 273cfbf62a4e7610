#pragma once

#include <string>

#include "lib/core/bytes.h"

namespace rigmill::test {

/// An .lwv file of 0.4 s at 100 bytes a second: silence, then an m at 0.1 s and "eye" at 0.2 s.
inline std::string small_lwv() {
    const auto chunk = [](std::string_view id, std::string_view content) {
        ByteWriter out;
        out.append(id);
        out.write(static_cast<std::uint32_t>(content.size()));
        out.append(content);
        return out.finish();
    };
    ByteWriter format;
    format.write_array(std::initializer_list<std::uint32_t>{0x10001, 100, 100, 0x80001});
    ByteWriter records;
    records.append("PMRK");
    std::uint64_t start = 0;
    for (const char* text : {"0x005f", "0x006d+0x0000", "0x0251+0x026a"}) {
        records.write(start);
        records.write(start = start == 0 ? 10 : 2 * start);
        records.write(std::uint32_t{16});
        records.write_padded(text, 16);
    }
    return chunk("RIFF",
                 "WAVE" + chunk("fmt ", format.finish()) + chunk("data", std::string(40, 'a'))) +
           chunk("LIST", "WPMK" + chunk("LIST", "WMRK") + chunk("LIST", records.finish()));
}

// The same speech in each text format: at rest, then closed lips at 0.5 s and wide open from 1
// to 2.
constexpr const char* small_tsv = "0.00\tX\n0.50\tA\n1.00\tD\n2.00\tX\n";
constexpr const char* small_moho = "MohoSwitch1\n1 rest\n1 rest\n13 etc\n13 MBP\n25 AI\n49 rest\n";
constexpr const char* small_rhubarb_json = R"({"metadata": {"soundFile": "a.wav", "duration": 2},
"mouthCues": [{"start": 0, "end": 0.5, "value": "X"}, {"start": 0.5, "end": 1, "value": "A"},
{"start": 1, "end": 2, "value": "D"}]})";
constexpr const char* small_rhubarb_xml = R"(<?xml version="1.0"?><rhubarbResult><mouthCues>
<mouthCue start="0.00" end="0.50">X</mouthCue><mouthCue start="0.50" end="1.00">A</mouthCue>
<mouthCue start="1.00" end="2.00">D</mouthCue></mouthCues></rhubarbResult>)";
constexpr const char* small_text_grid = R"("ooTextFile" "TextGrid" 0 2 <exists> 3 ! tiers: "3"
"TextTier" "bell" 0 2 1 0.9 "ding"
"IntervalTier" "Ann - words" 0 2 1 0 2 "say ""pa"""
"IntervalTier" "Ann - phones" 0 2 3
0 0.5 "" 0.5 1 "pʰ"
1 2 "AA1"
)";

}  // namespace rigmill::test
