#pragma once

#include "lib/scene/transform.h"

namespace rigmill {

/// The short way from one rotation to another, for slerping it many times.
class Arc {
public:
    Arc() = default;
    Arc(const Quat& a, const Quat& b);

    Quat at(float fraction) const;

private:
    Quat from_{1, 0, 0, 0};
    Quat to_{1, 0, 0, 0};
    float cosine_ = 1;
};

}  // namespace rigmill
