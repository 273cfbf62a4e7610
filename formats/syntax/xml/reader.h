#pragma once

#include <string>
#include <string_view>
#include <vector>

// Enough XML for side files: elements, attributes, text, entities and CDATA. Nothing outside the
// text is ever read, and a document type is passed over.
namespace rigmill::xml {

struct Attribute {
    std::string_view name;
    std::string value;
};

struct Element {
    std::string_view name;
    std::vector<Attribute> attributes;
    std::string text;  ///< What stands directly within it. Whole only once it closes.
    std::size_t line = 0;
};

/// Is told of each element twice. Between the two calls come the elements within it.
class Visitor {
public:
    virtual ~Visitor() = default;
    virtual void open(const Element& element) = 0;
    virtual void close(const Element& element) = 0;
};

/// Whether any element ends in `text`.
bool has_elements(std::string_view text);

/// `text` is UTF-8. An end tag closes the innermost element, whatever it is called. Throws an
/// Error with a line if one closes nothing, or an element stays open.
void read(std::string_view text, Visitor& visitor);

}  // namespace rigmill::xml
