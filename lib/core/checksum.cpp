#include "lib/core/checksum.h"

#include <algorithm>
#include <cstring>

#include "lib/core/random.h"

namespace rigmill {

std::uint64_t checksum_of(std::string_view bytes) {
    // SplitMix64's output is a bijection of its seed, so one changed word always changes the sum.
    std::uint64_t sum = Random(bytes.size()).bits();
    for (std::size_t at = 0; at < bytes.size(); at += sizeof(sum)) {
        std::uint64_t word = 0;
        std::memcpy(&word, &bytes[at], std::min(sizeof(word), bytes.size() - at));
        sum = Random(sum ^ word).bits();
    }
    return sum;
}

}  // namespace rigmill
