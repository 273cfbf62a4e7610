#pragma once

#include <cmath>
#include <string_view>

#include "lib/core/number_text.h"

namespace rigmill::obj {

/// Reads a vertex or a face as exporters print them: one space before each value, and nothing odd.
/// Such lines are nearly all of a large file. Where a step fails, the Scanner must read the line.
class UsualLine {
public:
    /// `text` starts after the keyword and may run on past the line.
    explicit UsualLine(std::string_view text) : at_(text.data()), end_(at_ + text.size()) {}

    const char* place() const { return at_; }

    [[gnu::always_inline]] bool take(char c) {
        if (at_ == end_ || *at_ != c) return false;
        ++at_;
        return true;
    }

    [[gnu::always_inline]] bool take_line_end() {
        constexpr std::string_view of_windows = "\r\n";
        if (take('\n')) return true;
        if (!std::string_view(at_, end_).starts_with(of_windows)) return false;
        at_ += of_windows.size();
        return true;
    }

    /// All that is left of the line.
    template <class Vector>
    [[gnu::always_inline]] bool take_reals(Vector& values) {
        for (int i = 0; i < Vector::length(); ++i) {
            if (!take(' ')) return false;
            at_ = scan_real(at_, end_, values[i]);
            if (at_ == nullptr || !std::isfinite(values[i])) return false;
        }
        return take_line_end();
    }

    /// One that counts from 1 up to `total`, as one that counts from 0.
    [[gnu::always_inline]] bool take_index(std::uint32_t total, std::uint32_t& index) {
        if (end_ - at_ < 8) return false;
        std::uint32_t number = 0;
        at_ += scan_digits(word_at(at_), number);
        index = number - 1;
        return index < total;
    }

private:
    const char* at_;
    const char* end_;
};

}  // namespace rigmill::obj
