#pragma once

#include "lib/scene/arc.h"
#include "lib/scene/transform.h"

namespace rigmill {

/// An affine matrix as translation * rotation * stretch. The stretch is upper triangular, with the
/// scale on its diagonal and the shear (xy, xz, yz) above it.
struct Decomposition {
    Srt srt;
    Vec3 shear{0};

    /// Whether it has neither a mirror nor a collapsed axis, and so owes nothing to `previous` but
    /// the quaternion's sign.
    bool is_unambiguous() const;
};

/// Factors `m` by Gram-Schmidt. A matrix leaves some things open, and `previous` settles them so
/// that a sequence stays continuous: which axes carry a mirror, the rotation where the scale is
/// zero, and the sign of the quaternion.
Decomposition decompose(const Mat4& m, const Srt& previous = {});

Mat4 recompose(const Decomposition& parts);

/// Blends matrices as D3DX does, by their scale, rotation and translation. Shear blends too, so
/// that the result is continuous and any stretch of a blend is itself a blend.
Mat4 interpolate(const Mat4& a, const Mat4& b, float fraction);

/// The same in two steps, for many fractions between the same matrices.
class MatrixBlend {
public:
    MatrixBlend(const Mat4& a, const Mat4& b);

    /// The same from their parts, if those are unambiguous.
    MatrixBlend(const Decomposition& a, const Decomposition& b)
        : from_(a), to_(b), turn_(a.srt.rotation, b.srt.rotation) {}

    /// Becomes the blend from `b`, where it ended so far, to `c`.
    void move_on(const Mat4& b, const Mat4& c);

    Mat4 at(float fraction) const;
    bool is_half_turn() const { return turn_.is_half_turn(); }

private:
    Decomposition from_;
    Decomposition to_;
    Arc turn_;
};

/// How far `m` is from anything an Srt can hold: the largest sine of the angle by which its axes
/// are out of square, or the largest stray value in its last row.
float shear_of(const Mat4& m);

/// More than this is real shear, not the rounding of a file with six decimals.
constexpr float shear_tolerance = 1e-4f;

}  // namespace rigmill
