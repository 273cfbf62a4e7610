#include "formats/x/syntax/number_batch.h"

#include <algorithm>
#include <bit>
#include <span>
#include <string_view>

#ifdef __x86_64__
#include <immintrin.h>
#endif

#include "lib/core/processor.h"

namespace rigmill::x {

#ifdef __x86_64__

namespace avx2 {
namespace {

using Place = NumberBatch::Place;

constexpr std::size_t block_size = 32;
constexpr std::size_t most_blocks = 512;
constexpr std::size_t longest_number = 16;

RIGMILL_FOR_AVX2 inline __m256i each_byte(char value) {
    return _mm256_set1_epi8(value);
}

/// A lane is 64 bits, and holds eight characters of one number, or a fact about it.
RIGMILL_FOR_AVX2 inline __m256i each_lane(std::int64_t value) {
    return _mm256_set1_epi64x(value);
}

RIGMILL_FOR_AVX2 inline std::uint32_t bits_of(__m256i tests) {
    return static_cast<std::uint32_t>(_mm256_movemask_epi8(tests));
}

/// For 32 characters, all bits or none of each.
struct Kinds {
    __m256i in_number;    ///< From '-' to '9', which has '/' too. Converting refuses that.
    __m256i only_within;  ///< '.' and '/', with which no usual number starts.
    __m256i semicolon;
    __m256i comma;
    __m256i blank;
};

RIGMILL_FOR_AVX2 inline Kinds kinds_of(__m256i text) {
    return {_mm256_cmpgt_epi8(_mm256_add_epi8(text, each_byte(127 - '9')),
                              each_byte(126 - ('9' - '-'))),
            _mm256_cmpeq_epi8(text | each_byte(1), each_byte('/')),
            _mm256_cmpeq_epi8(text, each_byte(';')), _mm256_cmpeq_epi8(text, each_byte(',')),
            _mm256_cmpeq_epi8(text, _mm256_min_epu8(text, each_byte(' ')))};
}

/// The last character of `before`, and then all but the last of `here`.
RIGMILL_FOR_AVX2 inline __m256i one_earlier(__m256i before, __m256i here) {
    return _mm256_alignr_epi8(here, _mm256_permute2x128_si256(before, here, 0x21), 15);
}

/// For each value of a byte, the places of its set bits.
constexpr auto places_of_bits = [] {
    std::array<std::array<Place, 8>, 256> table{};
    for (std::size_t byte = 0; byte < table.size(); ++byte)
        for (std::size_t bits = byte, found = 0; bits != 0; bits &= bits - 1)
            table[byte][found++] = static_cast<Place>(std::countr_zero(bits));
    return table;
}();

/// Writes the places of the set bits, and spoils up to eight after them.
RIGMILL_FOR_AVX2 void list_places(std::span<const std::uint32_t> words, Place* out) {
    __m128i start = _mm_setzero_si128();
#pragma GCC unroll 8
    for (const std::byte byte : std::as_bytes(words)) {
        const auto bits = std::to_integer<unsigned>(byte);
        const __m128i places =
            _mm_loadu_si128(reinterpret_cast<const __m128i*>(&places_of_bits[bits]));
        _mm_storeu_si128(reinterpret_cast<__m128i*>(out), _mm_add_epi16(start, places));
        out += std::popcount(bits);
        start = _mm_add_epi16(start, _mm_set1_epi16(8));
    }
}

/// Writes the places at which a number starts or ends, until there are `enough` or the text stops
/// being numbers and usual gaps. Returns how many they are.
RIGMILL_FOR_AVX2 std::size_t find_edges(std::string_view text, std::size_t enough, Place* out) {
    std::array<std::uint32_t, most_blocks> edges;
    const std::size_t readable = text.size() - std::min(text.size(), longest_number);
    const std::size_t blocks = std::min(readable / block_size, most_blocks);
    std::size_t block = 0;
    std::size_t count = 0;
    __m256i last = each_byte(' ');
    while (block < blocks && count < enough) {
        const __m256i here =
            _mm256_loadu_si256(reinterpret_cast<const __m256i*>(&text[block * block_size]));
        const Kinds is = kinds_of(here);
        const Kinds follows = kinds_of(one_earlier(last, here));
        const __m256i usual = (is.in_number & (follows.in_number | ~is.only_within)) |
                              (is.blank & ~follows.in_number) |
                              ((is.semicolon | is.comma) & (follows.in_number | follows.semicolon));
        const std::uint32_t usual_bits = bits_of(usual);
        edges[block] = bits_of(is.in_number ^ follows.in_number) & usual_bits & ~(usual_bits + 1);
        count += std::popcount(edges[block++]);
        if (~usual_bits != 0) break;
        last = here;
    }
    list_places(std::span(edges).first(block), out);
    return count;
}

/// Four numbers, a lane for each. Places within them count in bits, as shifts do.
struct FourNumbers {
    __m256i head;  ///< The first eight characters, with a digit as its value.
    __m256i tail;  ///< The next eight.
    __m256i length;
};

RIGMILL_FOR_AVX2 inline FourNumbers four_at(const char* text, const Place* edges) {
    const auto number = [&](int i) {
        return reinterpret_cast<const __m128i*>(text + edges[2 * i]);
    };
    const __m256i even = _mm256_loadu2_m128i(number(2), number(0)) ^ each_byte('0');
    const __m256i odd = _mm256_loadu2_m128i(number(3), number(1)) ^ each_byte('0');
    const __m256i places =
        _mm256_cvtepu16_epi32(_mm_loadu_si128(reinterpret_cast<const __m128i*>(edges)));
    const __m256i characters = _mm256_srli_epi64(places, 32) - (places & each_lane(0xFFFFFFFF));
    return {_mm256_unpacklo_epi64(even, odd), _mm256_unpackhi_epi64(even, odd),
            _mm256_slli_epi64(characters, 3)};
}

/// The characters before `place`, after as many zeros as make them eight.
RIGMILL_FOR_AVX2 inline __m256i digits_before(__m256i place, __m256i characters) {
    return _mm256_sllv_epi64(characters, each_lane(64) - place);
}

/// Not zero in the lanes that have a character other than a digit.
RIGMILL_FOR_AVX2 inline __m256i strays_in(__m256i digits) {
    return _mm256_subs_epu8(digits, each_byte(9));
}

/// The values of eight digits: those of all lanes of `low`, and then those of `high`. Neighbours
/// merge into pairs, then into fours, and then the whole.
RIGMILL_FOR_AVX2 inline __m256i values_of(__m256i low, __m256i high) {
    const __m256i tens = _mm256_set1_epi16(1 << 8 | 10);
    const __m256i hundreds = _mm256_set1_epi32(1 << 16 | 100);
    const __m256i fours =
        _mm256_packs_epi32(_mm256_madd_epi16(_mm256_maddubs_epi16(low, tens), hundreds),
                           _mm256_madd_epi16(_mm256_maddubs_epi16(high, tens), hundreds));
    return _mm256_permute4x64_epi64(_mm256_madd_epi16(fours, _mm256_set1_epi32(1 << 16 | 10'000)),
                                    _MM_SHUFFLE(3, 1, 2, 0));
}

/// Both converters return what is not zero in the lanes that they could not convert.
RIGMILL_FOR_AVX2 inline __m256i convert(const FourNumbers& four, std::uint32_t* out) {
    const __m256i digits = digits_before(four.length, four.head);
    _mm_storeu_si128(reinterpret_cast<__m128i*>(out),
                     _mm256_castsi256_si128(values_of(digits, digits)));
    return strays_in(digits) | (four.length > each_lane(64));
}

RIGMILL_FOR_AVX2 inline __m256i convert(const FourNumbers& four, float* out) {
    // Without a point, the number's end stands for one.
    const __m256i points = _mm256_cmpeq_epi8(four.head, each_byte('.' ^ '0'));
    const __m256i before_point = (points - each_lane(1)) & ~points;
    const __m256i point = _mm256_min_epu32(
        _mm256_sad_epu8(before_point & each_byte(8), _mm256_setzero_si256()), four.length);

    const __m256i minus = each_lane('-' ^ '0');
    const __m256i is_negative = (four.head & each_lane(0xFF)) == minus;
    const __m256i whole = digits_before(point, four.head ^ (is_negative & minus));

    // Zeros follow the decimals, so that they count in hundred-millionths.
    const __m256i start = point + each_lane(8);
    const __m256i length = _mm256_max_epu32(four.length, start) - start;
    const __m256i decimals =
        (_mm256_srlv_epi64(four.head, start) | digits_before(start, four.tail)) &
        ~_mm256_sllv_epi64(each_lane(-1), length);

    // This is off by less than such a number can be from halfway between two floats. One that is
    // just halfway is at least 65536, and then the sum rounds to it exactly. So the float is right.
    const __m256i values = values_of(whole, decimals);
    const __m256d magnitudes = _mm256_cvtepi32_pd(_mm256_castsi256_si128(values)) +
                               _mm256_cvtepi32_pd(_mm256_extracti128_si256(values, 1)) * 1e-8;
    const __m256d signs = _mm256_castsi256_pd(_mm256_slli_epi64(is_negative, 63));
    _mm_storeu_ps(out, _mm256_cvtpd_ps(_mm256_or_pd(magnitudes, signs)));

    const __m256i lacks_digits = point == (is_negative & each_lane(8));
    return strays_in(_mm256_max_epu8(whole, decimals)) | lacks_digits |
           (_mm256_max_epu32(start, length) > each_lane(64));
}

template <class T>
[[gnu::flatten]] RIGMILL_FOR_AVX2 std::size_t read_numbers(const char* text, const Place* edges,
                                                           std::size_t count, T* out) {
    for (std::size_t done = 0; done < count; done += 4) {
        const __m256i faults = convert(four_at(text, edges + 2 * done), out + done);
        if (_mm256_testz_si256(faults, faults) != 0) [[likely]]
            continue;
        const int good_lanes = std::countr_one(bits_of(faults == _mm256_setzero_si256())) / 8;
        return std::min(done + good_lanes, count);
    }
    return count;
}

}  // namespace
}  // namespace avx2

NumberBatch::NumberBatch(const char* text, const char* end, std::size_t most) : text_(text) {
    most = std::min(most, capacity);
    const bool may_start = has_avx2() && text != end && *text > ' ';
    const std::size_t found =
        may_start ? avx2::find_edges({text, end}, 2 * most + 1, edges_.data()) : 0;
    std::fill_n(&edges_[found], 2 * (overrun + 1), 0);
    if (found > 0) size_ = std::min((found - 1) / 2, most);
}

std::size_t NumberBatch::read(std::size_t first, std::size_t count, std::uint32_t* out) const {
    return count == 0 ? 0 : avx2::read_numbers(text_, &edges_[2 * first], count, out);
}

std::size_t NumberBatch::read(std::size_t first, std::size_t count, float* out) const {
    return count == 0 ? 0 : avx2::read_numbers(text_, &edges_[2 * first], count, out);
}

#else

NumberBatch::NumberBatch(const char* text, const char* /*end*/, std::size_t /*most*/)
    : text_(text) {
    edges_[0] = 0;
}

std::size_t NumberBatch::read(std::size_t, std::size_t, std::uint32_t*) const {
    return 0;
}

std::size_t NumberBatch::read(std::size_t, std::size_t, float*) const {
    return 0;
}

#endif

}  // namespace rigmill::x
