#include "lib/core/checksum.h"

#include <cstring>

#include "lib/core/random.h"

namespace rigmill {

std::uint64_t checksum_of(std::string_view bytes) {
    // SplitMix64's output is a bijection of its seed, so one changed word always changes the sum.
    std::uint64_t sum = Random(bytes.size()).bits();
    std::uint64_t word = 0;
    for (; bytes.size() >= sizeof(word); bytes.remove_prefix(sizeof(word))) {
        std::memcpy(&word, bytes.data(), sizeof(word));
        sum = Random(sum ^ word).bits();
    }
    if (bytes.empty()) return sum;
    word = 0;
    std::memcpy(&word, bytes.data(), bytes.size());
    return Random(sum ^ word).bits();
}

}  // namespace rigmill
