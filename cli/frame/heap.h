#pragma once

namespace rigmill::cli {

/// Sets up the C library's heap for a process that fills a few large arrays and then ends. It is
/// for the program alone to call: a library has no say in its host's heap.
void tune_heap();

}  // namespace rigmill::cli
