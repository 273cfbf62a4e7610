#include "lib/core/encoding.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <iconv.h>
#endif

#include <algorithm>
#include <cstdint>
#include <optional>

#include <fmt/core.h>

#include "lib/core/diagnostic.h"
#include "lib/core/text.h"

namespace rigmill {
namespace {

constexpr char32_t replacement_character = 0xFFFD;
constexpr int utf8_codepage = 65001;

bool is_surrogate(char32_t c) {
    return c >= 0xD800 && c < 0xE000;
}

// Removes one character from the front of `text`, or one byte if that starts none.
std::optional<char32_t> pop_utf8(std::string_view& text) {
    const auto lead = static_cast<unsigned char>(text.front());
    text.remove_prefix(1);
    if (lead < 0x80) return lead;
    if (lead < 0xC2 || lead > 0xF4) return std::nullopt;

    const std::size_t tail = lead >= 0xF0 ? 3 : (lead >= 0xE0 ? 2 : 1);
    if (text.size() < tail) return std::nullopt;
    char32_t c = lead & (0x3Fu >> tail);
    for (const char byte : text.substr(0, tail)) {
        if ((byte & 0xC0) != 0x80) return std::nullopt;
        c = c << 6 | static_cast<char32_t>(byte & 0x3F);
    }
    constexpr char32_t least[] = {0, 0x80, 0x800, 0x10000};
    if (c < least[tail] || c > 0x10FFFF || is_surrogate(c)) return std::nullopt;
    text.remove_prefix(tail);
    return c;
}

void push_utf8(std::string& text, char32_t c) {
    if (c < 0x80) return text.push_back(static_cast<char>(c));
    const int tail = c >= 0x10000 ? 3 : (c >= 0x800 ? 2 : 1);
    text += static_cast<char>((0xFF80u >> tail) | c >> 6 * tail);
    for (int i = tail - 1; i >= 0; --i) text += static_cast<char>(0x80 | (c >> 6 * i & 0x3F));
}

#ifdef _WIN32

std::string recode(std::string_view text, int from, int to) {
    const auto size = static_cast<int>(text.size());
    std::wstring wide(text.size(), L'\0');
    const int length = MultiByteToWideChar(from, 0, text.data(), size, wide.data(), size);
    std::string result(text.size() * 4, '\0');
    result.resize(
        WideCharToMultiByte(to, 0, wide.data(), length, result.data(), size * 4, nullptr, nullptr));
    return result;
}

#else

class Recoder {
public:
    Recoder(int from, int to) : handle_(iconv_open(name(to).c_str(), name(from).c_str())) {}
    Recoder(const Recoder&) = delete;
    Recoder& operator=(const Recoder&) = delete;
    ~Recoder() {
        if (works()) iconv_close(handle_);
    }

    bool works() const { return reinterpret_cast<std::intptr_t>(handle_) != -1; }

    // Converts as much of the front of `text` as it can.
    void convert(std::string_view& text, std::string& result) const {
        if (!works()) return;
        char buffer[1024];
        char* in = const_cast<char*>(text.data());
        char* out = buffer;
        std::size_t in_left = text.size();
        std::size_t out_left = sizeof(buffer);
        iconv(handle_, &in, &in_left, &out, &out_left);
        iconv(handle_, nullptr, nullptr, &out, &out_left);
        result.append(buffer, out);
        text.remove_prefix(text.size() - in_left);
    }

private:
    static std::string name(int codepage) {
        return codepage == utf8_codepage ? "UTF-8" : fmt::format("CP{}", codepage);
    }

