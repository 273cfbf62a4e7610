// The part of TextLexer that lets all cores read values. A first pass takes the structure and only
// finds where each long run of values ends. Any surprise in a run makes the whole file be read
// again the plain way, which also finds the right message.
#include <algorithm>

#include "formats/x/syntax/text_lexer.h"
#include "lib/core/mapped_file.h"
#include "lib/core/parallel.h"

namespace rigmill::x {
namespace {

constexpr std::size_t search_block = 2048;
constexpr std::size_t fewest_blocks = 8;

/// In less text than this, threads cost more than they save.
constexpr std::ptrdiff_t shortest_text = 1 << 20;

constexpr auto is_brace_or_comment = [](char c) {
    return c == '{' || c == '}' || c == '/' || c == '#';
};

/// Without branches, so that the compiler tests many characters at once.
bool has_brace_or_comment(std::string_view block) {
    unsigned char nearest = 0xFF;
    for (const char c : block)
        for (const char wanted : {'{', '}', '/', '#'})
            nearest = std::min(nearest, static_cast<unsigned char>(c ^ wanted));
    return nearest == 0;
}

/// For each whole block of the text, whether it is free of braces and comments.
std::vector<char> plain_blocks_of(std::string_view text) {
    constexpr std::size_t blocks_in_piece = 1024;
    std::vector<char> plain(text.size() / search_block);
    parallel_for(plain.size() / blocks_in_piece + 1, [&](std::size_t piece) {
        const std::size_t first = piece * blocks_in_piece;
        for (std::size_t i = first; i < std::min(first + blocks_in_piece, plain.size()); ++i)
            plain[i] = has_brace_or_comment(text.substr(i * search_block, search_block)) ? 0 : 1;
        release_pages(text.substr(first * search_block, blocks_in_piece * search_block));
    });
    return plain;
}

}  // namespace

bool TextLexer::put_off_values(const TemplatePtr& type, const std::shared_ptr<Values>& values) {
    if (!dialect_.tidy || end_ - begin_ < shortest_text) return false;
    if (plain_blocks_.empty()) plain_blocks_ = plain_blocks_of({begin_, end_});
    release_passed_text(at_);

    const std::size_t first = offset() / search_block + 1;
    if (first >= plain_blocks_.size()) return false;
    const char* const next_block = begin_ + first * search_block;
    if (std::any_of(at_, next_block, is_brace_or_comment)) return false;
    std::size_t blocks = 0;
    while (first + blocks < plain_blocks_.size() && plain_blocks_[first + blocks] != 0) ++blocks;
    if (blocks < fewest_blocks) return false;
    const char* stop = std::find_if(next_block + blocks * search_block, end_, is_brace_or_comment);
    if (stop == end_ || (*stop != '{' && *stop != '}')) return false;

    const char* const start = at_;
    at_ += std::string_view(start, stop).find_last_of(";,") + 1;
    skip_blanks();
    put_off_.push_back({type, values, start, at_});
    return true;
}

void TextLexer::read_alone(const PutOff& run, Diagnostics& strictness) const {
    const Locator by_offset;  // Ours counts lines as it goes, which threads cannot share.
    TextLexer lexer({begin_, end_}, static_cast<std::size_t>(run.start - begin_),
                    {.float_bits = wide_floats_ ? 64 : 32}, {}, by_offset, limits_, strictness);
    try {
        lexer.read_values(*run.type, *run.values);
        lexer.take_separators();
    } catch (const Mismatch& mismatch) {
        throw Error("wrong-count", at_offset(mismatch.offset), mismatch.problem);
    }
    // Many strings must count towards the limit of the whole file.
    if (lexer.at_ != run.end || lexer.strings_and_comments_ > 1)
        throw Error("wrong-count", at_offset(lexer.offset()), "the values are not tidy");
    release_pages({lexer.released_, run.end});
}

void TextLexer::read_put_off_values() {
    std::vector<Diagnostics> findings(put_off_.size());
    parallel_for(put_off_.size(), [&](std::size_t i) { read_alone(put_off_[i], findings[i]); });
    for (const Diagnostics& of_run : findings) {
        for (Diagnostic finding : of_run.all()) {
            finding.where = locate_(finding.where.offset.value_or(0));
            strictness_.add(std::move(finding));
        }
    }
}

}  // namespace rigmill::x
