#pragma once

#include <string>

#include "formats/x/document.h"

namespace rigmill::x {

/// The file for a document, in its flavour.
std::string encode(const Document& document);

// Each writes the header too.
std::string encode_text(const Document& document);
std::string encode_binary(const Document& document);

/// Goes through the objects in order, calling `close(depth)` after the last descendant of each data
/// object.
template <class Open, class Close>
void for_each_object(const Document& document, Open&& open, Close&& close) {
    std::vector<Index> ends;
    for (Index i = 0; i <= count_of(document.objects); ++i) {
        while (!ends.empty() && ends.back() == i) {
            ends.pop_back();
            close(ends.size());
        }
        if (i == count_of(document.objects)) return;
        open(document.objects[i], ends.size());
        if (document.objects[i].kind == Object::Kind::data) ends.push_back(document.objects[i].end);
    }
}

}  // namespace rigmill::x
