#pragma once

#include "lib/scene/transform.h"

namespace rigmill {

/// The short way from one rotation to another, for slerping it many times.
class Arc {
public:
    Arc() = default;
    Arc(const Quat& a, const Quat& b);

    Quat at(float fraction) const;

    /// To about a degree. Then rounding may decide which way is the short one.
    bool is_half_turn() const { return cosine_ < 0.01f; }

private:
    Quat from_{1, 0, 0, 0};
    Quat to_{1, 0, 0, 0};
    float cosine_ = 1;
};

}  // namespace rigmill
