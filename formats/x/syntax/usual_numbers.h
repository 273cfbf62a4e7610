#pragma once

#include <cstdint>
#include <vector>

// Reads numbers that are written as exporters print them, which is where nearly all the time of
// parsing text goes. Each function appends to `values`, moves `at` on to the next value, and
// returns how many it took. It stops at anything unusual, and leaves that to the lexer.
namespace rigmill::x {

/// The usual gap after a value is semicolons, perhaps a comma, then blanks. Null for another.
const char* after_usual_gap(const char* at, const char* end);

std::uint64_t take_usual_numbers(const char*& at, const char* end, std::uint64_t most,
                                 std::vector<std::uint32_t>& values);

std::uint64_t take_usual_numbers(const char*& at, const char* end, std::uint64_t most,
                                 std::vector<float>& values);

/// Whole lists of a size and that many integers.
std::uint64_t take_usual_lists(const char*& at, const char* end, std::uint64_t most,
                               std::vector<std::uint32_t>& values);

/// Whole keys: a time, a size and that many reals. Takes none if the processor lacks AVX2.
std::uint64_t take_usual_keys(const char*& at, const char* end, std::uint64_t most,
                              std::vector<std::uint32_t>& integers, std::vector<float>& reals);

}  // namespace rigmill::x
