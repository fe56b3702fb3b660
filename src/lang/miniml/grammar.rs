//! Compiles Mini-ML's pest grammar, which also defines the enum `Rule`.

#[derive(pest_derive::Parser)]
#[grammar = "grammars/common.pest"]
#[grammar = "grammars/miniml.pest"]
pub struct Grammar;
