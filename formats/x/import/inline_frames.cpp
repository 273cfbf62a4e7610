#include "formats/x/import/inline_frames.h"

#include <algorithm>
#include <set>

#include "lib/core/names.h"

namespace rigmill::x {
namespace {

/// In ascending order.
std::vector<Index> frames_within_animations(const Document& document) {
    std::vector<Index> frames;
    const auto search = [&](Index animation) {
        if (document.objects[animation].meaning() != Meaning::animation) return;
        for (const Index child : document.children(animation))
            if (document.objects[child].meaning() == Meaning::frame) frames.push_back(child);
    };
    for (const Index object : document.children(no_index)) {
        search(object);
        if (document.objects[object].meaning() == Meaning::animation_set)
            std::ranges::for_each(document.children(object), search);
    }
    return frames;
}

/// Gives each of `frames` a name that finds it, and returns those that are frames of their own.
/// An empty one with the name of another is only a way to refer to that.
std::set<Index> name_inline_frames(Document& document, const std::vector<Index>& frames) {
    UniqueNames taken;
    std::set<std::string> known;
    for (Index i = 0; i < count_of(document.objects); ++i) {
        const Object& object = document.objects[i];
        if (object.meaning() != Meaning::frame || std::ranges::binary_search(frames, i)) continue;
        if (!object.name.empty() && known.insert(object.name).second) taken.claim(object.name);
    }
    std::set<Index> own;
    for (const Index frame : frames) {
        Object& object = document.objects[frame];
        if (object.end == frame + 1 && known.contains(object.name)) continue;
        object.name = taken.claim(object.name.empty() ? "frame" : object.name);
        known.insert(object.name);
        own.insert(frame);
    }
    return own;
}

}  // namespace

void lift_inline_frames(Document& document) {
    const std::vector<Index> frames = frames_within_animations(document);
    if (frames.empty()) return;
    const std::set<Index> own = name_inline_frames(document, frames);

    const std::vector<Object>& objects = document.objects;
    Document lifted;
    DocumentBuilder out(lifted);
    std::vector<Index> ends;
    for (Index i = 0; i < count_of(objects);) {
        if (ends.empty())
            for (auto frame = own.lower_bound(i); frame != own.lower_bound(objects[i].end); ++frame)
                out.copy(objects, *frame);
        if (std::ranges::binary_search(frames, i)) {
            out.add_reference(objects[i].name);
            i = objects[i].end;
        } else {
            out.open(objects[i]);
            ends.push_back(objects[i++].end);
        }
        for (; !ends.empty() && ends.back() == i; ends.pop_back()) out.close();
    }
    document.objects = std::move(lifted.objects);
}

}  // namespace rigmill::x
