#include "formats/x/document.h"

#include "formats/x/standard_templates.h"

namespace rigmill::x {
namespace {

Object data_object(const TemplatePtr& type, std::string name, Values values) {
    return {.type_name = type->name,
            .name = std::move(name),
            .type = type,
            .values = std::make_shared<const Values>(std::move(values))};
}

}  // namespace

std::vector<Index> Document::children(Index parent) const {
    const bool top = parent == no_index;
    const Index end = top ? count_of(objects) : objects[parent].end;
    std::vector<Index> found;
    for (Index child = top ? 0 : parent + 1; child < end; child = objects[child].end)
        found.push_back(child);
    return found;
}

Index DocumentBuilder::open(Object object) {
    return open_.emplace_back(append(objects_, std::move(object)));
}

Index DocumentBuilder::open(Meaning meaning, std::string name, Values values) {
    return open(data_object(standard_template(meaning), std::move(name), std::move(values)));
}

void DocumentBuilder::close() {
    objects_[open_.back()].end = count_of(objects_);
    open_.pop_back();
}

void DocumentBuilder::add(Object object) {
    open(std::move(object));
    close();
}

void DocumentBuilder::add(Meaning meaning, Values values) {
    add(standard_template(meaning), {}, std::move(values));
}

void DocumentBuilder::add(const TemplatePtr& type, std::string name, Values values) {
    add(data_object(type, std::move(name), std::move(values)));
}

void DocumentBuilder::add_reference(std::string name) {
    add({.kind = Object::Kind::reference, .name = std::move(name)});
}

void DocumentBuilder::copy(const std::vector<Object>& from, Index object) {
    const Index start = count_of(objects_);
    const Index end = from[object].end;
    for (Index i = object; i < end; ++i) {
        Object part = from[i];
        part.end = start + (part.end - object);
        objects_.push_back(std::move(part));
    }
}

std::string describe(const Object& object) {
    return object.name.empty() ? object.type_name : object.type_name + " '" + object.name + "'";
}

}  // namespace rigmill::x
