#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "lib/core/diagnostic.h"
#include "lib/core/encoding.h"

// INI text, line by line, as Windows splits it. profile.h looks values up in it.
namespace rigmill::ini {

/// All views are into the document's text.
struct Line {
    enum class Kind {
        blank,
        comment,  ///< Starts with ';'.
        section,
        entry,  ///< name = value
        stray,  ///< Anything else: to Windows, a key without a value.
    };

    Kind kind = Kind::blank;
    std::size_t number = 0;
    std::string_view text;  ///< All but the line end.
    std::string_view end;   ///< Empty on a last line that has none.
    std::string_view name;  ///< Of the section or key, trimmed. For other lines, all that is there.
    std::string_view value;  ///< Trimmed, but with its quotes.
};

/// Puts `replacement`, encoded like the document's text, in place of a view into that text.
struct Edit {
    std::string_view old;
    std::string replacement;
};

/// How the text is stored.
struct Storage {
    TextEncoding encoding = TextEncoding::bytes;
    bool has_mark = false;

    bool is_utf16() const { return encoding >= TextEncoding::utf16_little; }
};

/// A file with nothing left out, so that writing it back changes only what was edited. Its text is
/// the file's own bytes, except that UTF-16 is held as UTF-8.
class Document {
public:
    /// Any bytes are a document. `codepage` is that of text which is not UTF-8.
    explicit Document(std::string_view file, int codepage = western_codepage);

    const std::vector<Line>& lines() const { return lines_; }
    const Storage& storage() const { return storage_; }

    /// The line end that new lines should have.
    std::string_view line_end() const;

    /// Between UTF-8 and the encoding of the text.
    std::string decode(std::string_view text) const { return to_utf8(text, codepage_); }
    std::string encode(std::string_view utf8) const;

    /// Where a view into one of the lines starts. Columns count characters.
    Location locate(const Line& line, std::string_view part) const;

    /// The file with the edits made. Of edits that overlap, the first in the text counts.
    std::string write(std::vector<Edit> edits = {}) const {
        return write(std::move(edits), storage_);
    }
    std::string write(std::vector<Edit> edits, const Storage& storage) const;

private:
    std::shared_ptr<const std::string> text_;
    std::vector<Line> lines_;
    Storage storage_;
    int codepage_;
};

/// How many characters there are in UTF-8 text.
std::size_t count_characters(std::string_view utf8);

}  // namespace rigmill::ini
