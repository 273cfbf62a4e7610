// Assimp's import alone: none of the post-processing and counting that `assimp info` adds.
#include <assimp/cimport.h>

int main(int argc, char** argv) {
    return argc == 2 && aiImportFile(argv[1], 0) != nullptr ? 0 : 1;
}
