// Prints what the Windows INI calls give, for the tests to compare our reader with under Wine.
//
// Its argument is a file with a query on each line: path, section and key, separated by tabs. Each
// answer is a line too: the integer, then the string's UTF-16 units in hexadecimal.
#include <windows.h>

#include <cstdio>
#include <fstream>
#include <string>

int main(int argc, char** argv) {
    if (argc != 2) return 2;
    std::ifstream queries(argv[1]);
    const auto next = [&](std::wstring& word, char end) {
        std::string ascii;
        std::getline(queries, ascii, end);
        word.assign(ascii.begin(), ascii.end());
        return queries.good();
    };
    std::wstring path;
    std::wstring section;
    std::wstring key;
    while (next(path, '\t') && next(section, '\t') && next(key, '\n')) {
        wchar_t text[127];
        GetPrivateProfileStringW(section.c_str(), key.c_str(), L"absent", text, 127, path.c_str());
        const UINT number = GetPrivateProfileIntW(section.c_str(), key.c_str(), 77, path.c_str());
        std::printf("= %d", static_cast<int>(number));
        for (const wchar_t* unit = text; *unit != 0; ++unit) std::printf(" %x", *unit);
        std::printf("\n");
    }
    return 0;
}
