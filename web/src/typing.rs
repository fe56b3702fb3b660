//! Turns changes to the page's hidden text field into key and paste events. Typing goes through a field so that dead
//! keys, input methods and phone keyboards work, all of which may rewrite what they have typed so far.

use mapsto::hosting::{Event, Key};
use unicode_segmentation::UnicodeSegmentation;

/// What the field holds between inputs. In an empty field, a phone's Backspace would change nothing and go unseen.
pub const IDLE_CONTENTS: &str = " ";

#[derive(Default)]
pub struct FieldTracker {
    /// The part of the text being composed that the interface has already received.
    already_sent: String,
}

impl FieldTracker {
    /// Returns the events that make the interface match the field. After a final text, the field is taken to be reset.
    pub fn events_for(&mut self, field: &str, is_final: bool) -> Vec<Event> {
        let (typed, past_the_start) = field.strip_prefix(IDLE_CONTENTS).map_or((field, 1), |typed| (typed, 0));
        let alike = self.already_sent.graphemes(true).zip(typed.graphemes(true)).take_while(|(old, new)| old == new);
        let kept: usize = alike.map(|(old, _)| old.len()).sum();
        let erased = self.already_sent[kept..].graphemes(true).count() + if is_final { past_the_start } else { 0 };
        let added = match (&typed[kept..], typed[kept..].parse()) {
            ("", _) => None,
            (_, Ok('\n')) => Some(Event::Key(Key::Enter.into())),
            (_, Ok(c)) => Some(Event::Key(Key::Char(c).into())),
            (text, Err(_)) => Some(Event::Paste(text.to_owned())),
        };
        self.already_sent = if is_final { String::new() } else { typed.to_owned() };
        std::iter::repeat_n(Event::Key(Key::Backspace.into()), erased).chain(added).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns the events for a series of the field's contents, of which only the last is final.
    fn spelled(states: &[&str]) -> String {
        let mut tracker = FieldTracker::default();
        let events =
            states.iter().enumerate().flat_map(|(at, field)| tracker.events_for(field, at + 1 == states.len()));
        let spell = |event| match event {
            Event::Key(press) => format!("<{}>", press.key),
            Event::Paste(text) => text,
            Event::Mouse(_) => unreachable!(),
        };
        events.map(spell).collect()
    }

    #[test]
    fn what_is_rewritten_is_erased_first() {
        assert_eq!(spelled(&[" ´", " é"]), "<´><Backspace><é>");
        assert_eq!(spelled(&[" t", " te", " teh", " the "]), "<t><e><h><Backspace><Backspace>he ");
        assert_eq!(spelled(&[" に", " にほん", " 日本"]), "<に>ほん<Backspace><Backspace><Backspace>日本");
    }

    #[test]
    fn a_phones_own_keys_come_through() {
        assert_eq!(spelled(&[""]), "<Backspace>");
        assert_eq!(spelled(&[" \n"]), "<Enter>");
        assert_eq!(spelled(&["  "]), "<Space>");
        assert_eq!(spelled(&[" "]), "");
    }
}
