//! Translates crossterm's events into the interface's own.

use crossterm::event::{self, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEventKind};
use ratatui::layout::Position;

use crate::machine::Direction;
use crate::tui::{Event, Key, KeyPress, Mouse, MouseAction};

/// Returns `None` for an event that the interface does not use.
pub fn event(event: event::Event) -> Option<Event> {
    Some(match event {
        event::Event::Key(pressed) if pressed.kind != KeyEventKind::Release => Event::Key(KeyPress {
            key: key(pressed),
            with_shift: pressed.modifiers.contains(KeyModifiers::SHIFT),
            with_control: pressed.modifiers.contains(KeyModifiers::CONTROL),
        }),
        event::Event::Mouse(mouse) => {
            let action = match mouse.kind {
                MouseEventKind::Down(MouseButton::Left) => MouseAction::Click,
                MouseEventKind::Drag(MouseButton::Left) => MouseAction::Drag,
                MouseEventKind::ScrollDown => MouseAction::Scroll(Direction::Forward),
                MouseEventKind::ScrollUp => MouseAction::Scroll(Direction::Back),
                _ => return None,
            };
            Event::Mouse(Mouse { action, position: Position::new(mouse.column, mouse.row) })
        }
        event::Event::Paste(text) => Event::Paste(text),
        _ => return None,
    })
}

pub fn key(event: KeyEvent) -> Key {
    let with_control = event.modifiers.contains(KeyModifiers::CONTROL);
    let with_alt = event.modifiers.contains(KeyModifiers::ALT);
    match event.code {
        // Windows reports AltGr, which types `\` and `[` on many keyboards, as Control with Alt.
        KeyCode::Char(c) if cfg!(windows) && with_control && with_alt => Key::Char(c),
        code if with_alt => unmodified_key(code).with_alt(),
        KeyCode::Char(c) if with_control => Key::control(c),
        code => unmodified_key(code),
    }
}

fn unmodified_key(code: KeyCode) -> Key {
    match code {
        KeyCode::Char(c) => Key::Char(c),
        KeyCode::Left => Key::Left,
        KeyCode::Right => Key::Right,
        KeyCode::Up => Key::Up,
        KeyCode::Down => Key::Down,
        KeyCode::PageUp => Key::PageUp,
        KeyCode::PageDown => Key::PageDown,
        KeyCode::Home => Key::Home,
        KeyCode::End => Key::End,
        KeyCode::Tab => Key::Tab,
        KeyCode::BackTab => Key::BackTab,
        KeyCode::Enter => Key::Enter,
        KeyCode::Esc => Key::Esc,
        KeyCode::Backspace => Key::Backspace,
        KeyCode::Delete => Key::Delete,
        KeyCode::F(5) => Key::F5,
        _ => Key::Other,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_with_alt_is_a_plain_key_on_windows_alone() {
        let key = key(KeyEvent::new(KeyCode::Char('s'), KeyModifiers::CONTROL | KeyModifiers::ALT));
        assert_eq!(key, if cfg!(windows) { Key::Char('s') } else { Key::Alt('s') });
    }
}
