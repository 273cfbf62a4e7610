#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "lib/image/image.h"

namespace rigmill::png {

/// Some rows of a picture, filtered and deflated on their own.
struct Stripe {
    std::string packed;
    std::uint32_t checksum = 0;  ///< Of the bytes that it unpacks to,
    std::size_t size = 0;        ///< and their number.
};

/// Makes one PNG of drawings that lie one below the other. Each is packed as it comes, so the whole
/// picture is never in memory.
class Stack {
public:
    Stack(std::size_t count, bool has_alpha) : parts_(count), has_alpha_(has_alpha) {}

    /// All must be equally wide. Threads may fill different places at once.
    void put(std::size_t place, const Image& drawing);

    // These three need every place to be filled.
    int width() const { return parts_.front().width; }
    int height() const;
    std::string file() const;

private:
    struct Part {
        int width = 0;
        int height = 0;
        std::vector<Stripe> stripes;
    };

    std::vector<Part> parts_;
    bool has_alpha_;
};

}  // namespace rigmill::png
