// After its heading the file is a run of blocks: a checksum, and then a text that holds records. A
// later record replaces an earlier one of its key. A number is 8 bytes; a text or a list is a count
// and then its elements. Version 1 has one checksum and then records without searches, and
// the records of version 2 have no results.
#include "cli/jobs/cache.h"

#include <fmt/core.h>

#include "lib/core/bytes.h"
#include "lib/core/checksum.h"
#include "lib/core/disk.h"
#include "lib/core/file_writing.h"
#include "lib/core/files.h"

namespace rigmill::cli {
namespace {

constexpr std::string_view cache_title = "rigmill build cache";
constexpr int cache_version = 3;

std::string cache_heading(int version) {
    return fmt::format("{}, version {}\n", cache_title, version);
}

void put_text(ByteWriter& out, const std::string& text) {
    out.write(std::uint64_t{text.size()});
    out.append(text);
}

std::string take_text(ByteReader& in) {
    return std::string(in.take(in.read<std::uint64_t>()));
}

void put_search(ByteWriter& out, const Search& search) {
    out.write(static_cast<std::uint64_t>(search.kind));
    put_text(out, path_to_utf8(search.folder));
    put_text(out, search.wanted);
    out.write(static_cast<std::uint64_t>(search.codepage));
    out.write(std::uint64_t{search.found.size()});
    for (const std::string& name : search.found) put_text(out, name);
}

Search take_search(ByteReader& in) {
    Search search{static_cast<Search::Kind>(in.read<std::uint64_t>()),
                  path_from_utf8(take_text(in)), take_text(in),
                  static_cast<int>(in.read<std::uint64_t>())};
    for (auto left = in.read<std::uint64_t>(); left > 0; --left)
        search.found.push_back(take_text(in));
    return search;
}

void put_result(ByteWriter& out, const JobResult& result) {
    out.write(static_cast<std::uint64_t>(result.detail));
    out.write(result.bytes_read);
    put_text(out, result.model);
    put_text(out, result.picture);
    out.write(std::uint64_t{result.outputs.size()});
    for (const JobResult::File& file : result.outputs) {
        put_text(out, file.path);
        out.write(file.size);
    }
    out.write(std::uint64_t{result.findings.size()});
    for (const Diagnostic& finding : result.findings) {
        const Location& where = finding.where;
        for (const std::string* text :
             {&finding.rule, &finding.message, &finding.hint, &where.file})
            put_text(out, *text);
        for (const std::size_t number :
             {static_cast<std::size_t>(finding.level), finding.count, where.line, where.column,
              where.offset ? *where.offset + 1 : 0})
            out.write(std::uint64_t{number});
    }
}

JobResult take_result(ByteReader& in) {
    const auto number = [&] { return in.read<std::uint64_t>(); };
    JobResult result{.detail = static_cast<Detail>(number()),
                     .bytes_read = number(),
                     .model = take_text(in),
                     .picture = take_text(in)};
    for (auto left = number(); left > 0; --left)
        result.outputs.push_back({take_text(in), number()});
    for (auto left = number(); left > 0; --left) {
        Diagnostic& finding = result.findings.emplace_back();
        Location& where = finding.where;
        for (std::string* text : {&finding.rule, &finding.message, &finding.hint, &where.file})
            *text = take_text(in);
        finding.level = static_cast<Level>(number());
        for (std::size_t* field : {&finding.count, &where.line, &where.column}) *field = number();
        if (const std::uint64_t past_offset = number(); past_offset > 0)
            where.offset = past_offset - 1;
    }
    return result;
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
    out.write(std::uint64_t{record.searches.size()});
    for (const Search& search : record.searches) put_search(out, search);
    put_text(out, record.manifest_of_result);
    put_result(out, record.result);
}

BuildRecord take_record(ByteReader& in, int version) {
    BuildRecord record{take_text(in), in.read<std::uint64_t>()};
    for (auto* files : {&record.inputs, &record.outputs})
        for (auto left = in.read<std::uint64_t>(); left > 0; --left)
            files->push_back({take_text(in), in.read<std::uint64_t>()});
    for (auto left = in.read<std::uint64_t>(); left > 0; --left) {
        std::string model = take_text(in);
        record.missing_textures.emplace_back(std::move(model), take_text(in));
    }
    for (auto left = version >= 2 ? in.read<std::uint64_t>() : 0; left > 0; --left)
        record.searches.push_back(take_search(in));
    if (version >= 3) {
        record.manifest_of_result = take_text(in);
        record.result = take_result(in);
    }
    return record;
}

void take_records(std::uint64_t checksum, std::string_view bytes, int version, BuildCache& cache) {
    if (checksum != checksum_of(bytes)) throw Error("cache", {}, "wrong checksum");
    for (ByteReader in(bytes); !in.at_end();) {
        const std::string key = take_text(in);
        cache[key] = take_record(in, version);
    }
}

/// If it throws, the cache has the records of the blocks that came before the damage.
void parse_cache(std::string_view bytes, BuildCache& cache) {
    ByteReader in(bytes);
    const std::string_view heading = in.take(cache_heading(cache_version).size());
    int version = cache_version;
    while (version > 0 && heading != cache_heading(version)) --version;
    if (version == 0) throw Error("cache", {}, "unknown heading");
    do {
        const auto checksum = in.read<std::uint64_t>();
        if (version == 1) return take_records(checksum, in.rest(), version, cache);
        take_records(checksum, in.take(in.read<std::uint64_t>()), version, cache);
    } while (!in.at_end());
}

std::string block_of(const BuildCache& cache) {
    ByteWriter records;
    for (const auto& [key, record] : cache) {
        put_text(records, key);
        put_record(records, record);
    }
    const std::string body = records.finish();
    ByteWriter block;
    block.write(checksum_of(body));
    put_text(block, body);
    return block.finish();
}

}  // namespace

LoadedCache read_cache(const Path& path, Diagnostics& diagnostics) {
    LoadedCache cache;
    if (!path_exists(path)) return cache;
    try {
        const FileContents file(path);
        cache.is_other_file = !file.bytes().starts_with(cache_title);
        parse_cache(file.bytes(), cache.records);
    } catch (const Error&) {
        if (cache.records.empty())
            diagnostics.note("cache", {.file = path_to_utf8(path)},
                             "the cache is damaged or from a later rigmill, so every job runs");
    }
    return cache;
}

void write_cache(const Path& path, const BuildCache& cache) {
    write_file(path, cache_heading(cache_version) + block_of(cache));
}

void store_record(const Path& path, const BuildCache& cache, const std::string& key,
                  bool is_first) {
    failure_of([&] {
        if (is_first) return write_cache(path, cache);
        append_to_file(path, block_of({{key, cache.at(key)}}));
    });
}

}  // namespace rigmill::cli
