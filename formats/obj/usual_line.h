#pragma once

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include <bit>
#include <cmath>
#include <cstdint>
#include <string_view>

#include "lib/core/number_text.h"

namespace rigmill::obj {

/// Reads a vertex or a face as exporters print them: one space before each value, and nothing odd.
/// Such lines are nearly all of a large file. Where a step fails, the Scanner must read the line.
class UsualLine {
public:
    /// `text` starts after the keyword and may run on past the line.
    explicit UsualLine(std::string_view text) : at_(text.data()), end_(at_ + text.size()) {}

    const char* place() const { return at_; }

    [[gnu::always_inline]] bool take(char c) {
        if (at_ == end_ || *at_ != c) return false;
        ++at_;
        return true;
    }

    [[gnu::always_inline]] bool take_line_end() {
        constexpr std::string_view of_windows = "\r\n";
        if (take('\n')) return true;
        if (!std::string_view(at_, end_).starts_with(of_windows)) return false;
        at_ += of_windows.size();
        return true;
    }

    /// All that is left of the line.
    template <class Vector>
    [[gnu::always_inline]] bool take_reals(Vector& values) {
        for (int i = 0; i < Vector::length(); ++i) {
            if (!take(' ')) return false;
            at_ = scan_real(at_, end_, values[i]);
            if (at_ == nullptr || !std::isfinite(values[i])) return false;
        }
        return take_line_end();
    }

    /// One that counts from 1 up to `total`, as one that counts from 0.
    [[gnu::always_inline]] bool take_index(std::uint32_t total, std::uint32_t& index) {
        if (end_ - at_ < 8) return false;
        std::uint32_t number = 0;
        at_ += scan_digits(word_at(at_), number);
        index = number - 1;
        return index < total;
    }

private:
    const char* at_;
    const char* end_;
};

/// Calls `take(next_line)` for each line of the text, for as long as that returns true. It looks at
/// 64 characters at once, and leaves the last few, and all from a backslash or a lone CR on.
template <class Take>
void pass_usual_lines([[maybe_unused]] std::string_view text, [[maybe_unused]] Take take) {
#ifdef __SSE2__
    constexpr std::size_t block_size = 64;
    const auto find = [](char c, const char* at) {
        const __m128i sixteen = _mm_loadu_si128(reinterpret_cast<const __m128i*>(at));
        return _mm_cmpeq_epi8(sixteen, _mm_set1_epi8(c));
    };
    for (; text.size() > block_size; text.remove_prefix(block_size)) {
        std::uint64_t line_ends = 0;
        __m128i odd = _mm_setzero_si128();
        for (std::size_t i = 0; i < block_size; i += 16) {
            const char* const at = &text[i];
            line_ends |= static_cast<std::uint64_t>(_mm_movemask_epi8(find('\n', at))) << i;
            odd |= find('\\', at) | (find('\r', at) & ~find('\n', at + 1));
        }
        if (_mm_movemask_epi8(odd) != 0) return;
        for (; line_ends != 0; line_ends &= line_ends - 1)
            if (!take(text.data() + std::countr_zero(line_ends) + 1)) return;
    }
#endif
}

}  // namespace rigmill::obj
