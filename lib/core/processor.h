#pragma once

/// Marks a function that is compiled for AVX2, and so may be called only if has_avx2().
#ifdef __x86_64__
#define RIGMILL_FOR_AVX2 [[gnu::target("avx2,popcnt")]]
#else
#define RIGMILL_FOR_AVX2
#endif

namespace rigmill {

/// Whether AVX2 and POPCNT may be used. Code that asks must give the same results either way.
bool has_avx2();

/// While this lives, all threads take the plain paths, so that a test can compare the two.
struct WithoutAvx2 {
    WithoutAvx2();
    ~WithoutAvx2();
    WithoutAvx2(const WithoutAvx2&) = delete;
    WithoutAvx2& operator=(const WithoutAvx2&) = delete;
};

}  // namespace rigmill
