#include "formats/x/syntax/text_lexer.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/common/memory_estimate.h"
#include "lib/core/text.h"

namespace rigmill::x {
namespace {

bool is_blank(char c) {
    return is_space(c) || c == '\0' || c == '\x1A';
}

bool is_symbol(char c, Lexer::Place place) {
    return c == '{' || c == '}' || c == ';' || c == ',' || c == '>' ||
           (place == Lexer::Place::in_template && (c == '[' || c == ']'));
}

bool starts_slash_comment(std::string_view text) {
    return text.starts_with("//") || text.starts_with("/*");
}

bool leads_shift_jis_pair(char c) {
    const auto byte = static_cast<unsigned char>(c);
    return (byte >= 0x81 && byte <= 0x9F) || (byte >= 0xE0 && byte <= 0xFC);
}

}  // namespace

TextLexer::TextLexer(std::string_view text, std::size_t start, const Flavour& flavour,
                     Dialect dialect, const Locator& locate, const Limits& limits,
                     Diagnostics& strictness)
    : begin_(text.data()),
      at_(text.data() + start),
      end_(text.data() + text.size()),
      released_(at_),
      wide_floats_(flavour.float_bits == 64),
      dialect_(dialect),
      locate_(locate),
      limits_(limits),
      strictness_(strictness) {
    if (!dialect.titled) return;
    report_lax("x-header", at_, "Microsoft's parser takes the words after the header for data");
    at_ = std::find_if(at_, end_, [](char c) { return c == '\n' || c == '\r' || c == '{'; });
    if (at_ == end_) at_ = begin_ + start;
}

Token TextLexer::next(Place place) {
    skip_blanks(place);
    Token token{.offset = offset()};
    if (at_ == end_) return token;

    if (const std::optional<Guid> guid = *at_ == '<' ? take_guid() : std::nullopt) {
        token.kind = Token::Kind::guid;
        token.guid = *guid;
    } else if (*at_ == '"') {
        token.kind = Token::Kind::value;
    } else if (is_symbol(*at_, place)) {
        token.kind = Token::Kind::symbol;
        token.text.assign(1, *at_++);
    } else {
        token.kind = Token::Kind::word;
        token.text = take_word(place);
    }
    return token;
}

std::optional<Guid> TextLexer::take_guid() {
    skip_blanks();
    if (at_ == end_ || *at_ != '<') return std::nullopt;
    const char* close = std::find(at_, end_, '>');
    const std::optional<Guid> guid = parse_guid({at_ + 1, close});
    if (close == end_) throw Error("truncated", locate_(offset()), "the file ends within a GUID");
    if (!guid) throw Error("syntax", locate_(offset()), "a GUID needs 32 hexadecimal digits");
    at_ = close + 1;
    return guid;
}

void TextLexer::rewind(std::size_t offset) {
    at_ = begin_ + offset;
    std::erase_if(comments, [&](std::string_view comment) { return comment.data() >= at_; });
}

void TextLexer::count_string_or_comment() {
    constexpr std::uint64_t most_bytes_for_one = 128;
    check_memory_estimate(++strings_and_comments_ * most_bytes_for_one,
                          "the memory for its strings and comments", limits_);
}

void TextLexer::skip_block_comment() {
    const std::string_view rest(at_, end_);
    const std::size_t close = rest.find("*/", 2);
    if (close == std::string_view::npos)
        throw Error("truncated", locate_(offset()), "the file ends within a /* comment");
    report_lax("x-comment", at_, "Microsoft's parser takes no /* */ comment");
    count_string_or_comment();
    comments.push_back(rest.substr(0, close + 2));
    at_ += close + 2;
}

bool TextLexer::skip_comment() {
    if (std::string_view(at_, end_).starts_with("/*")) {
        skip_block_comment();
        return true;
    }
    if (at_ == end_ || (*at_ != '#' && !std::string_view(at_, end_).starts_with("//")))
        return false;
    const char* line_end = std::find_if(at_, end_, [](char c) { return c == '\n' || c == '\r'; });
    count_string_or_comment();
    comments.push_back(trim({at_, line_end}));
    at_ = line_end;
    return true;
}

void TextLexer::skip_blanks(Place place) {
    do {
        at_ = std::find_if_not(at_, end_, is_blank);
        // 3ds Max calls materials "Material #25", and some exporters leave it so.
        if (place == Place::in_names && end_ - at_ > 1 && at_[0] == '#' && is_digit(at_[1])) return;
    } while (skip_comment());
}

std::string_view TextLexer::take_word(Place place) {
    const char* start = at_;
    while (at_ != end_ && !is_blank(*at_) && !is_symbol(*at_, place) && *at_ != '"' &&
           *at_ != '<' && !starts_slash_comment({at_, end_}))
        at_ += dialect_.shift_jis && leads_shift_jis_pair(*at_) && end_ - at_ > 1 ? 2 : 1;
    return {start, at_};
}

std::string TextLexer::take_separators() {
    std::string separators;
    for (skip_blanks(); at_ != end_ && (*at_ == ';' || *at_ == ','); skip_blanks())
        separators += *at_++;
    return separators;
}

void TextLexer::skip_unusual_gap() {
    const char* start = at_;
    const std::string separators = take_separators();
    if (separators.empty())
        report_lax("x-separator", start, "Microsoft's parser needs ';' or ',' after every value");
    else if (separators.find(',') < separators.size() - 1)
        report_lax("x-separator", start, "Microsoft's parser takes no further separator after ','");
}

void TextLexer::fail_expecting(std::string_view wanted) {
    constexpr std::size_t longest_quote = 24;
    const std::size_t where = offset();
    const char* start = at_;
    std::string_view found = take_word(Place::between_objects).substr(0, longest_quote);
    if (at_ == end_) throw Mismatch{where, "the file ends", true};
    if (found.empty()) found = {start, 1};
    throw Mismatch{where, fmt::format("expected {} but found '{}'", wanted, found)};
}

void TextLexer::report_lax(const char* rule, const char* where, const char* message) {
    strictness_.warn(rule, locate_(static_cast<std::size_t>(where - begin_)), message);
}

}  // namespace rigmill::x
