#pragma once

// Functions that give the same bits on every platform, because they use nothing but arithmetic and
// square roots, whose results IEEE 754 fixes. std::sin and its kin differ in the last bit between
// C libraries, and a branching tree or a falling body magnifies one bit. All are right to 1e-11.
namespace rigmill::portable {

double sine(double degrees);
double cosine(double degrees);

/// The angle in radians from +x to (x, y), between -pi and pi; 0 for the origin.
double arc_tangent(double y, double x);

/// e to the power of `x`. Its error is relative.
double exponential(double x);

}  // namespace rigmill::portable
