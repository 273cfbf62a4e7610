#pragma once

#include <cstddef>
#include <functional>

namespace rigmill {

/// Calls `work(i)` for every i below `count`, on up to `threads` threads (0: one per core). A call
/// made from within another gets only the threads that the outer one leaves idle. If work throws,
/// the rest may be skipped, and the exception of the lowest i is rethrown, as a plain loop would.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& work,
                  std::size_t threads = 0);

/// Calls `work(first, end)` for stretches of `length` items that together cover `count`.
void for_stretches(std::size_t count, std::size_t length,
                   const std::function<void(std::size_t, std::size_t)>& work);

/// Does two pieces of work side by side, or else in turn, as suits small ones.
void do_both(const std::function<void()>& first, const std::function<void()>& second,
             bool side_by_side = true);

}  // namespace rigmill
