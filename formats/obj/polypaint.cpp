#include "formats/obj/polypaint.h"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <set>

#include <fmt/core.h>

#include "lib/core/text.h"

namespace rigmill::obj {
namespace {

/// The colours of comments that no vertex stands between.
struct PaintBlock {
    Index after_positions = 0;
    std::size_t line = 0;
    std::vector<Vec4> colours;
};

/// A damaged colour is white, so that those after it keep their vertices.
void add_paint(std::string_view digits, std::size_t line, std::vector<Vec4>& colours,
               Diagnostics& diagnostics) {
    constexpr std::size_t digits_of_one = 8;
    for (std::size_t at = 0; at < digits.size(); at += digits_of_one) {
        const std::string_view one = digits.substr(at, digits_of_one);
        std::uint32_t bits = 0;
        const char* end = std::from_chars(one.data(), one.data() + one.size(), bits, 16).ptr;
        if (static_cast<std::size_t>(end - one.data()) != digits_of_one) {
            diagnostics.warn(
                "bad-number", at_line(line),
                "an #MRGB colour is not eight hexadecimal digits, and is read as white");
            bits = 0xFFFFFF;
        }
        colours.emplace_back(Vec3(bits >> 16 & 0xFF, bits >> 8 & 0xFF, bits & 0xFF) / 255.0f, 1);
    }
}

std::vector<PaintBlock> paint_blocks(const Document& document, Diagnostics& diagnostics) {
    constexpr std::string_view leader = "#MRGB ";
    std::vector<PaintBlock> blocks;
    for (const Statement& statement : document.statements) {
        if (statement.kind != Statement::Kind::comment || !statement.text.starts_with(leader))
            continue;
        if (blocks.empty() || blocks.back().after_positions != statement.after.positions)
            blocks.push_back({statement.after.positions, statement.line});
        for (const std::string_view digits :
             split_words(std::string_view(statement.text).substr(leader.size())))
            add_paint(digits, statement.line, blocks.back().colours, diagnostics);
    }
    return blocks;
}

}  // namespace

void read_polypaint(Document& document, Diagnostics& diagnostics) {
    std::vector<Vec4>& colours = document.geometry.colours;
    if (!colours.empty()) return;
    const std::vector<PaintBlock> blocks = paint_blocks(document, diagnostics);
    if (blocks.empty()) return;
    std::set<std::size_t> object_starts;
    for (const Statement& statement : document.statements)
        object_starts.insert(statement.after.positions);

    for (const PaintBlock& block : blocks) {
        // A block paints the object before it, and earlier objects may have no paint.
        const std::size_t start =
            block.after_positions -
            std::min<std::size_t>(block.after_positions, block.colours.size());
        if (start > colours.size() && object_starts.contains(start)) colours.resize(start, Vec4(1));
        colours.insert(colours.end(), block.colours.begin(), block.colours.end());
    }
    const std::size_t vertices = document.geometry.positions.size();
    if (colours.size() > vertices || colours.size() < blocks.back().after_positions)
        diagnostics.warn("wrong-count", at_line(blocks.back().line),
                         fmt::format("#MRGB has {} for {}", counted(colours.size(), "colour"),
                                     counted(vertices, "vertex", "vertices")));
    colours.resize(vertices, Vec4(1));
    document.has_colours_in_comments = true;
}

}  // namespace rigmill::obj
