//! One line of an answer, without its comment, and without the number or arrow that it begins with.

#[derive(Clone, Hash)]
pub struct AnswerRow {
    /// In the file, from 1.
    pub line: usize,
    pub indent: usize,
    /// The step's number, as the student gives it.
    pub number: Option<u64>,
    /// Whether a number, an arrow or a bullet says that a step begins here.
    pub has_marker: bool,
    /// Whether it is known to go on with the step of the row above, however it is indented.
    pub continues_previous: bool,
    /// Empty in a blank that has not been filled in.
    pub text: String,
}

impl AnswerRow {
    pub fn strip_marker(&mut self, after_marker: impl Fn(&str) -> Option<&str>) {
        if let Some(rest) = after_marker(&self.text) {
            self.text = rest.trim_start().to_owned();
            self.has_marker = true;
        }
    }

    /// `rest` is its text after the number.
    pub fn set_number(&mut self, number: u64, rest: &str) {
        self.text = rest.to_owned();
        self.number = Some(number);
        self.has_marker = true;
    }
}
