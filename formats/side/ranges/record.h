#pragma once

#include <optional>
#include <string_view>

#include "formats/side/ranges/labels.h"

namespace rigmill::ranges {

/// A range whose fields come one by one.
class RangeRecord {
public:
    /// Throws an Error if the field needs a number and the text is none.
    void set(Label label, std::string_view text, const Location& where);

    bool has(Label label) const;
    bool has_both_ends() const;

    /// Nothing if it has neither end. Throws an Error if it has only one, or two in different
    /// units. Where it has both frames and times, the times count.
    std::optional<Range> finish() const;

private:
    struct Amount {
        double value;
        Unit unit;
    };
    struct Ends {
        std::optional<Amount> first;
        std::optional<Amount> last;
        std::optional<Amount> length;

        bool are_complete() const { return first && (last || length); }
    };

    static Amount amount_of(std::string_view text, Unit unit, const Location& where);
    void set_amount(Field field, Amount amount);
    void set_span(Unit unit, std::string_view text, const Location& where);
    void set_loop(std::string_view text);
    Range between(const Ends& ends) const;

    Range range_;
    Ends counts_;  ///< In frames or ticks, or in no stated unit.
    Ends times_;   ///< In seconds.
};

}  // namespace rigmill::ranges
