#include "formats/x/import/frame_cycles.h"

#include <fmt/core.h>

namespace rigmill::x {

// A depth-first walk through the objects, in which a reference has its target for a child.
void refuse_frame_cycles(const ImportSource& source) {
    const std::map<Index, Index>& targets = source.frame_references();
    if (targets.empty()) return;

    enum class State { unseen, open, done };
    std::vector<State> states(source.document().objects.size());
    std::vector<Index> pending = source.document().children(no_index);
    std::vector<Index> open_references;
    while (!pending.empty()) {
        const Index object = pending.back();
        const auto reference = targets.find(object);
        if (states[object] != State::unseen) {
            if (states[object] == State::open && reference != targets.end())
                open_references.pop_back();
            states[object] = State::done;
            pending.pop_back();
            continue;
        }
        states[object] = State::open;
        std::vector<Index> children = source.document().children(object);
        if (reference != targets.end()) {
            open_references.push_back(object);
            children = {reference->second};
        }
        for (const Index child : children) {
            if (states[child] == State::open)
                throw source.error("cyclic-hierarchy", open_references.back(),
                                   fmt::format("the reference to '{}' makes a frame hold itself",
                                               source.object(open_references.back()).name));
            pending.push_back(child);
        }
    }
}

}  // namespace rigmill::x
