#include "formats/syntax/json/reader.h"

#include <algorithm>
#include <charconv>
#include <unordered_set>

#include <fmt/core.h>

#include "lib/core/text.h"

namespace rigmill::json {

/// Recursive descent, by hand because JSON libraries do not say where each value stood.
class Parser {
public:
    explicit Parser(std::string_view text) : rest_(text) {}

    Value document() {
        skip_title();
        Value root = value(0);
        skip_blanks();
        if (!rest_.empty()) throw expected("the end of the file");
        return root;
    }

private:
    static constexpr int deepest = 64;

    Location here() const { return at_line(line_, column_); }

    void advance(std::size_t count = 1) {
        for (; count > 0; --count) {
            const char c = rest_.front();
            rest_.remove_prefix(1);
            if (c == '\n' || (c == '\r' && !rest_.starts_with('\n'))) {
                ++line_;
                column_ = 1;
            } else if ((c & 0xC0) != 0x80) {  // Columns count characters, not bytes.
                ++column_;
            }
        }
    }

    bool take(std::string_view token) {
        if (!rest_.starts_with(token)) return false;
        advance(token.size());
        return true;
    }

    /// A number, a literal or whatever else stands here without quotes.
    std::string_view bare_word() const {
        return rest_.substr(0, rest_.find_first_of(" \t\r\n,:[]{}\"/"));
    }

    Error expected(std::string_view wanted, std::string hint = {}) const {
        constexpr std::size_t longest_quote = 40;
        const std::size_t length = std::max<std::size_t>(bare_word().size(), 1);
        const std::string found =
            rest_.empty() ? "the end of the file"
                          : "'" + printable(rest_.substr(0, std::min(length, longest_quote))) + "'";
        return {"syntax", here(), fmt::format("expected {}, found {}", wanted, found),
                std::move(hint)};
    }

    /// Lines of plain words above the opening brace cannot be meant as JSON.
    void skip_title() {
        const std::size_t first = rest_.find_first_of("{}[]\"*");
        if (first == 0 || first == rest_.npos || rest_[first] != '{') return;
        if (rest_[first - 1] == '\n' || rest_[first - 1] == '\r') advance(first);
    }

    void skip_blanks() {
        constexpr std::string_view no_break_space = "\xC2\xA0";
        while (!rest_.empty()) {
            if (is_space(rest_.front())) {
                advance();
            } else if (rest_.starts_with("//")) {
                advance(std::min(rest_.find_first_of("\r\n"), rest_.size()));
            } else if (rest_.starts_with("/*")) {
                const std::size_t end = rest_.find("*/", 2);
                if (end == rest_.npos) throw Error("syntax", here(), "this comment never ends");
                advance(end + 2);
            } else if (!take(no_break_space)) {
                return;
            }
        }
    }

    Value value(int depth) {
        skip_blanks();
        if (depth > deepest)
            throw Error("limit", here(), fmt::format("values nest deeper than {} levels", deepest));
        Value result;
        result.line_ = line_;
        result.column_ = column_;
        if (take("{")) {
            result.kind_ = Value::Kind::object;
            std::unordered_set<std::string> keys;
            items("}", [&] { result.children_.push_back(member(keys, depth + 1)); });
        } else if (take("[")) {
            result.kind_ = Value::Kind::array;
            items("]", [&] { result.children_.push_back(value(depth + 1)); });
        } else if (rest_.starts_with('"')) {
            result.kind_ = Value::Kind::string;
            result.text_ = quoted();
        } else {
            result.text_ = bare_word();
            result.kind_ = kind_of(result.text_);
            advance(result.text_.size());
        }
        return result;
    }

    Value::Kind kind_of(std::string_view word) const {
        if (equals_ignoring_case(word, "null")) return Value::Kind::null;
        if (equals_ignoring_case(word, "true") || equals_ignoring_case(word, "false"))
            return Value::Kind::boolean;
        if (parse_number(word)) return Value::Kind::number;
        throw expected("a JSON value",
                       "such as a finite number, or text in straight double quotes");
    }

    template <class ReadItem>
    void items(std::string_view closer, const ReadItem& read_item) {
        for (skip_blanks(); !take(closer); skip_blanks()) {
            read_item();
            skip_blanks();
            if (!take(",") && !rest_.starts_with(closer))
                throw expected(fmt::format("',' or '{}'", closer));
        }
    }

    Value member(std::unordered_set<std::string>& keys, int depth) {
        const Location start = here();
        if (!rest_.starts_with('"')) throw expected("a key in straight double quotes");
        std::string key = quoted();
        if (!keys.insert(to_lower(key)).second)
            throw Error("duplicate-key", start, fmt::format("'{}' is given twice", printable(key)));
        skip_blanks();
        if (!take(":")) throw expected("':'");
        Value result = value(depth);
        result.key_ = std::move(key);
        result.key_line_ = start.line;
        result.key_column_ = start.column;
        return result;
    }

    std::string quoted() {
        const Location start = here();
        std::string text;
        for (advance(); !take("\"");) {
            if (rest_.empty() || rest_.front() == '\n' || rest_.front() == '\r')
                throw Error("syntax", start, "this text has no closing quote");
            if (rest_.front() == '\\') {
                text += escape();
            } else {
                text += rest_.front();
                advance();
            }
        }
        return text;
    }

    std::string escape() {
        // Taken as a run, since two of them may be one character.
        std::u16string units;
        while (rest_.starts_with("\\u") && rest_.size() >= 6) {
            std::uint16_t unit = 0;
            const char* end = rest_.data() + 6;
            if (std::from_chars(end - 4, end, unit, 16).ptr != end) break;
            units += static_cast<char16_t>(unit);
            advance(6);
        }
        if (!units.empty()) return utf16_to_utf8(units);

        constexpr std::string_view letters = "\"\\/bfnrt";
        constexpr std::string_view meanings = "\"\\/\b\f\n\r\t";
        const std::size_t which = rest_.size() > 1 ? letters.find(rest_[1]) : letters.npos;
        if (which == letters.npos)
            throw Error("syntax", here(), "this backslash starts no JSON escape",
                        "in a path, write / or \\\\");
        advance(2);
        return {meanings[which]};
    }

    std::string_view rest_;
    std::size_t line_ = 1;
    std::size_t column_ = 1;
};

Value parse(std::string_view file, int codepage) {
    // A Value is some sixty times the size of the shortest text for one.
    constexpr std::size_t most_bytes = 4'000'000;
    if (file.size() > most_bytes)
        throw Error("limit", {}, "the file is larger than 4 MB, the limit for settings in JSON");
    std::string storage;
    const std::string text = to_utf8(plain_text(file, storage), codepage);
    return Parser(text).document();
}

}  // namespace rigmill::json
