#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace rigmill::x {

/// The numbers that come next in a text, read with AVX2; without that, a batch is empty. It first
/// finds where all of them lie, 32 characters at a time, and then converts four at once. After
/// Langdale and Lemire, "Parsing Gigabytes of JSON per Second" (2019).
class NumberBatch {
public:
    using Place = std::uint16_t;  ///< In the text.

    static constexpr std::size_t capacity = 1024;

    /// How many more values than they are asked for the `read` functions may write.
    static constexpr std::size_t overrun = 3;

    /// Finds up to `most` numbers that are each followed by a usual gap and another number.
    NumberBatch(const char* text, const char* end, std::size_t most);

    std::size_t size() const { return size_; }

    /// `number` may be size(), for what follows the last.
    const char* start_of(std::size_t number) const { return text_ + edges_[2 * number]; }

    /// Both convert `count` numbers from `first` on, and return how many they could. An integer has
    /// up to eight digits. A real has up to seven characters before its point and eight after.
    std::size_t read(std::size_t first, std::size_t count, std::uint32_t* out) const;
    std::size_t read(std::size_t first, std::size_t count, float* out) const;

private:
    const char* text_;
    std::size_t size_ = 0;

    /// The start and end of each number. The rest is room for a last block, and for the overrun.
    std::array<Place, 2 * capacity + 64> edges_;
};

}  // namespace rigmill::x
