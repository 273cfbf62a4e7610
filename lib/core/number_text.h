#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>

// Exact and fast conversion between numbers and text, for the inner loops of text formats.
namespace rigmill {

/// Reads a decimal number, with optional sign and exponent, from the start of [text, end) and
/// rounds it correctly. Returns where it ends, or null if there is none.
const char* scan_any_real(const char* text, const char* end, float& value);
const char* scan_any_real(const char* text, const char* end, double& value);

/// Eight characters, with the first in the lowest byte.
[[gnu::always_inline]] inline std::uint64_t word_at(const char* text) {
    std::uint64_t bytes = 0;
    std::memcpy(&bytes, text, 8);
    return bytes;
}

/// Reads the digits that come first in a word, and returns how many they are.
[[gnu::always_inline]] inline int scan_digits(std::uint64_t bytes, std::uint32_t& value) {
    constexpr std::uint64_t each_byte = 0x0101010101010101;
    bytes ^= each_byte * '0';  // A digit becomes its value, and anything else exceeds 9.
    const std::uint64_t others = (bytes | (bytes + each_byte * (0x80 - 10))) & each_byte * 0x80;
    const int count = std::countr_zero(others) / 8;
    if (count == 0) return 0;

    // Neighbours merge into pairs, then fours, then the whole.
    bytes <<= 64 - 8 * count;
    bytes = (bytes * (10 << 8 | 1)) >> 8 & 0x00FF00FF00FF00FF;
    bytes = (bytes * (100 << 16 | 1)) >> 16 & 0x0000FFFF0000FFFF;
    value = static_cast<std::uint32_t>((bytes * (10000ULL << 32 | 1)) >> 32);
    return count;
}

/// scan_any_real, with a short cut for what exporters print: a few digits, a point, a few more.
[[gnu::always_inline]] inline const char* scan_real(const char* text, const char* end,
                                                    float& value) {
    static constexpr double powers_of_ten[] = {1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8};
    constexpr std::ptrdiff_t most_whole_digits = 6;
    constexpr std::ptrdiff_t most_decimals = 8;
    if (end - text < most_whole_digits + most_decimals + 4) return scan_any_real(text, end, value);

    const bool negative = *text == '-';
    const char* const start = text + (negative ? 1 : 0);
    const auto goes_on = [](char c) {
        return static_cast<unsigned>(c - '0') < 10 || (c | 0x20) == 'e';
    };

    // Most are like 0.123456, which is read as 00123456. A float holds so many millionths exactly.
    if (start[1] == '.' && !goes_on(start[8])) {
        const std::uint64_t word = word_at(start);
        std::uint32_t millionths = 0;
        if (scan_digits((word & ~0xFFFFULL) | (word & 0xFF) << 8 | '0', millionths) == 8) {
            value = static_cast<float>(static_cast<int>(millionths)) / (negative ? -1e6f : 1e6f);
            return start + 8;
        }
    }

    const char* p = start;
    int whole = 0;
    for (; p - start < most_whole_digits && static_cast<unsigned>(*p - '0') < 10; ++p)
        whole = whole * 10 + (*p - '0');
    if (p == start || *p++ != '.') return scan_any_real(text, end, value);
    std::uint32_t fraction = 0;
    const int decimals = scan_digits(word_at(p), fraction);
    p += decimals;
    if (goes_on(*p)) return scan_any_real(text, end, value);

    // Both operands are exact. With at most 8 decimals the quotient is either exactly halfway
    // between two floats or further from halfway than a double's rounding error, so rounding twice
    // gives the same as rounding once.
    const double unit = powers_of_ten[decimals];
    const auto magnitude = static_cast<float>((whole * unit + fraction) / unit);
    value = negative ? -magnitude : magnitude;
    return p;
}

/// Room that print_real and print_integer may use.
constexpr std::size_t longest_number_text = 352;

/// Prints the shortest text that reads back as the finite `value`, always with a point and never
/// with an exponent. Returns where it ends.
char* print_real(char* out, float value);
char* print_real(char* out, double value);
char* print_integer(char* out, std::int64_t value);

/// Collects text at the speed of a pointer increment.
class TextBuffer {
public:
    explicit TextBuffer(std::size_t expected_size = 0) { text_.reserve(expected_size); }
    TextBuffer(const TextBuffer&) = delete;
    TextBuffer& operator=(const TextBuffer&) = delete;

    void put(char c) { advance_to(&(*room() = c) + 1); }
    void put(std::string_view text);
    void put_real(float value) { advance_to(print_real(room(), value)); }
    void put_real(double value) { advance_to(print_real(room(), value)); }
    void put_integer(std::int64_t value) { advance_to(print_integer(room(), value)); }

    std::string finish();

private:
    char* room() {
        if (used_ > sizeof(pending_) - longest_number_text) flush();
        return pending_ + used_;
    }
    void advance_to(const char* end) { used_ = static_cast<std::size_t>(end - pending_); }
    void flush();

    std::string text_;
    char pending_[16384];
    std::size_t used_ = 0;
};

}  // namespace rigmill
