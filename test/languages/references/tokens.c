// Prints a line for each path on standard input: the kind and the byte offsets of each token of clang's raw lexer.
// The arguments are clang's.

#include <clang-c/Index.h>
#include <stdio.h>
#include <string.h>

static const char *const KINDS[] = {"punctuator", "keyword", "name", "literal", "comment"};

static unsigned offset(CXSourceLocation location) {
  unsigned result;
  clang_getFileLocation(location, NULL, NULL, NULL, &result);
  return result;
}

int main(int count, const char *const *arguments) {
  CXIndex index = clang_createIndex(0, 0);
  char path[4096];
  while (fgets(path, sizeof path, stdin)) {
    path[strcspn(path, "\n")] = 0;
    // The lexer needs a unit, but nothing of what the parser finds.
    CXTranslationUnit unit = clang_parseTranslationUnit(
        index, path, arguments + 1, count - 1, NULL, 0,
        CXTranslationUnit_SingleFileParse | CXTranslationUnit_SkipFunctionBodies | CXTranslationUnit_Incomplete);
    if (!unit) return 1;
    CXFile file = clang_getFile(unit, path);
    size_t size;
    clang_getFileContents(unit, file, &size);
    CXSourceRange all =
        clang_getRange(clang_getLocationForOffset(unit, file, 0), clang_getLocationForOffset(unit, file, size));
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
