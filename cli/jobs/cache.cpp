// After its heading the file is a checksum of the rest, and then the records. A number is 8 bytes;
// a text or a list is a count and then its elements.
#include "cli/jobs/cache.h"

#include "lib/core/bytes.h"
#include "lib/core/checksum.h"
#include "lib/core/files.h"

namespace rigmill::cli {
namespace {

constexpr std::string_view cache_heading = "rigmill build cache, version 1\n";

void put_text(ByteWriter& out, const std::string& text) {
    out.write(std::uint64_t{text.size()});
    out.append(text);
}

std::string take_text(ByteReader& in) {
    return std::string(in.take(in.read<std::uint64_t>()));
}

void put_record(ByteWriter& out, const BuildRecord& record) {
    put_text(out, record.program_version);
    out.write(record.signature);
    for (const auto* files : {&record.inputs, &record.outputs}) {
        out.write(std::uint64_t{files->size()});
        for (const BuildRecord::File& file : *files) {
            put_text(out, file.path);
            out.write(file.checksum);
        }
    }
    out.write(std::uint64_t{record.missing_textures.size()});
    for (const auto& [model, name] : record.missing_textures) {
        put_text(out, model);
        put_text(out, name);
    }
}

BuildRecord take_record(ByteReader& in) {
    BuildRecord record{take_text(in), in.read<std::uint64_t>()};
    for (auto* files : {&record.inputs, &record.outputs})
        for (auto left = in.read<std::uint64_t>(); left > 0; --left)
            files->push_back({take_text(in), in.read<std::uint64_t>()});
    for (auto left = in.read<std::uint64_t>(); left > 0; --left) {
        std::string model = take_text(in);
        record.missing_textures.emplace_back(std::move(model), take_text(in));
    }
    return record;
}

BuildCache parse_cache(std::string_view bytes) {
    ByteReader in(bytes);
    if (in.take(cache_heading.size()) != cache_heading) throw Error("cache", {}, "unknown heading");
    if (const auto checksum = in.read<std::uint64_t>(); checksum != checksum_of(in.rest()))
        throw Error("cache", {}, "wrong checksum");
    BuildCache cache;
    while (!in.at_end()) {
        const std::string key = take_text(in);
        cache[key] = take_record(in);
    }
    return cache;
}

}  // namespace

BuildCache read_cache(const Path& path, Diagnostics& diagnostics) {
    if (std::error_code ignored; !exists(path, ignored)) return {};
    try {
        return parse_cache(FileContents(path).bytes());
    } catch (const Error&) {
        diagnostics.note("cache", {.file = path_to_utf8(path)},
                         "the cache is damaged or from a later rigmill, so every job runs");
        return {};
    }
}

void write_cache(const Path& path, const BuildCache& cache) {
    ByteWriter records;
    for (const auto& [key, record] : cache) {
        put_text(records, key);
        put_record(records, record);
    }
    const std::string body = records.finish();
    ByteWriter file;
    file.append(cache_heading);
    file.write(checksum_of(body));
    file.append(body);
    write_file(path, file.finish());
}

}  // namespace rigmill::cli
