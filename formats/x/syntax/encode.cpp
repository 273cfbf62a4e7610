#include "formats/x/syntax/encode.h"

#include "formats/x/syntax/mszip.h"

namespace rigmill::x {

std::string encode(const Document& document) {
    std::string file = document.flavour.is_text() ? encode_text(document) : encode_binary(document);
    if (document.flavour.is_compressed()) return compress(file);
    return file;
}

}  // namespace rigmill::x
