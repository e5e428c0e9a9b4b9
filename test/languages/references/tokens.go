// Prints a line for each path on standard input: the type and the byte offsets of each token of go/scanner, or "refused".
package main

import (
	"bufio"
	"bytes"
	"fmt"
	"go/scanner"
	"go/token"
	"os"
	"strings"
)

var types = map[token.Token]string{
	token.COMMENT: "comment", token.IDENT: "name", token.STRING: "string", token.CHAR: "character",
	token.INT: "number", token.FLOAT: "number", token.IMAG: "number",
}

// The scanner takes carriage returns out of a token's text.
func endOf(source []byte, start int, text string) int {
	end := start
	for i := 0; i < len(text); end++ {
		if source[end] == text[i] {
			i++
		}
	}
	return end
}

func tokens(source []byte) string {
	var lexer scanner.Scanner
	var out strings.Builder
	file := token.NewFileSet().AddFile("", -1, len(source))
	lexer.Init(file, source, nil, scanner.ScanComments)
	// An automatic semicolon is placed at the next line end outside a comment. Versions of Go differ in where they put it.
	isOwed, end := false, 0
	for {
		position, kind, text := lexer.Scan()
		if lexer.ErrorCount > 0 {
			return "refused"
		}
		if kind == token.SEMICOLON && text == "\n" {
			isOwed = true
			continue
		}
		start := file.Offset(position)
		if at := bytes.IndexByte(source[end:start], '\n'); isOwed && at >= 0 {
			fmt.Fprintf(&out, "newline %d %d,", end+at, end+at+1)
			isOwed = false
		} else if isOwed && kind != token.COMMENT {
			fmt.Fprintf(&out, "newline %d %d,", start, start)
			isOwed = false
		}
		name := types[kind]
		switch {
		case kind == token.EOF:
			return out.String()
		case kind.IsKeyword():
			name = "keyword"
		case name == "":
			name, text = "punctuator", kind.String()
		}
		end = endOf(source, start, text)
		fmt.Fprintf(&out, "%s %d %d,", name, start, end)
	}
}

func main() {
	for paths := bufio.NewScanner(os.Stdin); paths.Scan(); {
		source, err := os.ReadFile(paths.Text())
		if err != nil {
			panic(err)
		}
		fmt.Println(tokens(source))
	}
}
