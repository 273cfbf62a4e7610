#pragma once

#include <cmath>

#include "lib/core/diagnostic.h"

namespace rigmill {

/// For readers of binary floats: passes numbers and vectors through, with 0 and a warning in place
/// of NaN and infinity.
class FiniteNumbers {
public:
    explicit FiniteNumbers(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

    float operator()(float value) const {
        if (std::isfinite(value)) return value;
        diagnostics_.warn("not-finite", {}, "a number that is not finite was read as 0");
        return 0;
    }

    template <class Vector>
    Vector operator()(Vector v) const {
        for (int i = 0; i < Vector::length(); ++i) v[i] = (*this)(v[i]);
        return v;
    }

private:
    Diagnostics& diagnostics_;
};

}  // namespace rigmill
