#pragma once

#include <cmath>
#include <utility>
#include <vector>

#include "lib/core/diagnostic.h"

namespace rigmill {

/// For readers of binary floats: puts 0 in place of NaN and infinity, and warns of the first.
class FiniteNumbers {
public:
    explicit FiniteNumbers(Diagnostics& diagnostics, Location where = {})
        : diagnostics_(diagnostics), where_(std::move(where)) {}

    /// Takes floats, vectors, matrices and arrays of them.
    template <class... T>
    void repair(T&... values) const {
        (repair_one(values), ...);
    }

    template <class T>
    T operator()(T value) const {
        repair_one(value);
        return value;
    }

private:
    void repair_one(float& value) const {
        if (std::isfinite(value)) return;
        value = 0;
        if (!std::exchange(has_warned_, true))
            diagnostics_.warn("not-finite", where_, "a number that is not finite was read as 0");
    }

    template <class T>
    void repair_one(std::vector<T>& values) const {
        for (T& value : values) repair_one(value);
    }

    template <class VectorOrMatrix>
    void repair_one(VectorOrMatrix& value) const {
        for (int i = 0; i < VectorOrMatrix::length(); ++i) repair_one(value[i]);
    }

    Diagnostics& diagnostics_;
    Location where_;
    mutable bool has_warned_ = false;
};

}  // namespace rigmill
