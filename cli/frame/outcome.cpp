#include "cli/frame/outcome.h"

#include <new>

namespace rigmill::cli {

Outcome outcome_of(const Error& error) {
    return error.fault() == Fault::bad_input ? Outcome::findings : Outcome::cannot_run;
}

std::optional<Error> failure_of(const std::function<void()>& work) {
    try {
        work();
        return std::nullopt;
    } catch (const Error& error) {
        return error;
    } catch (const std::bad_alloc&) {
        return Error("out-of-memory", {}, "there is not enough memory");
    } catch (const std::exception& error) {
        return Error("internal-error", {}, error.what(), "", Fault::file_system);
    }
}

}  // namespace rigmill::cli
