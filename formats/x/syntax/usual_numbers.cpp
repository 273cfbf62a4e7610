#include "formats/x/syntax/usual_numbers.h"

#include <algorithm>
#include <array>
#include <bit>
#include <span>

#ifdef __x86_64__
#include <cpuid.h>
#include <tmmintrin.h>
#endif

#include "lib/core/number_text.h"
#include "lib/core/text.h"

namespace rigmill::x {
namespace {

// Inlining keeps the place in the text in a register. Each `past_` function returns where the next
// value starts, or null.

constexpr bool starts_number(char c) {
    return is_digit(c) || c == '-';
}

[[gnu::always_inline]] inline const char* past_gap(const char* at, const char* end) {
    const char* p = at;
    while (p != end && *p == ';') ++p;
    if (p != end && *p == ',') ++p;
    if (p == at) return nullptr;
    while (p != end && static_cast<unsigned char>(*p) <= ' ') ++p;
    return p != end && (starts_number(*p) || *p == '}') ? p : nullptr;
}

/// The same where two more characters are known to follow. Most gaps are one separator.
[[gnu::always_inline]] inline const char* past_inner_gap(const char* at, const char* end) {
    if ((*at == ',' || *at == ';') && starts_number(at[1])) [[likely]]
        return at + 1;
    return past_gap(at, end);
}

/// Eight digits and their gap's first two characters, with a sign.
constexpr std::ptrdiff_t room_for_number = 11;

[[gnu::always_inline]] inline const char* past_number(const char* at, const char* end,
                                                      std::uint32_t& value) {
    if (end - at < room_for_number) return nullptr;
    const int digits = scan_digits(word_at(at), value);
    return digits == 0 ? nullptr : past_inner_gap(at + digits, end);
}

[[gnu::always_inline]] inline const char* past_number(const char* at, const char* end,
                                                      float& value) {
    const char* after = scan_real(at, end, value);
    return after == nullptr ? nullptr : past_gap(after, end);
}

/// Fills `out` as far as it can, and returns how far that is.
template <class T>
[[gnu::always_inline]] inline std::size_t fill_plainly(const char*& at, const char* end,
                                                       std::span<T> out) {
    std::size_t filled = 0;
    for (; filled < out.size(); ++filled) {
        const char* next = past_number(at, end, out[filled]);
        if (next == nullptr) break;
        at = next;
    }
    return filled;
}

#ifdef __x86_64__

/// __builtin_cpu_supports would ask at every start, and a virtual machine is slow to answer.
bool has_ssse3() {
    static const bool has = [] {
        std::array<unsigned, 4> answer{};
        return __get_cpuid(1, &answer[0], &answer[1], &answer[2], &answer[3]) != 0 &&
               (answer[2] & bit_SSSE3) != 0;
    }();
    return has;
}

/// Four numbers from their digits' values, eight to each. Neighbours merge into pairs, which `tens`
/// weighs, then into fours, and then the whole.
[[gnu::target("ssse3"), gnu::always_inline]] inline __m128i merged_digits(__m128i low, __m128i high,
                                                                          __m128i tens) {
    const __m128i hundreds = _mm_set1_epi32(1 << 16 | 100);
    const __m128i fours = _mm_packs_epi32(_mm_madd_epi16(_mm_maddubs_epi16(low, tens), hundreds),
                                          _mm_madd_epi16(_mm_maddubs_epi16(high, tens), hundreds));
    return _mm_madd_epi16(fours, _mm_set1_epi32(1 << 16 | 10'000));
}

/// Four numbers like -0.123456, as nearly all in normals, UVs, weights and keys are.
[[gnu::target("ssse3"), gnu::always_inline]] inline const char* past_four_small_reals(
    const char* at, const char* end, float* out) {
    std::array<std::int64_t, 4> words;
    std::array<int, 4> is_negative;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < 4; ++i) {
        if (end - at < room_for_number) return nullptr;
        is_negative[i] = *at == '-' ? 1 : 0;
        at += is_negative[i];
        words[i] = static_cast<std::int64_t>(word_at(at));
        at = past_inner_gap(at + 8, end);
        if (at == nullptr) return nullptr;
    }

    // A digit becomes its value and the point 0. Anything else then exceeds its limit.
    const auto spelt = [](const char* text) {
        return _mm_set1_epi64x(static_cast<std::int64_t>(word_at(text)));
    };
    const __m128i zeros = spelt("0.000000");
    const __m128i limits = _mm_xor_si128(zeros, spelt("9.999999"));
    const __m128i low = _mm_xor_si128(zeros, _mm_set_epi64x(words[1], words[0]));
    const __m128i high = _mm_xor_si128(zeros, _mm_set_epi64x(words[3], words[2]));
    const __m128i excess = _mm_or_si128(_mm_subs_epu8(low, limits), _mm_subs_epu8(high, limits));
    if (_mm_movemask_epi8(_mm_cmpeq_epi8(excess, _mm_setzero_si128())) != 0xFFFF) return nullptr;

    const __m128i millionths = merged_digits(low, high, _mm_set1_epi64x(0x010A'010A'010A'0001));

    // A float holds seven digits exactly, so the quotient is rounded correctly.
    const __m128 magnitudes = _mm_div_ps(_mm_cvtepi32_ps(millionths), _mm_set1_ps(1e6f));
    const __m128i signs = _mm_slli_epi32(
        _mm_set_epi32(is_negative[3], is_negative[2], is_negative[1], is_negative[0]), 31);
    _mm_storeu_ps(out, _mm_or_ps(magnitudes, _mm_castsi128_ps(signs)));
    return at;
}

[[gnu::target("ssse3")]] std::size_t fill_by_fours(const char*& place, const char* end,
                                                   std::span<float> out) {
    const char* at = place;
    std::size_t filled = 0;
    for (std::size_t got = 4; got == 4; filled += got) {
        const std::span<float> four =
            out.subspan(filled, std::min<std::size_t>(4, out.size() - filled));
        if (const char* next =
                four.size() == 4 ? past_four_small_reals(at, end, four.data()) : nullptr)
            at = next;
        else
            got = fill_plainly(at, end, four);
    }
    place = at;
    return filled;
}

/// A bit for each of 16 characters that is a digit.
[[gnu::always_inline]] inline std::uint64_t digits_at(const char* at) {
    const __m128i text = _mm_loadu_si128(reinterpret_cast<const __m128i*>(at));
    const __m128i is_digit = _mm_and_si128(_mm_cmpgt_epi8(text, _mm_set1_epi8('0' - 1)),
                                           _mm_cmplt_epi8(text, _mm_set1_epi8('9' + 1)));
    return static_cast<std::uint32_t>(_mm_movemask_epi8(is_digit));
}

/// A face like 3;10,11,12 as four values. One look finds where all its numbers end, so that none
/// waits for the one before.
[[gnu::target("ssse3"), gnu::always_inline]] inline const char* past_triangle(const char* at,
                                                                              const char* end,
                                                                              std::uint32_t* out) {
    constexpr std::ptrdiff_t room_for_triangle = 2 + 32;
    if (end - at < room_for_triangle || at[0] != '3' || at[1] != ';') return nullptr;
    at += 2;
    std::uint64_t stops = ~(digits_at(at) | digits_at(at + 16) << 16);
    std::array<std::int64_t, 3> words;
    int stop = -1;
#pragma GCC unroll 3
    for (std::size_t i = 0; i < 3; ++i, stops &= stops - 1) {
        const int start = stop + 1;
        stop = std::countr_zero(stops);
        const int digits = stop - start;
        if (digits < 1 || digits > 8 || (i < 2 && at[stop] != ',')) return nullptr;
        words[i] = static_cast<std::int64_t>(word_at(at + start) << (64 - 8 * digits));
    }
    const __m128i values = _mm_set1_epi8(0x0F);
    const __m128i low = _mm_and_si128(values, _mm_set_epi64x(words[0], std::int64_t{3} << 56));
    const __m128i high = _mm_and_si128(values, _mm_set_epi64x(words[2], words[1]));
    _mm_storeu_si128(reinterpret_cast<__m128i*>(out),
                     merged_digits(low, high, _mm_set1_epi16(0x010A)));
    return past_gap(at + stop, end);
}

/// Fills `out` with as many as it can, and returns how many those are.
[[gnu::target("ssse3")]] std::size_t fill_with_triangles(const char*& place, const char* end,
                                                         std::span<std::uint32_t> out) {
    const char* at = place;
    std::size_t count = 0;
    for (; count < out.size() / 4; ++count) {
        const char* next = past_triangle(at, end, &out[4 * count]);
        if (next == nullptr) break;
        at = next;
    }
    place = at;
    return count;
}

#endif

/// Values are collected so many at a time, which is quicker than appending each.
constexpr std::size_t chunk_size = 256;

template <class T, class Fill>
std::uint64_t take_in_chunks(const char*& place, std::uint64_t most, std::vector<T>& values,
                             Fill fill) {
    std::array<T, chunk_size> chunk;
    const char* at = place;
    std::uint64_t taken = 0;
    for (std::size_t got = chunk_size; got == chunk_size; taken += got) {
        got = fill(at, std::span(chunk).first(std::min<std::uint64_t>(chunk_size, most - taken)));
        if (got == 1)
            values.push_back(chunk[0]);
        else
            values.insert(values.end(), chunk.data(), chunk.data() + got);
    }
    place = at;
    return taken;
}

}  // namespace

const char* after_usual_gap(const char* at, const char* end) {
    return past_gap(at, end);
}

std::uint64_t take_usual_numbers(const char*& at, const char* end, std::uint64_t most,
                                 std::vector<std::uint32_t>& values) {
    return take_in_chunks(at, most, values, [end](const char*& from, std::span<std::uint32_t> out) {
        return fill_plainly(from, end, out);
    });
}

std::uint64_t take_usual_numbers(const char*& at, const char* end, std::uint64_t most,
                                 std::vector<float>& values) {
    return take_in_chunks(at, most, values, [end](const char*& from, std::span<float> out) {
#ifdef __x86_64__
        if (has_ssse3()) return fill_by_fours(from, end, out);
#endif
        return fill_plainly(from, end, out);
    });
}

std::uint64_t take_usual_lists(const char*& at, const char* end, std::uint64_t most,
                               std::vector<std::uint32_t>& values) {
    constexpr std::size_t longest_list = 64;
    std::array<std::uint32_t, chunk_size + longest_list> chunk;
    const char* next_list = at;
    std::uint64_t taken = 0;
    for (std::size_t used = chunk_size; used >= chunk_size;) {
        used = 0;
#ifdef __x86_64__
        if (has_ssse3()) {
            const std::size_t room = 4 * std::min<std::uint64_t>(chunk_size / 4, most - taken);
            used = 4 * fill_with_triangles(next_list, end, std::span(chunk).first(room));
            taken += used / 4;
        }
#endif
        for (; used < chunk_size && taken < most; ++taken) {
            std::uint32_t size = 0;
            const char* next = past_number(next_list, end, size);
            if (next == nullptr || size >= longest_list) break;
            if (fill_plainly(next, end, std::span(&chunk[used + 1], size)) < size) break;
            chunk[used] = size;
            used += 1 + size;
            next_list = next;
        }
        values.insert(values.end(), chunk.data(), chunk.data() + used);
    }
    at = next_list;
    return taken;
}

}  // namespace rigmill::x
