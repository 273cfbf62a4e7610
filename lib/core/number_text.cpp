#include "lib/core/number_text.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include <fast_float/fast_float.h>

namespace rigmill {
namespace {

template <class Real>
const char* scan_with_fast_float(const char* text, const char* end, Real& value) {
    if (text != end && *text == '+') ++text;
    const auto result = fast_float::from_chars(text, end, value);
    return result.ec == std::errc::invalid_argument ? nullptr : result.ptr;
}

template <class Real>
char* print_shortest_fixed(char* out, Real value) {
    char* end = std::to_chars(out, out + longest_number_text, value, std::chars_format::fixed).ptr;
    return std::find(out, end, '.') == end ? std::copy_n(".0", 2, end) : end;
}

}  // namespace

const char* scan_any_real(const char* text, const char* end, float& value) {
    return scan_with_fast_float(text, end, value);
}

const char* scan_any_real(const char* text, const char* end, double& value) {
    return scan_with_fast_float(text, end, value);
}

char* print_real(char* out, float value) {
    // Most values came from text with six decimals. Below 8, floats are less than a millionth
    // apart, so six decimals that read back are the shortest form once their zeros are trimmed.
    const float magnitude = std::abs(value);
    if (!(magnitude < 8)) return print_shortest_fixed(out, value);
    auto millionths = static_cast<std::uint32_t>(static_cast<double>(magnitude) * 2e6 + 1) / 2;
    if (static_cast<float>(millionths / 1e6) != magnitude) return print_shortest_fixed(out, value);

    *out = '-';
    out += std::signbit(value) ? 1 : 0;
    *out++ = static_cast<char>('0' + millionths / 1'000'000);
    *out++ = '.';
    millionths %= 1'000'000;
    do {
        *out++ = static_cast<char>('0' + millionths / 100'000);
        millionths = millionths % 100'000 * 10;
    } while (millionths != 0);
    return out;
}

char* print_real(char* out, double value) {
    return print_shortest_fixed(out, value);
}

char* print_integer(char* out, std::int64_t value) {
    return std::to_chars(out, out + longest_number_text, value).ptr;
}

void TextBuffer::put(std::string_view text) {
    if (text.size() <= longest_number_text) {
        advance_to(std::copy(text.begin(), text.end(), room()));
    } else {
        flush();
        text_ += text;
    }
}

void TextBuffer::flush() {
    text_.append(pending_, used_);
    used_ = 0;
}

std::string TextBuffer::finish() {
    flush();
    return std::move(text_);
}

}  // namespace rigmill
