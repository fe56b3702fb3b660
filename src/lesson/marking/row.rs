//! Defines a row: one line of an answer, without its comment. Its marker, which is the number, letter, arrow or bullet
//! that it may begin with, is taken off its text.

#[derive(Clone, Hash)]
pub struct AnswerRow {
    /// The line's number in the file, counted from 1.
    pub line: usize,
    pub indent: usize,
    /// The number that the student gave the step.
    pub number: Option<u64>,
    /// Whether the row began with a marker, which shows that a step begins here.
    pub has_marker: bool,
    /// Whether the row is known to continue the step of the row above, however it is indented.
    pub continues_previous: bool,
    /// The text is empty for a worksheet's blank that has not been filled in.
    pub text: String,
}

impl AnswerRow {
    pub fn strip_marker(&mut self, after_marker: impl Fn(&str) -> Option<&str>) {
        if let Some(rest) = after_marker(&self.text) {
            self.text = rest.trim_start().to_owned();
            self.has_marker = true;
        }
    }

    /// Records the step's number, and keeps only `rest`, which is the text after that number.
    pub fn set_number(&mut self, number: u64, rest: &str) {
        self.text = rest.to_owned();
        self.number = Some(number);
        self.has_marker = true;
    }
}
