//! Finds the keywords and the comments by which an editor colours a rule file.

use crate::source::{Lexicon, Source, Token, TokenKind};

/// The other keywords count only at the start of a line, where they open a section.
const KEYWORDS_WITHIN_A_LINE: [&str; 3] = ["means", "binds", "where"];

const RULE_FILE_LEXICON: Lexicon = Lexicon {
    keywords: &[
        "language",
        "extends",
        "without",
        "syntax",
        "sugar",
        "means",
        "precedence",
        "binding",
        "binds",
        "judgements",
        "judgments",
        "program",
        "rules",
        "where",
    ],
    line_comments: &["# "],
    ..Lexicon::EMPTY
};

pub fn rule_file_tokens(source: &Source) -> Vec<Token> {
    let mut tokens = RULE_FILE_LEXICON.tokens(source);
    for token in tokens.iter_mut().filter(|token| token.kind == TokenKind::Keyword) {
        let begins_a_line = source.line_span(source.line_of(token.span.start())).start() == token.span.start();
        if !begins_a_line && !KEYWORDS_WITHIN_A_LINE.contains(&source.slice(token.span)) {
            token.kind = TokenKind::Name;
        }
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_section_word_is_a_keyword_only_where_it_opens_a_section() {
        let source = Source::new("", "language My language\nrules\n  A: a → b   where c\n");
        let keywords = rule_file_tokens(&source).into_iter().filter(|token| token.kind == TokenKind::Keyword);
        assert_eq!(keywords.map(|token| source.slice(token.span)).collect::<Vec<_>>(), ["language", "rules", "where"]);
    }
}
