#include "formats/syntax/xml/reader.h"

#include <fmt/core.h>

#include "tests/support/test.h"

namespace rigmill::test {
namespace {

std::string outline_of_xml(std::string_view text) {
    struct Outline final : xml::Visitor {
        std::string text;
        void open(const xml::Element& element) override {
            text += fmt::format("({}@{}", element.name, element.line);
            for (const xml::Attribute& attribute : element.attributes)
                text += fmt::format(" {}={}", attribute.name, attribute.value);
        }
        void close(const xml::Element& element) override { text += '|' + element.text + ')'; }
    } outline;
    xml::read(text, outline);
    return outline.text;
}

}  // namespace

TEST_CASE("XML gives its elements with their lines, attributes and text") {
    CHECK(outline_of_xml("<?xml?><!-- <x> -->\n<a k = 'x>y' n=\"&#x6B69;&lt;&\">1<b/>2</a>") ==
          "(a@2 k=x>y n=\u6B69<&(b@2|)|12)");
    CHECK(outline_of_xml("<a><![CDATA[<&amp;>]]>&#65;&#0;</a>") == "(a@1|<&amp;>A&#0;)");
    CHECK(error_of([] { outline_of_xml("<a/>\n</a>"); }).where.line == 2);
    CHECK(error_of([] { outline_of_xml("<a k='1"); }).rule == "truncated");
}

}  // namespace rigmill::test
