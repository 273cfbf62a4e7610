#include "cli/jobs/schema.h"

#include "cli/jobs/job_keys.h"
#include "cli/jobs/manifest.h"
#include "formats/syntax/json/writer.h"

namespace rigmill::cli {
namespace {

using Describe = std::function<void()>;

class SchemaWriter {
public:
    std::string write() {
        json_.begin_object()
            .field("$schema", "http://json-schema.org/draft-07/schema#")
            .field("title", "rigmill build manifest");
        closed_object({"version", "jobs"}, [&] {
            typed("$schema", "string");
            json_.key("version").begin_object().field("const", manifest_version).end();
            json_.key("options").begin_object().field("$ref", "#/definitions/options").end();
            json_.key("jobs")
                .begin_object()
                .field("type", "array")
                .key("items")
                .begin_object()
                .field("$ref", "#/definitions/job")
                .end()
                .end();
        });
        json_.key("definitions").begin_object();
        define("job", [&] { job(); });
        define("options", [&] { closed_object({}, [&] { flags_of(declare_job_options); }); });
        define("output", [&] {
            closed_object({"path"}, [&] {
                typed("path", "string");
                flags_of(declare_writing_flags);
            });
        });
        for (const CommandEntry* command : step_commands())
            define(command->name, [&] { step(*command); });
        return json_.end().end().finish();
    }

private:
    void define(const char* name, const Describe& describe) {
        json_.key(name).begin_object();
        describe();
        json_.end();
    }

    void typed(const char* name, const char* type) {
        json_.key(name).begin_object().field("type", type).end();
    }

    void strings(const char* key, const std::vector<std::string>& values) {
        json_.key(key).begin_array();
        for (const std::string& value : values) json_.value(value);
        json_.end();
    }

    void closed_object(const std::vector<std::string>& required, const Describe& properties) {
        json_.field("type", "object").field("additionalProperties", false);
        if (!required.empty()) strings("required", required);
        define("properties", properties);
    }

    void one_or_list(const Describe& element) {
        json_.key("anyOf").begin_array().begin_object();
        element();
        json_.end().begin_object().field("type", "array");
        define("items", element);
        json_.end().end();
    }

    void text_or(const std::vector<std::string>& definitions, bool only_their_names) {
        json_.key("anyOf").begin_array().begin_object().field("type", "string");
        if (only_their_names) strings("enum", definitions);
        json_.end();
        for (const std::string& name : definitions)
            json_.begin_object().field("$ref", "#/definitions/" + name).end();
        json_.end();
    }

    void job() {
        std::vector<std::string> steps;
        for (const CommandEntry* command : step_commands()) steps.emplace_back(command->name);
        closed_object({}, [&] {
            typed("name", "string");
            define("inputs", [&] { one_or_list([&] { json_.field("type", "string"); }); });
            define("options", [&] { json_.field("$ref", "#/definitions/options"); });
            define("steps", [&] { one_or_list([&] { text_or(steps, true); }); });
            define("outputs", [&] { one_or_list([&] { text_or({"output"}, false); }); });
        });
    }

    void value_of(const Flag& flag) {
        if (flag.kind == Flag::Kind::text)
            strings("type", {"string", "number"});
        else
            json_.field("type", flag.kind == Flag::Kind::toggle   ? "boolean"
                                : flag.kind == Flag::Kind::number ? "number"
                                                                  : "string");
        if (!flag.choices.empty()) strings("examples", flag.choices);
    }

    void property(const Flag& flag) {
        json_.key(key_of(flag)).begin_object();
        if (flag.repeats)
            one_or_list([&] { value_of(flag); });
        else
            value_of(flag);
        json_.field("description", flag.help).end();
    }

    void flags_of(void (*declare)(Flags&, Settings&)) {
        Flags flags;
        Settings settings;
        declare(flags, settings);
        for (const Flag* flag : manifest_flags(flags, nullptr)) property(*flag);
    }

    void step(const CommandEntry& entry) {
        Flags flags;
        Settings settings;
        const std::unique_ptr<Command> command = entry.make();
        command->declare(flags, settings);
        const std::vector<const Flag*> usable = manifest_flags(flags, &entry);
        std::vector<std::string> required{"step"};
        for (const Flag* flag : usable)
            if (flag->required) required.push_back(key_of(*flag));
        json_.field("description", entry.summary);
        closed_object(required, [&] {
            json_.key("step").begin_object().field("const", entry.name).end();
            for (const Flag* flag : usable) property(*flag);
        });
    }

    json::Writer json_{4};
};

}  // namespace

std::string manifest_schema() {
    return SchemaWriter().write();
}

}  // namespace rigmill::cli
