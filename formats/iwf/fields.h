#pragma once

#include <limits>
#include <string>
#include <vector>

#include "lib/core/bytes.h"
#include "lib/core/diagnostic.h"

// A record's layout is stated once, as `template <class Fields> void lay_out(Fields&, Record&)`,
// which reads it when given a FieldReader and writes it when given a FieldWriter. `Count` is the
// type of the number that goes before a string or a list.
namespace rigmill::iwf {

class FieldReader {
public:
    /// `what` names the record in messages.
    FieldReader(ByteReader in, std::string_view what) : in_(in), what_(what) {}

    template <class... T>
    void operator()(T&... values) {
        ((values = in_.read<T>(what_)), ...);
    }

    template <class Count>
    void text(Count /*kind*/, std::string& bytes) {
        bytes = in_.take(in_.read<Count>(what_), what_);
    }

    /// Gives the list its length, if so many elements of at least `least_size` bytes can follow.
    template <class Count, class T>
    void length(Count /*kind*/, std::vector<T>& list, std::size_t least_size) {
        list.resize(in_.checked_count(in_.read<Count>(what_), least_size, "entries"));
    }

    void rest(std::string& bytes) { bytes = in_.take(in_.remaining()); }

    /// Whether to leave out optional fields at the end.
    bool at_end() const { return in_.at_end(); }

private:
    ByteReader in_;
    std::string_view what_;
};

class FieldWriter {
public:
    template <class... T>
    void operator()(const T&... values) {
        (out_.write(values), ...);
    }

    template <class Count>
    void text(Count kind, const std::string& bytes) {
        length(kind, bytes, 1);
        out_.append(bytes);
    }

    template <class Count, class List>
    void length(Count /*kind*/, const List& list, std::size_t /*least_size*/) {
        constexpr std::size_t most = std::numeric_limits<Count>::max();
        if (list.size() > most) {
            throw Error("too-large", {},
                        "a name or list is longer than the " + std::to_string(most) +
                            " that IWF has room for");
        }
        out_.write(static_cast<Count>(list.size()));
    }

    void rest(const std::string& bytes) { out_.append(bytes); }
    static bool at_end() { return false; }
    std::string finish() { return out_.finish(); }

private:
    ByteWriter out_;
};

constexpr std::uint8_t count8 = 0;
constexpr std::uint16_t count16 = 0;
constexpr std::uint32_t count32 = 0;

template <class Record>
Record decode(ByteReader in, std::string_view what) {
    FieldReader fields(in, what);
    Record record;
    lay_out(fields, record);
    return record;
}

template <class Record>
std::string encode(Record record) {
    FieldWriter fields;
    lay_out(fields, record);
    return fields.finish();
}

}  // namespace rigmill::iwf
