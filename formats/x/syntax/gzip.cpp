#include "formats/x/syntax/gzip.h"

#include <algorithm>
#include <new>

#define ZLIB_CONST
#include <zlib.h>

#include "formats/x/syntax/expansion.h"
#include "lib/core/diagnostic.h"

namespace rigmill::x {
namespace {

class GzipStream {
public:
    explicit GzipStream(std::string_view file) : file_(file) {
        constexpr int with_gzip_wrapping = 16 + MAX_WBITS;
        if (inflateInit2(&stream_, with_gzip_wrapping) != Z_OK) throw std::bad_alloc();
    }
    GzipStream(const GzipStream&) = delete;
    GzipStream& operator=(const GzipStream&) = delete;
    ~GzipStream() { inflateEnd(&stream_); }

    /// Appends up to `size` bytes, and returns zlib's verdict.
    int unpack(std::size_t size, std::string& plain) {
        const std::string_view input = file_.substr(offset_, std::size_t{1} << 30);
        const std::size_t start = plain.size();
        plain.resize(start + size);
        stream_.next_in = reinterpret_cast<const Bytef*>(input.data());
        stream_.avail_in = static_cast<uInt>(input.size());
        stream_.next_out = reinterpret_cast<Bytef*>(&plain[start]);
        stream_.avail_out = static_cast<uInt>(size);
        const int result = inflate(&stream_, Z_NO_FLUSH);
        plain.resize(plain.size() - stream_.avail_out);
        offset_ += input.size() - stream_.avail_in;
        // Files that were joined end to end are one file to gzip.
        const bool goes_on = result == Z_STREAM_END && is_gzip(file_.substr(offset_));
        return goes_on ? inflateReset(&stream_) : result;
    }

    std::size_t offset() const { return offset_; }

private:
    std::string_view file_;
    std::size_t offset_ = 0;
    z_stream stream_{};
};

}  // namespace

bool is_gzip(std::string_view file) {
    return file.starts_with("\x1F\x8B\x08");
}

std::string gunzip_start(std::string_view file, std::size_t size) {
    std::string plain;
    GzipStream(file).unpack(size, plain);
    return plain;
}

std::string gunzip(std::string_view file, const Limits& limits) {
    constexpr std::size_t step = 1 << 14;
    GzipStream stream(file);
    std::string plain;
    int result = Z_OK;
    while (result == Z_OK) {
        result = stream.unpack(step, plain);
        check_expansion(file.size(), plain.size(), limits);
    }
    if (result == Z_BUF_ERROR)
        throw Error("truncated", at_offset(file.size()), "the file ends within its gzip data");
    if (result != Z_STREAM_END)
        throw Error("bad-compression", at_offset(stream.offset()), "the gzip data is damaged");
    return plain;
}

}  // namespace rigmill::x
