// Prints a line for each path on standard input: the type and the byte offsets of each token of proc-macro2, or
// "refused". It knows no keywords, and of comments only those that document.

use proc_macro2::{Span, TokenStream, TokenTree};
use std::fmt::Write;

/// Goes before the source. Its span shows where offsets start, and whether this version counts bytes or characters.
const FRONT: &str = "é\n";

fn range(span: Span) -> (usize, usize) {
    let text = format!("{:?}", span);
    let (start, end) = text["bytes(".len()..text.len() - 1].split_once("..").unwrap();
    (start.parse().unwrap(), end.parse().unwrap())
}

fn flatten(stream: TokenStream, found: &mut Vec<(&'static str, usize, usize)>) {
    for tree in stream {
        let (start, end) = range(tree.span());
        match tree {
            TokenTree::Group(group) => {
                found.push(("punctuator", start, start + 1));
                flatten(group.stream(), found);
                found.push(("punctuator", end - 1, end));
            }
            TokenTree::Ident(_) => found.push(("name", start, end)),
            TokenTree::Punct(_) => found.push(("punctuator", start, end)),
            TokenTree::Literal(_) => found.push(("literal", start, end)),
        }
    }
}

fn tokens(source: &str) -> Option<String> {
    let text = format!("{}{}", FRONT, source);
    let mut found = Vec::new();
    flatten(text.parse().ok()?, &mut found);
    let (_, base, second) = found[0];
    let counts_bytes = second - base > 1;
    let offsets: Vec<usize> = (0..=text.len()).filter(|&at| counts_bytes || text.is_char_boundary(at)).collect();
    let (mut out, mut done) = (String::new(), 0);
    for (index, &(mut kind, start, mut end)) in found.iter().enumerate().skip(1) {
        let start = offsets[start - base] - FRONT.len();
        let rest = &source.as_bytes()[start..];
        // A comment is given as the tokens of #[doc = "…"], each with its whole span.
        if start < done {
            continue;
        } else if rest.starts_with(b"//") || rest.starts_with(b"/*") {
            kind = "comment";
        } else if kind == "punctuator" && rest[0] == b'\'' {
            (kind, end) = ("lifetime", found[index + 1].2);
        }
        done = offsets[end - base] - FRONT.len();
        write!(out, "{} {} {},", kind, start, done).unwrap();
    }
    Some(out)
}

fn main() {
    for path in std::io::stdin().lines() {
        let source = std::fs::read_to_string(path.unwrap()).ok();
        println!("{}", source.and_then(|source| tokens(&source)).unwrap_or("refused".into()));
    }
}