    iconv_t handle_;
};

std::string recode(std::string_view text, int from, int to) {
    const Recoder recoder(from, to);
    std::string result;
    while (!text.empty()) {
        const std::size_t before = text.size();
        recoder.convert(text, result);
        if (text.size() < before) continue;
        if (to ==
            utf8_codepage) {  // Like Windows, take a byte that the code page lacks as Latin-1.
            push_utf8(result, static_cast<unsigned char>(text.front()));
            text.remove_prefix(1);
        } else {
            result += is_ascii(text.front()) ? text.front() : '?';
            pop_utf8(text);
        }
    }
    return result;
}

#endif

}  // namespace

TextEncoding detect_encoding(std::string_view file) {
    using namespace std::string_view_literals;
    if (file.starts_with("\xFF\xFE\0\0"sv) || file.starts_with("\0\0\xFE\xFF"sv))
        throw Error("encoding", at_line(1), "the text is saved as UTF-32", "save it as UTF-8");
    if (file.starts_with("\xEF\xBB\xBF")) return TextEncoding::utf8_with_mark;
    if (file.starts_with("\xFF\xFE")) return TextEncoding::utf16_little;
    if (file.starts_with("\xFE\xFF")) return TextEncoding::utf16_big;
    const auto zeros_at = [&](std::size_t parity) {
        return file.size() >= 4 && file[parity] == 0 && file[parity + 2] == 0 &&
               file[1 - parity] != 0 && file[3 - parity] != 0;
    };
    if (zeros_at(1)) return TextEncoding::utf16_little;
    return zeros_at(0) ? TextEncoding::utf16_big : TextEncoding::bytes;
}

std::string_view plain_text(std::string_view file, std::string& storage) {
    const TextEncoding encoding = detect_encoding(file);
    if (encoding == TextEncoding::utf16_little || encoding == TextEncoding::utf16_big) {
        const std::size_t low = encoding == TextEncoding::utf16_little ? 0 : 1;
        const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(file[i]); };
        std::u16string units(file.size() / 2, u'\0');
        for (std::size_t i = 0; i < units.size(); ++i)
            units[i] = static_cast<char16_t>(byte(2 * i + low) | byte(2 * i + 1 - low) << 8);
        storage = utf16_to_utf8(units);
        file = storage;
    }
    while (file.starts_with("\xEF\xBB\xBF")) file.remove_prefix(3);
    // An editor may have put a line end after the padding.
    constexpr std::string_view padding_or_blank("\0\x1A \t\r\n", 6);
    constexpr std::string_view padding = padding_or_blank.substr(0, 2);
    const std::size_t text_end = file.find_last_not_of(padding_or_blank) + 1;
    return file.substr(0, file.find_first_of(padding, text_end));
}

bool is_utf8(std::string_view text) {
    text.remove_prefix(std::ranges::find_if_not(text, is_ascii) - text.begin());
    while (!text.empty())
        if (!pop_utf8(text)) return false;
    return true;
}

bool is_known_codepage(int codepage) {
#ifdef _WIN32
    return IsValidCodePage(codepage) != 0;
#else
    return Recoder(codepage, utf8_codepage).works();
#endif
}

std::string to_utf8(std::string_view text, int codepage) {
    return is_utf8(text) ? std::string(text) : recode(text, codepage, utf8_codepage);
}

std::string from_utf8(std::string_view text, int codepage) {
    if (std::ranges::all_of(text, is_ascii)) return std::string(text);
    return recode(text, utf8_codepage, codepage);
}

std::string printable(std::string_view text, int codepage) {
    const std::string utf8 = to_utf8(text, codepage);
    std::string result;
    for (std::string_view rest = utf8; !rest.empty();) {
        const char32_t c = pop_utf8(rest).value_or(replacement_character);
        if (c < 0x20 || (c >= 0x7F && c < 0xA0))
            result += fmt::format("\\x{:02x}", static_cast<unsigned>(c));
        else
            push_utf8(result, c);
    }
    return result;
}

std::string utf16_to_utf8(std::u16string_view text) {
    std::string result;
    result.reserve(text.size());
    for (std::size_t i = 0; i < text.size(); ++i) {
        char32_t c = text[i];
        if ((c & 0xFC00) == 0xD800 && i + 1 < text.size() && (text[i + 1] & 0xFC00) == 0xDC00)
            c = 0x10000 + ((c & 0x3FF) << 10 | (text[++i] & 0x3FFu));
        push_utf8(result, is_surrogate(c) ? replacement_character : c);
    }
    return result;
}

std::u16string utf8_to_utf16(std::string_view text) {
    std::u16string result;
    while (!text.empty()) {
        const char32_t c = pop_utf8(text).value_or(replacement_character);
        if (c >= 0x10000) result += static_cast<char16_t>(0xD800 | (c - 0x10000) >> 10);
        result += static_cast<char16_t>(c >= 0x10000 ? 0xDC00 | (c & 0x3FF) : c);
    }
    return result;
}

}  // namespace rigmill
