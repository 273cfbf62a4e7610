#include "formats/x/syntax/usual_numbers.h"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "formats/x/syntax/number_batch.h"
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

// Each `take_` function below takes up to `most` items, moves `at` past them, and returns how many
// they are. Values are collected in a chunk first, which is quicker than appending each.

constexpr std::size_t most_plain_numbers = 256;

template <class T>
using BatchChunk = std::array<T, NumberBatch::capacity + NumberBatch::overrun>;

template <class T>
void append_chunk(std::vector<T>& values, const T* chunk, std::size_t size) {
    if (size == 1)
        values.push_back(*chunk);
    else
        values.insert(values.end(), chunk, chunk + size);
}

template <class T>
std::size_t take_plain_numbers(const char*& place, const char* end, std::size_t most,
                               std::vector<T>& values) {
    std::array<T, most_plain_numbers> chunk;
    const char* at = place;
    const std::size_t taken = fill_plainly(at, end, std::span(chunk).first(most));
    append_chunk(values, chunk.data(), taken);
    place = at;
    return taken;
}

std::size_t take_plain_lists(const char*& place, const char* end, std::size_t most,
                             std::vector<std::uint32_t>& values) {
    constexpr std::size_t longest_list = 64;
    std::array<std::uint32_t, most_plain_numbers + longest_list> chunk;
    const char* at = place;
    std::size_t used = 0;
    std::size_t taken = 0;
    for (; taken < most; ++taken) {
        if (used >= most_plain_numbers) append_chunk(values, chunk.data(), std::exchange(used, 0));
        std::uint32_t size = 0;
        const char* next = past_number(at, end, size);
        if (next == nullptr || size >= longest_list) break;
        if (fill_plainly(next, end, std::span(&chunk[used + 1], size)) < size) break;
        chunk[used] = size;
        used += 1 + size;
        at = next;
    }
    append_chunk(values, chunk.data(), used);
    place = at;
    return taken;
}

template <class T>
std::size_t take_batch_of_numbers(const NumberBatch& batch, const char*& at, std::uint64_t most,
                                  std::vector<T>& values) {
    BatchChunk<T> chunk;
    const std::size_t taken =
        batch.read(0, std::min<std::uint64_t>(batch.size(), most), chunk.data());
    append_chunk(values, chunk.data(), taken);
    at = batch.start_of(taken);
    return taken;
}

std::size_t take_batch_of_lists(const NumberBatch& batch, const char*& at, std::uint64_t most,
                                std::vector<std::uint32_t>& values) {
    BatchChunk<std::uint32_t> chunk;
    const std::size_t integers = batch.read(0, batch.size(), chunk.data());
    std::size_t used = 0;
    std::size_t taken = 0;
    for (; taken < most && used < integers && chunk[used] < integers - used; ++taken)
        used += 1 + chunk[used];
    append_chunk(values, chunk.data(), used);
    at = batch.start_of(used);
    return taken;
}

std::size_t take_batch_of_keys(const NumberBatch& batch, const char*& at, std::uint64_t most,
                               std::vector<std::uint32_t>& integers, std::vector<float>& reals) {
    BatchChunk<std::uint32_t> times_and_sizes;
    BatchChunk<float> chunk;
    std::size_t used = 0;
    std::size_t taken = 0;
    for (; taken < most && used + 2 <= batch.size(); ++taken) {
        if (batch.read(used, 2, &times_and_sizes[2 * taken]) < 2) break;
        const std::size_t size = times_and_sizes[2 * taken + 1];
        if (used + 2 + size > batch.size()) break;
        if (batch.read(used + 2, size, &chunk[used - 2 * taken]) < size) break;
        used += 2 + size;
    }
    append_chunk(integers, times_and_sizes.data(), 2 * taken);
    append_chunk(reals, chunk.data(), used - 2 * taken);
    at = batch.start_of(used);
    return taken;
}

/// Calls `take(batch, most)`, which moves `at`, until that gets nothing. What a batch has beyond an
/// unusual number was found in vain, so the first ones are small.
template <class Take>
std::uint64_t take_batches(const char* const& at, const char* end, std::uint64_t most, Take take) {
    std::uint64_t taken = 0;
    for (std::size_t size = 64; taken < most; size = std::min(4 * size, NumberBatch::capacity)) {
        const std::size_t got = take(NumberBatch(at, end, size), most - taken);
        if (got == 0) break;
        taken += got;
    }
    return taken;
}

/// The plain way has the first few items, which is all of a short run, and what batches leave.
template <class TakePlainly, class TakeBatch>
std::uint64_t take_either_way(const char* const& at, const char* end, std::uint64_t most,
                              TakePlainly take_plainly, TakeBatch take_batch) {
    std::uint64_t taken = 0;
    for (std::uint64_t few = 16; taken < most; few = most_plain_numbers) {
        const std::size_t wanted = std::min(few, most - taken);
        const std::size_t got = take_plainly(wanted);
        taken += got;
        if (got < wanted) break;
        taken += take_batches(at, end, most - taken, take_batch);
    }
    return taken;
}

template <class T>
std::uint64_t take_numbers(const char*& at, const char* end, std::uint64_t most,
                           std::vector<T>& values) {
    return take_either_way(
        at, end, most, [&](std::size_t few) { return take_plain_numbers(at, end, few, values); },
        [&](const NumberBatch& batch, std::uint64_t left) {
            return take_batch_of_numbers(batch, at, left, values);
        });
}

}  // namespace

const char* after_usual_gap(const char* at, const char* end) {
    return past_gap(at, end);
}

std::uint64_t take_usual_numbers(const char*& at, const char* end, std::uint64_t most,
                                 std::vector<std::uint32_t>& values) {
    return take_numbers(at, end, most, values);
}

std::uint64_t take_usual_numbers(const char*& at, const char* end, std::uint64_t most,
                                 std::vector<float>& values) {
    return take_numbers(at, end, most, values);
}

std::uint64_t take_usual_lists(const char*& at, const char* end, std::uint64_t most,
                               std::vector<std::uint32_t>& values) {
    return take_either_way(
        at, end, most, [&](std::size_t few) { return take_plain_lists(at, end, few, values); },
        [&](const NumberBatch& batch, std::uint64_t left) {
            return take_batch_of_lists(batch, at, left, values);
        });
}

std::uint64_t take_usual_keys(const char*& at, const char* end, std::uint64_t most,
                              std::vector<std::uint32_t>& integers, std::vector<float>& reals) {
    return take_batches(at, end, most, [&](const NumberBatch& batch, std::uint64_t left) {
        return take_batch_of_keys(batch, at, left, integers, reals);
    });
}

}  // namespace rigmill::x
