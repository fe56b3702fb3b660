//! Holds the keymaps that more than one component reads: one for each screen, and one that applies on all screens.

use super::event::Key::{self, Char, Ctrl};
use super::keymap::{Keymap, KeymapEntry, entry, unlisted};
use crate::machine::Direction::{self, Back, Forward};
pub use crate::stepper::OverlayKind;

/// The number of rows that [`Action::Page`] moves by.
pub const PAGE_ROWS: u64 = 10;

/// What a key does in the stepper.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Step(Direction),
    /// Goes to the first or the last state.
    End(Direction),
    Over(Direction),
    Out(Direction),
    Change(Direction),
    Continue(Direction),
    Search(Direction),
    Breakpoint,
    Command,
    Why,
    Return,
    Play,
    Faster,
    Slower,
    Focus(Direction),
    Select(Direction),
    Page(Direction),
    Open,
    Zoom,
    NextView,
    NextGrain,
    Fold,
    Show(OverlayKind),
    Edit,
    EditRules,
    Gallery,
    CopyLink,
    Close,
    Quit,
}

#[rustfmt::skip]
pub const KEYS: Keymap<Action> = Keymap(&[
    entry(&[(Action::Step(Forward), &[Key::Right, Char('l'), Char(' '), Key::PageDown])],
        "Step forward; a count works, as in 50l"),
    entry(&[(Action::Step(Back), &[Key::Left, Char('h'), Key::Backspace, Key::PageUp])],
        "Step back"),
    entry(&[(Action::End(Back), &[Char('g'), Key::Home]), (Action::End(Forward), &[Char('G'), Key::End])],
        "First / last state"),
    entry(&[(Action::NextView, &[Char('v')]), (Action::NextGrain, &[Char('s')]), (Action::Fold, &[Char('f')])],
        "Next view / next grain (a longer step) / fold names"),
    entry(&[(Action::Over(Forward), &[Char('n')]), (Action::Over(Back), &[Char('N')])],
        "Step over a call, forward / back"),
    entry(&[(Action::Out(Forward), &[Char('o')]), (Action::Out(Back), &[Char('O')])],
        "Out of this call, forward / back"),
    entry(&[(Action::Change(Forward), &[Char(']')]), (Action::Change(Back), &[Char('[')])],
        "Next / previous change of environment, store or output"),
    entry(&[(Action::Continue(Forward), &[Char('c')]), (Action::Continue(Back), &[Char('C')])],
        "Continue to a breakpoint or error, forward / back"),
    entry(&[(Action::Breakpoint, &[Char('b')])], "Toggle a breakpoint on the selected source line"),
    entry(&[(Action::Search(Forward), &[Char('/')]), (Action::Search(Back), &[Char('\\')])],
        "Search for a rule or redex text; Enter alone repeats"),
    entry(&[(Action::Why, &[Char('w')])], "Why: go to the step that made the selected value"),
    entry(&[(Action::Return, &[Ctrl('o')])], "Return from a jump"),
    entry(&[(Action::Play, &[Char('p')]), (Action::Faster, &[Char('+'), Char('=')]), (Action::Slower, &[Char('-')])],
        "Play or pause / faster / slower"),
    entry(&[(Action::Focus(Forward), &[Key::Tab]), (Action::Focus(Back), &[Key::BackTab])],
        "Focus the next / previous pane"),
    entry(&[(Action::Select(Forward), &[Key::Down, Char('j')]), (Action::Select(Back), &[Key::Up, Char('k')])],
        "Select or scroll"),
    entry(&[(Action::Page(Forward), &[Ctrl('d')]), (Action::Page(Back), &[Ctrl('u')])], "Select or scroll, ten rows at a time"),
    entry(&[(Action::Open, &[Key::Enter])], "Open a closure or frame; fold a tree; pass a limit"),
    entry(&[(Action::Zoom, &[Char('z')])], "Zoom the focused pane"),
    entry(&[(Action::Show(OverlayKind::Trace), &[Char('t')]), (Action::Show(OverlayKind::Rules), &[Char('r')])], "The trace as a list / the rule sheet"),
    entry(&[(Action::Show(OverlayKind::Derivation), &[Char('d')]), (Action::Show(OverlayKind::Typing), &[Char('T')]), (Action::Show(OverlayKind::Check), &[Char('!')])],
        "The derivation / this state's typing / a type error in full"),
    entry(&[(Action::Edit, &[Char('e')]), (Action::Show(OverlayKind::Quiz), &[Char('Q')]), (Action::Gallery, &[Char('m')])],
        "Edit / quiz / the gallery"),
    entry(&[(Action::EditRules, &[Char('E')])], "Edit the language's rules, if they are in a rule file"),
    entry(&[(Action::CopyLink, &[Char('y')])], "Copy a link to this step, in the web page"),
    entry(&[(Action::Command, &[Char(':')])], "Type one of the commands below; Tab completes a name"),
    entry(&[(Action::Show(OverlayKind::Help), &[Char('?')]), (Action::Close, &[Key::Esc]), (Action::Quit, &[Char('q'), Ctrl('c')])],
        "Help / close or interrupt / quit"),
]);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EditorAction {
    Run,
    Save,
    NextFile,
    Undo,
    Redo,
    SelectAll,
    Cut,
    Copy,
    Paste,
    DeleteWord,
    Leave,
    Quit,
}

