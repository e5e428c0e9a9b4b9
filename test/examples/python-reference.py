# Reads a JSON list of Python sources, and writes for each the tokens that `tokenize` finds, as [type, start, end].
# Offsets are in UTF-16 units. A source that `tokenize` cannot read gives null.

import io
import json
import keyword
import sys
import tokenize

NAMES = {tokenize.OP: "operator"}


def units(text):
    return len(text) if text.isascii() else len(text.encode("utf-16-le")) // 2


def tokens_of(source):
    lines = io.StringIO(source, newline="").readlines()
    starts = [0]
    for line in lines:
        starts.append(starts[-1] + units(line))

    def offset(row, col):
        return starts[row - 1] + units(lines[row - 1][:col]) if row <= len(lines) else starts[-1]

    found = []
    fstrings = []
    for token in tokenize.generate_tokens(iter(lines + [""]).__next__):
        name = NAMES.get(token.type) or tokenize.tok_name[token.type].lower()
        start, end = offset(*token.start), offset(*token.end)
        if name == "errortoken":
            return None
        # From 3.12 on, an f-string comes in parts, and so does a t-string.
        if name.endswith("string_start"):
            fstrings.append(start)
        elif name.endswith("string_end"):
            name, start = "string", fstrings.pop()
        # A comment that ends the input is followed by an empty line break.
        if not fstrings and name != "endmarker" and (name != "nl" or start < end):
            found.append(["keyword" if name == "name" and keyword.iskeyword(token.string) else name, start, end])
    return found


def tokens_or_none(source):
    try:
        return tokens_of(source)
    except (tokenize.TokenError, SyntaxError):
        return None


sys.stdout.write(json.dumps([tokens_or_none(source) for source in json.load(sys.stdin.buffer)]))
