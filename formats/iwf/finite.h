#pragma once

#include <cmath>
#include <vector>

#include "lib/core/diagnostic.h"
#include "lib/scene/transform.h"

namespace rigmill::iwf {

/// Sets each float that is infinite or not a number to 0, and warns of the first.
class FiniteRepair {
public:
    FiniteRepair(Location where, Diagnostics& diagnostics)
        : where_(std::move(where)), diagnostics_(diagnostics) {}

    /// Takes floats, vectors, matrices and arrays of them.
    template <class... T>
    void operator()(T&... values) {
        (repair(values), ...);
    }

private:
    void repair(float& value) {
        if (std::isfinite(value)) return;
        value = 0;
        if (!std::exchange(warned_, true))
            diagnostics_.warn("not-finite", where_, "a number that is not finite is taken as 0");
    }

    template <class T>
    void repair(std::vector<T>& values) {
        for (T& value : values) repair(value);
    }

    template <class VectorOrMatrix>
    void repair(VectorOrMatrix& value) {
        for (int i = 0; i < VectorOrMatrix::length(); ++i) repair(value[i]);
    }

    Location where_;
    Diagnostics& diagnostics_;
    bool warned_ = false;
};

}  // namespace rigmill::iwf
