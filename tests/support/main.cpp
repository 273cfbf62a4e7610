#define DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN
#include <doctest/doctest.h>

#include "lib/core/diagnostic.h"

REGISTER_EXCEPTION_TRANSLATOR(const rigmill::Error& error) {
    const rigmill::Diagnostic& diagnostic = error.diagnostic();
    return (to_string(diagnostic.where) + ": " + diagnostic.message).c_str();
}
