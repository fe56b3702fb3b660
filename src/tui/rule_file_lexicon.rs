//! Lists the words and the comment mark by which an editor colours a rule file.

use crate::source::Lexicon;

pub const RULE_FILE_LEXICON: Lexicon = Lexicon {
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
