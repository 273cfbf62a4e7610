#include "lib/render/font.h"

#include <string>

#include "lib/core/encoding.h"
#include "lib/core/names.h"

namespace rigmill::render {
namespace {

constexpr int glyphs_per_strip = 12;
constexpr char box_glyph = 0x7F;

// The characters from the space to 0x7F.
constexpr std::string_view glyph_strips =
    "        #    # #          #   ##  #  ##     #      #   #                "
    "        #    # #   # #   #### ##  # #  #    #     #     #   # # #   #   "
    "        #         ##### # #      #  #  #          #     #    ###    #   "
    "        #          # #   ###    #    ##           #     #   # # # ##### "
    "        #          # #    # #  #    # # #         #     #           #   "
    "                  ##### ####  #  ## #  #          #     #           #   "
    "        #          # #    #   #  ##  ## #          #   #                "
    "                                                                        "

    "                      #  ###    #    ###  ####  #  #  #####  ###  ##### "
    "                     #  #   #  ##   #   #     # #  #  #     #         # "
    "                     #  #   # # #       #     # #  #  #     #        #  "
    "       ###          #   # # #   #     ##   ###  ##### ####  ####     #  "
    "                   #    #   #   #    #        #    #      # #   #   #   "
    "  #                #    #   #   #   #         #    #      # #   #   #   "
    "  #           #   #      ###  ##### ##### ####     #  ####   ###    #   "
    " #                                                                      "

    " ###   ###                                 ###   ###   ###  ####   #### "
    "#   # #   #                #         #    #   # #   # #   # #   # #     "
    "#   # #   #   #     #     #   #####   #       # # ### #   # #   # #     "
    " ###   ####              #             #    ##  # # # ##### ####  #     "
    "#   #     #               #   #####   #     #   # ### #   # #   # #     "
    "#   #     #         #      #         #          #     #   # #   # #     "
    " ###   ###    #     #                       #    #### #   # ####   #### "
    "                   #                                                    "

    "####  ##### #####  #### #   #  ###     ## #   # #     #   # #   #  ###  "
    "#   # #     #     #     #   #   #       # #   # #     ## ## ##  # #   # "
    "#   # #     #     #     #   #   #       # #  #  #     # # # # # # #   # "
    "#   # ####  ####  #  ## #####   #       # ###   #     #   # #  ## #   # "
    "#   # #     #     #   # #   #   #       # #  #  #     #   # #   # #   # "
    "#   # #     #     #   # #   #   #   #   # #   # #     #   # #   # #   # "
    "####  ##### #      #### #   #  ###   ###  #   # ##### #   # #   #  ###  "
    "                                                                        "

    "####   ###  ####   #### ##### #   # #   # #   # #   # #   # #####   ##  "
    "#   # #   # #   # #       #   #   # #   # #   # #   # #   #     #   #   "
    "#   # #   # #   # #       #   #   # #   # #   #  # #   # #     #    #   "
    "####  #   # ####   ###    #   #   #  # #  #   #   #     #     #     #   "
    "#     #   # #   #     #   #   #   #  # #  # # #  # #    #    #      #   "
    "#     # # # #   #     #   #   #   #   #   ## ## #   #   #   #       #   "
    "#      ###  #   # ####    #    ###    #   #   # #   #   #   #####   ##  "
    "         ##                                                             "

    "#      ##     #          #          #               #         ###       "
    " #      #    # #          #         #               #        #          "
    " #      #   #   #              ###  ####   ####  ####  ###  ####   #### "
    "  #     #                         # #   # #     #   # #   #  #    #   # "
    "   #    #                      #### #   # #     #   # #####  #    #   # "
    "   #    #                     #   # #   # #     #   # #      #     #### "
    "    #  ##                      #### ####   ####  ####  ####  #        # "
    "                  #####                                            ###  "

    "#       #      #  #      ##                                             "
    "#                 #       #                                             "
    "####   ##     ##  #   #   #   ####  ####   ###  ####   #### # ###  #### "
    "#   #   #      #  #  #    #   # # # #   # #   # #   # #   # ##    #     "
    "#   #   #      #  ###     #   # # # #   # #   # #   # #   # #      ###  "
    "#   #   #      #  #  #    #   # # # #   # #   # #   # #   # #         # "
    "#   #  ###     #  #   #    ## # # # #   #  ###  ####   #### #     ####  "
    "            ###                                 #         #             "

    " #                                           ##   #   ##          ##### "
    " #                                          #     #     #         #   # "
    "####  #   # #   # #   # #   # #   # #####   #     #     #    #    #   # "
    " #    #   # #   # # # #  # #  #   #    #  ##      #      ## # # # #   # "
    " #    #   #  # #  # # #   #   #   #   #     #     #     #      #  #   # "
    " #    #   #  # #  # # #  # #   ####  #      #     #     #         #   # "
    "  ###  ####   #    # #  #   #     # #####    ##   #   ##          ##### "
    "                               ###                #                     ";

static_assert(glyph_strips.size() == std::size_t{96} * glyph_width * glyph_height);

bool has_ink(char glyph, int x, int y) {
    const int row = (glyph - ' ') / glyphs_per_strip * glyph_height + y;
    const int column = (glyph - ' ') % glyphs_per_strip * glyph_width + x;
    return glyph_strips[row * glyphs_per_strip * glyph_width + column] == '#';
}

char glyph_for(char16_t character) {
    if (character >= ' ' && character < box_glyph) return static_cast<char>(character);
    const std::string plain = to_identifier(utf16_to_utf8({&character, 1}));
    return plain.empty() || plain[0] == '_' ? box_glyph : plain[0];
}

}  // namespace

std::vector<Dot> dots_of(std::string_view text) {
    std::vector<Dot> dots;
    int left = 0;
    for (const char16_t character : utf8_to_utf16(text)) {
        const char glyph = glyph_for(character);
        for (int y = 0; y < glyph_height; ++y)
            for (int x = 0; x < glyph_width; ++x)
                if (has_ink(glyph, x, y)) dots.push_back({left + x, y});
        left += glyph_width;
    }
    return dots;
}

}  // namespace rigmill::render
