#include "lib/core/parallel.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <thread>

#include "tests/support/test.h"

namespace rigmill::test {

TEST_CASE("a parallel loop throws what a plain one would") {
    const auto fail_from_40 = [](std::size_t i) {
        if (i >= 40) throw Error(std::to_string(i), {}, "");
    };
    CHECK(error_of([&] { parallel_for(100, fail_from_40, 4); }).rule == "40");
    CHECK(error_of([&] { do_both([&] { fail_from_40(41); }, [&] { fail_from_40(42); }); }).rule ==
          "41");
}

TEST_CASE("loops within loops do every item once") {
    for (const std::size_t threads : {1, 2, 5}) {
        std::vector<std::atomic<int>> visits(7 * 9 * 4);
        const auto plane = [&](std::size_t i) {
            for_stretches(9, 2, [&](std::size_t first, std::size_t end) {
                for (std::size_t j = first; j < end; ++j)
                    parallel_for(4, [&](std::size_t k) { ++visits[(9 * i + j) * 4 + k]; });
            });
        };
        parallel_for(7, plane, threads);
        CHECK(std::ranges::all_of(visits, [](int count) { return count == 1; }));
    }
}

TEST_CASE("an inner loop gets the thread that the outer one leaves idle, and no other") {
    const auto inner_loop_is_helped = [](std::size_t outer_threads, std::size_t items) {
        std::atomic<bool> was_helped = false;
        const auto outer_item = [&](std::size_t i) {
            const auto inner_item = [&, caller = std::this_thread::get_id()](std::size_t) {
                if (std::this_thread::get_id() != caller) was_helped = true;
                if (!was_helped) std::this_thread::sleep_for(std::chrono::milliseconds(1));
            };
            if (i == 0) parallel_for(items, inner_item, 2);
        };
        parallel_for(2, outer_item, outer_threads);
        return was_helped.load();
    };
    CHECK(inner_loop_is_helped(2, 20'000));
    CHECK(!inner_loop_is_helped(1, 10));
}

}  // namespace rigmill::test
