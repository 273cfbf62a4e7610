#pragma once

#include <memory>

#include "lib/render/draw_list.h"

namespace rigmill::render {

/// Along each side of a pixel. A very large picture has fewer.
constexpr int most_samples_a_side = 3;

/// The part of a picture outside which there is only background. It holds whole pixels.
struct Samples {
    Image image;
    int left = 0;
    int top = 0;
};

class Backend {
public:
    virtual ~Backend() = default;

    /// An opaque picture, anti-aliased by drawing it larger and averaging.
    Image draw(const DrawList& list);

    /// Whether several threads may call `draw` at once.
    virtual bool serves_many_threads() const { return false; }

private:
    /// The picture at `size` instead of the list's own, sampled once at the centre of each pixel.
    virtual Samples draw_samples(const DrawList& list, Size size) = 0;
};

/// Needs no display, and gives the same pixels on any number of threads.
std::unique_ptr<Backend> make_cpu_backend();

}  // namespace rigmill::render
