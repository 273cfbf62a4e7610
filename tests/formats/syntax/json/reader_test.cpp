#include "formats/syntax/json/reader.h"

#include "tests/support/test.h"

namespace rigmill::test {

TEST_CASE("JSON values know their kind and their place") {
    const json::Value root = json::parse(
        "\xEF\xBB\xBF// A title\r\n{\"Name\": \"\xC3\xA9\\t\\ud83c\\udf33\\\\\", /* a\rb */\n"
        "  \"list\": [-1.5e2, true, null, {},],\n}\x1A");
    CHECK(root.at("name").string() == "\xC3\xA9\t\xF0\x9F\x8C\xB3\\");
    CHECK(root.at("list").where_key() == at_line(4, 3));
    const std::vector<json::Value>& list = root.at("list").elements();
    REQUIRE(list.size() == 4);
    CHECK(list[0].integer(-200, 0) == -150);
    CHECK(list[1].boolean());
    CHECK(list[1].where() == at_line(4, 20));
    CHECK(list[2].kind() == json::Value::Kind::null);
    CHECK(list[3].members().empty());
    CHECK(root.find("other") == nullptr);
}

TEST_CASE("JSON is read from UTF-16 and from a code page") {
    CHECK(json::parse(std::string("\xFF\xFE\"\0\xE9\0\"\0", 8)).string() == "\xC3\xA9");
    CHECK(json::parse("\"\xE9\"").string() == "\xC3\xA9");
}

TEST_CASE("a fault in JSON is named with its column") {
    const auto fault = [](const std::string& text) {
        const Diagnostic error = error_of([&] { json::parse(text); });
        return std::to_string(error.where.column) + ": " + error.message;
    };
    CHECK(fault("") == "1: expected a JSON value, found the end of the file");
    CHECK(fault("[1 2]") == "4: expected ',' or ']', found '2'");
    CHECK(fault("[\"\xC3\xA9\", oak]") == "7: expected a JSON value, found 'oak'");
    CHECK(fault("[1e999]") == "2: expected a JSON value, found '1e999'");
    CHECK(fault("{a: 1}") == "2: expected a key in straight double quotes, found 'a'");
    CHECK(fault(R"({"a" 1})") == "6: expected ':', found '1'");
    CHECK(fault(R"({"a":1,"A":2})") == "8: 'A' is given twice");
    CHECK(fault(R"("C:\users")") == "4: this backslash starts no JSON escape");
    CHECK(fault("{} {}") == "4: expected the end of the file, found '{'");
    CHECK(fault(std::string(100'000, '[')) == "66: values nest deeper than 64 levels");

    const std::string whole = R"({"a": [1, "\u00e9\n"], /* c */ "b": {"c": false}})";
    for (std::size_t size = 0; size < whole.size(); ++size)
        CHECK(error_of([&] { json::parse(whole.substr(0, size)); }).rule == "syntax");
}

TEST_CASE("a JSON value of the wrong kind says what it should be") {
    const json::Value root = json::parse(R"({"size": 1.5, "name": "x", "list": [1]})");
    const auto message = [](const std::function<void()>& work) { return error_of(work).message; };
    CHECK(message([&] { root.at("size").integer(0, 9); }) ==
          "'size' must be a whole number from 0 to 9, not 1.5");
    CHECK(message([&] { root.at("size").number(0, 1); }) ==
          "'size' must be a number from 0 to 1, not 1.5");
    CHECK(message([&] { root.at("name").boolean(); }) == "'name' must be true or false, not \"x\"");
    CHECK(message([&] { root.at("list").string(); }) ==
          "'list' must be text in quotes, not a list of 1 value");
    CHECK(message([&] { root.elements(); }) == "this must be a list in [ ], not an object");
    CHECK(message([&] { root.at("jobs"); }) == "this object needs the key 'jobs'");

    const std::vector<std::string> known{"size", "list"};
    CHECK(error_of([&] { root.refuse_unknown_keys(known); }).hint ==
          "the keys here are size, list");
}

}  // namespace rigmill::test
