#pragma once

#include <string>
#include <vector>

#include "cli/frame/context.h"
#include "formats/syntax/images/avi.h"

namespace rigmill::cli {

/// The images of a flip-book, as --frames and --grid name them.
struct FlipBookFiles {
    std::vector<Path> paths;  ///< Images, films, or patterns such as "fire*.png".
    int columns = 1;          ///< Of each image.
    int rows = 1;

    /// Reads "4x2". Throws a usage Error.
    void set_grid(const std::string& text);

    /// "fire" for fire01.png.
    std::string stem() const;

    /// At least two frames, all of the size of the first.
    Film read(Context& context) const;
};

}  // namespace rigmill::cli
