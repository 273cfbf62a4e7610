#include "formats/syntax/ini/document.h"

#include <algorithm>

#include "lib/core/text.h"

namespace rigmill::ini {
namespace {

constexpr char control_z = '\x1A';

/// Windows takes the DOS end-of-file mark for a blank too.
std::string_view trim_blanks(std::string_view text) {
    const auto is_blank = [](char c) { return is_space(c) || c == control_z; };
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    return text;
}

void classify(Line& line) {
    const std::string_view content = trim_blanks(line.text);
    line.name = content;
    line.value = content.substr(content.size());
    if (content.empty()) return;

    if (content.front() == ';') {
        line.kind = Line::Kind::comment;
    } else if (const std::size_t close = content.front() == '[' ? content.rfind(']') : content.npos;
               close != content.npos) {
        line.kind = Line::Kind::section;
        line.name = trim_blanks(content.substr(1, close - 1));
    } else if (const std::size_t equals = content.find('='); equals != content.npos) {
        line.kind = Line::Kind::entry;
        line.name = trim_blanks(content.substr(0, equals));
        line.value = trim_blanks(content.substr(equals + 1));
    } else {
        line.kind = Line::Kind::stray;
    }
}

std::string decoded_text(std::string_view file, const Storage& storage) {
    if (!storage.is_utf16()) return std::string(file.substr(storage.has_mark ? 3 : 0));
    const std::size_t low = storage.encoding == TextEncoding::utf16_little ? 0 : 1;
    const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(file[i]); };
    std::u16string units;
    for (std::size_t i = storage.has_mark ? 2 : 0; i + 1 < file.size(); i += 2)
        units += static_cast<char16_t>(byte(i + low) | byte(i + 1 - low) << 8);
    return utf16_to_utf8(units);
}

std::string stored_text(std::string text, const Storage& storage) {
    if (storage.has_mark) text.insert(0, "\xEF\xBB\xBF");
    if (!storage.is_utf16()) return text;
    const int first_shift = storage.encoding == TextEncoding::utf16_little ? 0 : 8;
    std::string bytes;
    for (const char16_t unit : utf8_to_utf16(text)) {
        bytes += static_cast<char>(unit >> first_shift);
        bytes += static_cast<char>(unit >> (8 - first_shift));
    }
    return bytes;
}

}  // namespace

Document::Document(std::string_view file, int codepage) : codepage_(codepage) {
    storage_.encoding = detect_encoding(file);
    storage_.has_mark = storage_.encoding == TextEncoding::utf8_with_mark ||
                        file.starts_with("\xFF\xFE") || file.starts_with("\xFE\xFF");
    text_ = std::make_shared<const std::string>(decoded_text(file, storage_));

    std::string_view rest = *text_;
    while (rest.ends_with('\0') || rest.ends_with(control_z)) rest.remove_suffix(1);
    while (!rest.empty()) {
        Line line{.number = lines_.size() + 1};
        const auto end = std::ranges::find_if(rest, [](char c) { return c == '\r' || c == '\n'; });
        line.text = rest.substr(0, end - rest.begin());
        rest.remove_prefix(line.text.size());
        line.end = rest.substr(0, rest.starts_with("\r\n") ? 2 : 1);
        rest.remove_prefix(line.end.size());
        classify(line);
        lines_.push_back(line);
    }
}

std::string_view Document::line_end() const {
    return lines_.empty() || lines_.front().end.empty() ? "\r\n" : lines_.front().end;
}

std::string Document::encode(std::string_view utf8) const {
    if (std::ranges::all_of(utf8, is_ascii) || is_utf8(*text_)) return std::string(utf8);
    return from_utf8(utf8, codepage_);
}

Location Document::locate(const Line& line, std::string_view part) const {
    const std::string_view before = line.text.substr(0, part.data() - line.text.data());
    return at_line(line.number, character_count(decode(before)) + 1);
}

std::string Document::write(std::vector<Edit> edits, const Storage& storage) const {
    const auto start_of = [&](const Edit& edit) -> std::size_t {
        return edit.old.data() - text_->data();
    };
    std::ranges::stable_sort(
        edits, {}, [&](const Edit& edit) { return std::pair(start_of(edit), !edit.old.empty()); });

    std::string text;
    std::size_t copied = 0;
    for (const Edit& edit : edits) {
        if (start_of(edit) < copied) continue;
        text.append(*text_, copied, start_of(edit) - copied).append(edit.replacement);
        copied = start_of(edit) + edit.old.size();
    }
    return stored_text(std::move(text.append(*text_, copied)), storage);
}

std::size_t count_characters(std::string_view utf8) {
    return character_count(utf8);
}

}  // namespace rigmill::ini
