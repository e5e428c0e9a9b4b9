// Prints a line for each path on standard input: the kind and the byte offsets of each token of clang's raw lexer.
// The arguments are clang's.

#include <clang-c/Index.h>
#include <stdio.h>
#include <string.h>

static const char *const KINDS[] = {"punctuator", "keyword", "name", "literal", "comment"};

// The lexer needs a parsed unit. With this before the source, the parser sees none of it.
#define HIDING "#if 0\n"
#define FRONT (sizeof HIDING - 1)
static char text[1 << 24] = HIDING;

static unsigned offset(CXSourceLocation location) {
  unsigned result;
  clang_getFileLocation(location, NULL, NULL, NULL, &result);
  return result - FRONT;
}

int main(int count, const char *const *arguments) {
  CXIndex index = clang_createIndex(0, 0);
  char path[4096];
  while (fgets(path, sizeof path, stdin)) {
    path[strcspn(path, "\n")] = 0;
    FILE *input = fopen(path, "rb");
    if (!input) return 1;
    size_t size = FRONT + fread(text + FRONT, 1, sizeof text - FRONT, input);
    fclose(input);
    struct CXUnsavedFile source = {"source", text, size};
    CXTranslationUnit unit = clang_parseTranslationUnit(index, "source", arguments + 1, count - 1, &source, 1, 0);
    if (!unit) return 1;
    CXFile file = clang_getFile(unit, "source");
    CXSourceRange all =
        clang_getRange(clang_getLocationForOffset(unit, file, FRONT), clang_getLocationForOffset(unit, file, size));
    CXToken *tokens;
    unsigned length;
    clang_tokenize(unit, all, &tokens, &length);
    for (unsigned i = 0; i < length; i++) {
      CXSourceRange span = clang_getTokenExtent(unit, tokens[i]);
      printf("%s %u %u,", KINDS[clang_getTokenKind(tokens[i])], offset(clang_getRangeStart(span)),
             offset(clang_getRangeEnd(span)));
    }
    puts("");
    clang_disposeTokens(unit, tokens, length);
    clang_disposeTranslationUnit(unit);
  }
}
