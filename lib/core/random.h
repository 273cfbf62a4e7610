#pragma once

#include <cstdint>

namespace rigmill {

/// SplitMix64 (Steele, Lea and Flood, 2014). Unlike the standard library's distributions, it gives
/// the same numbers from the same seed on every platform.
class Random {
public:
    explicit Random(std::uint64_t seed) : state_(seed) {}

    std::uint64_t bits() {
        std::uint64_t z = state_ += 0x9E3779B97F4A7C15;
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
        z = (z ^ z >> 27) * 0x94D049BB133111EB;
        return z ^ z >> 31;
    }

    /// In [0, 1).
    float unit() { return static_cast<float>(bits() >> 40) * 0x1p-24f; }
    float between(float low, float high) { return low + (high - low) * unit(); }
    bool chance(float probability) { return unit() < probability; }

    /// In [0, count).
    std::uint32_t below(std::uint64_t count) {
        return static_cast<std::uint32_t>((bits() >> 32) * count >> 32);
    }

private:
    std::uint64_t state_;
};

}  // namespace rigmill
