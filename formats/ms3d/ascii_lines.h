#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "lib/core/diagnostic.h"

namespace rigmill::ms3d {

/// A cursor over the lines of an ASCII model, which passes over empty ones and comments. Each
/// function throws an Error that names the line and `what` it should have held.
class AsciiLines {
public:
    AsciiLines(std::string_view text, Diagnostics& diagnostics);

    bool at_end() const { return next_.empty(); }
    std::string_view peek() const { return next_; }

    /// Moves on to the next line, whose fields are then taken from the left.
    void open(std::string_view what);

    /// Opens a line such as "Meshes: 3" and gives its number, if the next line has that title.
    std::optional<std::size_t> titled_count(std::string_view title);

    /// Opens a line that holds only a count.
    std::size_t count(std::string_view what);

    std::string_view quoted();
    float real();
    int integer();

    /// An integer from 0 to below `count`, or if `may_be_none` also a negative one.
    int index(std::size_t count, std::string_view of_what, bool may_be_none = false);

    Location where() const { return at_line(line_); }

private:
    void find_next();
    double number();
    std::size_t checked_count();

    Diagnostics& diagnostics_;
    std::string_view rest_;
    std::string_view next_;
    std::string_view fields_;  ///< What is left of the open line.
    std::string what_;
    std::size_t line_ = 0;
    std::size_t next_line_ = 0;
};

}  // namespace rigmill::ms3d
