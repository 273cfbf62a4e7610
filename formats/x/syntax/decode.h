#pragma once

#include <string>
#include <string_view>

#include "formats/x/document.h"
#include "formats/x/locator.h"

namespace rigmill::x {

bool has_signature(std::string_view bytes);

/// A file in any encoding, parsed. It must not outlive the bytes.
class ParsedFile {
public:
    ParsedFile(std::string_view bytes, const Limits& limits, Diagnostics& diagnostics);
    ParsedFile(const ParsedFile&) = delete;
    ParsedFile& operator=(const ParsedFile&) = delete;

    const std::shared_ptr<Document>& document() const { return document_; }
    const Locator& locator() const { return locator_; }

private:
    void parse_text(std::string_view text, std::size_t start, const Limits& limits,
                    Diagnostics& diagnostics);

    std::string unwrapped_;  ///< What was within a gzip file.
    std::string storage_;    ///< The file after decompression, or UTF-16 as UTF-8.
    Locator locator_;
    std::shared_ptr<Document> document_;
};

}  // namespace rigmill::x