#[rustfmt::skip]
pub const EDITOR_KEYS: Keymap<EditorAction> = Keymap(&[
    entry(&[(EditorAction::Run, &[Ctrl('r'), Key::F5])], "Run the text, keeping the place in the trace"),
    entry(&[(EditorAction::Save, &[Ctrl('s')])], "Save"),
    entry(&[(EditorAction::NextFile, &[Ctrl('e')])], "Edit the next file: the rules, those that they extend, the program"),
    entry(&[(EditorAction::Undo, &[Ctrl('z')]), (EditorAction::Redo, &[Ctrl('y')])], "Undo / redo"),
    KeymapEntry { cursor_keys: Some("Ctrl+arrows Alt+arrows"), ..entry(&[], "Move by words") },
    KeymapEntry { cursor_keys: Some("Shift+arrows"), ..entry(&[(EditorAction::SelectAll, &[Ctrl('a')])], "Select / select all") },
    entry(&[(EditorAction::Cut, &[Ctrl('x')]), (EditorAction::Copy, &[Ctrl('k')]), (EditorAction::Paste, &[Ctrl('v')])],
        "Cut / copy / paste; the terminal's own paste works too"),
    entry(&[(EditorAction::Leave, &[Key::Esc])], "Leave the editor; the text is kept"),
    unlisted(&[(EditorAction::DeleteWord, &[Ctrl('w')]), (EditorAction::Quit, &[Ctrl('q')])]),
]);

/// The gallery's own actions; it takes the stepper's keys as well. The Page keys are for presentation clickers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GalleryAction {
    Choose(Direction),
    Open,
    New,
    Browse,
    StartScreen,
}

pub const GALLERY_KEYS: Keymap<GalleryAction> = Keymap(&[unlisted(&[
    (GalleryAction::Choose(Forward), &[Key::PageDown]),
    (GalleryAction::Choose(Back), &[Key::PageUp]),
    (GalleryAction::Open, &[Key::Enter, Char(' ')]),
    (GalleryAction::New, &[Char('n')]),
    (GalleryAction::Browse, &[Char('a')]),
    (GalleryAction::StartScreen, &[Char('s')]),
])]);

/// Actions that take priority over a screen's own keys, except that Ctrl+Z is Undo in the editor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GlobalAction {
    Suspend,
    Repaint,
    Quit,
    Save,
}

pub const GLOBAL_KEYS: Keymap<GlobalAction> = Keymap(&[unlisted(&[
    (GlobalAction::Suspend, &[Ctrl('z')]),
    (GlobalAction::Repaint, &[Ctrl('l')]),
    (GlobalAction::Quit, &[Ctrl('c')]),
    (GlobalAction::Save, &[Ctrl('s')]),
])]);
