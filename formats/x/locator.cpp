#include "formats/x/locator.h"

#include <algorithm>

namespace rigmill::x {

Location Locator::operator()(std::size_t offset) const {
    if (text_.empty()) return at_offset(offset);
    for (; counted_ < std::min(offset, text_.size()); ++counted_) {
        const char c = text_[counted_];
        if (c == '\n' || (c == '\r' && text_.substr(counted_ + 1, 1) != "\n"))
            line_starts_.push_back(counted_ + 1);
    }
    const auto next = std::ranges::upper_bound(line_starts_, offset);
    return at_line(static_cast<std::size_t>(next - line_starts_.begin()), offset - next[-1] + 1);
}

}  // namespace rigmill::x
