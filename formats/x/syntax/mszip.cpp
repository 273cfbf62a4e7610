#include "formats/x/syntax/mszip.h"

#include <algorithm>
#include <atomic>
#include <vector>

#define ZLIB_CONST
#include <fmt/core.h>
#include <zlib.h>

#include "formats/x/syntax/expansion.h"
#include "formats/x/syntax/header.h"
#include "lib/core/bytes.h"
#include "lib/core/parallel.h"

namespace rigmill::x {
namespace {

constexpr std::size_t block_size = 32768;
constexpr std::string_view block_signature = "CK";
constexpr int raw_deflate = -MAX_WBITS;

struct Block {
    std::string_view stream;
    std::size_t file_offset = 0;
    std::size_t start = 0;  ///< In the output.
    std::size_t size = 0;
    bool is_inflated = false;
};

const Bytef* zlib_bytes(const char* bytes) {
    return reinterpret_cast<const Bytef*>(bytes);
}

z_stream stream_between(std::string_view input, char* output, std::size_t output_size) {
    z_stream stream{};
    stream.next_in = zlib_bytes(input.data());
    stream.avail_in = static_cast<uInt>(input.size());
    stream.next_out = reinterpret_cast<Bytef*>(output);
    stream.avail_out = static_cast<uInt>(output_size);
    return stream;
}

std::vector<Block> find_blocks(std::string_view file, const Limits& limits) {
    ByteReader reader(file.substr(header_size), header_size);
    const auto total = reader.read<std::uint32_t>("the uncompressed size");
    check_expansion(file.size(), total, limits);

    std::vector<Block> blocks;
    for (std::size_t start = header_size; start < total; start += blocks.back().size) {
        Block block{.file_offset = reader.offset(), .start = start};
        block.size = reader.read<std::uint16_t>("a compressed block");
        block.stream =
            reader.take(reader.read<std::uint16_t>("a compressed block"), "a compressed block");
        // DEFLATE expands at most 1032-fold, so a block that claims more is refused unread.
        if (!block.stream.starts_with(block_signature) || block.size > 1032 * block.stream.size())
            throw Error("bad-compression", at_offset(block.file_offset),
                        "this is no MSZIP block: its sizes or its 'CK' are wrong");
        block.stream.remove_prefix(block_signature.size());
        blocks.push_back(block);
    }
    if (!reader.at_end() &&
        reader.rest().substr(std::min<std::size_t>(4, reader.remaining()), 2) == block_signature)
        throw Error("wrong-count", at_offset(header_size),
                    fmt::format("the blocks hold more than the stated {} bytes", total));
    return blocks;
}

bool inflate_block(const Block& block, std::string& output, std::size_t history) {
    z_stream stream = stream_between(block.stream, &output[block.start], block.size);
    if (inflateInit2(&stream, raw_deflate) != Z_OK) throw std::bad_alloc();
    if (history > 0)
        inflateSetDictionary(&stream, zlib_bytes(&output[block.start - history]),
                             static_cast<uInt>(history));
    // Some writers flush their blocks without finishing them.
    const int result = inflate(&stream, Z_FINISH);
    const bool complete = result == Z_STREAM_END || (result == Z_BUF_ERROR && stream.avail_in == 0);
    inflateEnd(&stream);
    return complete && stream.avail_out == 0;
}

std::string deflate_block(std::string_view plain) {
    std::string packed(compressBound(block_size), '\0');
    z_stream stream = stream_between(plain, packed.data(), packed.size());
    if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, raw_deflate, MAX_MEM_LEVEL,
                     Z_DEFAULT_STRATEGY) != Z_OK)
        throw std::bad_alloc();
    deflate(&stream, Z_FINISH);
    packed.resize(stream.total_out);
    deflateEnd(&stream);
    return packed;
}

}  // namespace

std::string decompress(std::string_view file, const Limits& limits) {
    std::vector<Block> blocks = find_blocks(file, limits);
    std::string output(file.substr(0, header_size));
    if (!blocks.empty()) output.resize(blocks.back().start + blocks.back().size);

    // Blocks that stand alone, as ours do, inflate side by side. The others fail at their first
    // reference to history, and then the rest go in order.
    std::atomic<bool> needs_history = false;
    parallel_for(blocks.size(), [&](std::size_t i) {
        if (needs_history) return;
        blocks[i].is_inflated = inflate_block(blocks[i], output, 0);
        if (!blocks[i].is_inflated) needs_history = true;
    });
    for (const Block& block : blocks)
        if (!block.is_inflated &&
            !inflate_block(block, output, std::min(block_size, block.start - header_size)))
            throw Error("bad-compression", at_offset(block.file_offset),
                        "this compressed block is damaged");
    return output;
}

std::string compress(std::string_view file) {
    if (file.size() > 0xFFFFFFFF)
        throw Error("format-limit", {}, "a compressed .X file holds at most 4 GiB",
                    "use --encoding bin");
    const std::string_view body = file.substr(header_size);
    const auto piece = [&](std::size_t i) { return body.substr(i * block_size, block_size); };
    std::vector<std::string> streams((body.size() + block_size - 1) / block_size);
    parallel_for(streams.size(), [&](std::size_t i) { streams[i] = deflate_block(piece(i)); });

    ByteWriter writer;
    writer.append(file.substr(0, header_size));
    writer.write(static_cast<std::uint32_t>(file.size()));
    for (std::size_t i = 0; i < streams.size(); ++i) {
        writer.write(static_cast<std::uint16_t>(piece(i).size()));
        writer.write(static_cast<std::uint16_t>(block_signature.size() + streams[i].size()));
        writer.append(block_signature);
        writer.append(streams[i]);
    }
    return writer.finish();
}

}  // namespace rigmill::x
