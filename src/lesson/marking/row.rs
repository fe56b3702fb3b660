//! One line of an answer, without its comment, and without the number or arrow that it begins with.

#[derive(Clone, Hash)]
pub struct Row {
    /// In the file, from 1.
    pub line: usize,
    pub indent: usize,
    /// The step's number, as the student gives it.
    pub number: Option<u64>,
    /// Whether a number, an arrow or a bullet says that a step begins here.
    pub is_led: bool,
    /// Whether it is known to go on with the step of the row above, however it is indented.
    pub goes_on: bool,
    /// Empty in a blank that has not been filled in.
    pub text: String,
}

impl Row {
    pub fn strip(&mut self, after_marker: impl Fn(&str) -> Option<&str>) {
        if let Some(rest) = after_marker(&self.text) {
            self.text = rest.trim_start().to_owned();
            self.is_led = true;
        }
    }

    /// `rest` is its text after the number.
    pub fn give_number(&mut self, number: u64, rest: &str) {
        self.text = rest.to_owned();
        self.number = Some(number);
        self.is_led = true;
    }
}
