#include "lib/core/processor.h"

#ifdef __x86_64__
#include <cpuid.h>
#endif

#include <atomic>

namespace rigmill {
namespace {

std::atomic<bool> is_avx2_allowed = true;

/// __builtin_cpu_supports would ask at every start, and a virtual machine is slow to answer.
bool ask_for_avx2() {
#ifdef __x86_64__
    const auto has_all = [](unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; };
    unsigned a = 0;
    unsigned b = 0;
    unsigned c = 0;
    unsigned d = 0;
    if (__get_cpuid(1, &a, &b, &c, &d) == 0 || !has_all(c, bit_OSXSAVE | bit_AVX | bit_POPCNT))
        return false;

    constexpr unsigned wide_registers = 0b110;  // The system must save them between threads.
    asm("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    return has_all(a, wide_registers) && __get_cpuid_count(7, 0, &a, &b, &c, &d) != 0 &&
           has_all(b, bit_AVX2);
#else
    return false;
#endif
}

}  // namespace

bool has_avx2() {
    static const bool has = ask_for_avx2();
    return has && is_avx2_allowed;
}

WithoutAvx2::WithoutAvx2() {
    is_avx2_allowed = false;
}

WithoutAvx2::~WithoutAvx2() {
    is_avx2_allowed = true;
}

}  // namespace rigmill
