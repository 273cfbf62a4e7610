#include "formats/x/syntax/decode.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/x/syntax/binary_lexer.h"
#include "formats/x/syntax/gzip.h"
#include "formats/x/syntax/header.h"
#include "formats/x/syntax/mszip.h"
#include "formats/x/syntax/parser.h"
#include "formats/x/syntax/text_lexer.h"
#include "lib/core/encoding.h"
#include "lib/core/mapped_file.h"
#include "lib/core/text.h"

namespace rigmill::x {
namespace {

constexpr std::string_view signature = "xof ";

/// After any blank lines that an editor left before it.
std::size_t first_word(std::string_view text) {
    return std::min(text.find_first_not_of(" \t\r\n"), text.size());
}

/// Someone may also have typed a title above it.
std::size_t header_start(std::string_view text) {
    constexpr std::size_t longest_title = 1024;
    const std::size_t start = first_word(text);
    for (const std::string_view line : split_lines(text.substr(start, longest_title)))
        if (starts_with_ignoring_case(line, signature)) return line.data() - text.data();
    return start;
}

}  // namespace

bool has_signature(std::string_view bytes) {
    constexpr std::size_t enough = 64;
    const std::string start =
        is_gzip(bytes) ? gunzip_start(bytes, enough) : std::string(bytes.substr(0, enough));
    std::string storage;
    const std::string_view text = plain_text(start, storage);
    return starts_with_ignoring_case(text.substr(first_word(text)), signature);
}

ParsedFile::ParsedFile(std::string_view bytes, const Limits& limits, Diagnostics& diagnostics)
    : document_(std::make_shared<Document>()) {
    if (is_gzip(bytes)) {
        bytes = unwrapped_ = gunzip(bytes, limits);
        document_->strictness.warn("x-header", {}, "Microsoft's parser does not unpack gzip",
                                   "'rigmill convert --encoding bzip' packs it as .X does");
    }
    const bool starts_well = bytes.starts_with(signature);
    if (!starts_well) bytes = plain_text(bytes, storage_);
    const std::size_t start = header_start(bytes);
    Flavour& flavour = document_->flavour = parse_header(bytes.substr(start), at_line(1));
    if (flavour.version != "0302" && flavour.version != "0303") {
        diagnostics.warn("bad-header", at_line(1),
                         fmt::format("version {} is read as if it were 0303", flavour.version));
        flavour.version = "0303";
    }
    if (!starts_well && flavour.encoding != XEncoding::txt)
        throw Error("bad-header", at_line(1), "a binary .X file was saved as text, which ruins it");
    if (start > first_word(bytes))
        diagnostics.note("skipped-line", at_line(1), "skipped the text above the 'xof' line");
    if (!starts_well)
        document_->strictness.warn("x-header", at_line(1),
                                   "Microsoft's parser needs the first four bytes to be 'xof '",
                                   "save the file as ANSI text, without a byte-order mark");

    if (flavour.is_compressed()) bytes = storage_ = decompress(bytes, limits);
    if (flavour.is_text()) {
        parse_text(bytes, start + header_size, limits, diagnostics);
    } else {
        BinaryLexer lexer(bytes, header_size, flavour);
        parse_objects(lexer, locator_, limits, *document_, diagnostics);
    }
}

void ParsedFile::parse_text(std::string_view text, std::size_t start, const Limits& limits,
                            Diagnostics& diagnostics) {
    locator_ = Locator(text);
    std::exception_ptr first_failure;
    for (const Dialect dialect : {Dialect{.tidy = true},
                                  {},
                                  {.shift_jis = true},
                                  {.decimal_commas = true},
                                  {.titled = true},
                                  {.surplus = true},
                                  {.shift_jis = true, .surplus = true}}) {
        if (dialect.shift_jis && std::ranges::all_of(text, is_ascii)) continue;
        Document attempt = *document_;
        Diagnostics findings;
        try {
            TextLexer lexer(text, start, attempt.flavour, dialect, locator_, limits,
                            attempt.strictness);
            parse_objects(lexer, locator_, limits, attempt, findings);
            lexer.read_put_off_values();
        } catch (const Error& error) {
            if (error.diagnostic().rule == "limit") throw;  // No dialect makes the file smaller.
            if (!first_failure && !dialect.tidy) first_failure = std::current_exception();
            continue;
        }
        for (const Diagnostic& finding : findings.all()) diagnostics.add(finding);
        *document_ = std::move(attempt);
        release_pages(text);
        return;
    }
    std::rethrow_exception(first_failure);
}

}  // namespace rigmill::x
