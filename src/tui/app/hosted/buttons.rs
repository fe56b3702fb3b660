//! Lists the stepper's buttons and menus. Each sends the key that does the same, so that a pointer can do whatever a key
//! can, and the help is made from the same lists.

use serde::Serialize;

use crate::machine::Direction::{Back, Forward};
use crate::stepper::OverlayKind;
use crate::tui::app::App;
use crate::tui::command::command_help;
use crate::tui::draw::WindowKind;
use crate::tui::event::Key;
use crate::tui::guide::GuideStage;
use crate::tui::host::Host;
use crate::tui::keymap::{Button, InputFocus};
use crate::tui::keys::{Action, GLOBAL_KEYS, KEYS};
use crate::tui::overlays::QuestionText;

/// An action, the label of its button, and a description of what it does.
type BarEntry = (Action, &'static str, &'static str);
/// An action with its label in a menu.
type MenuEntry = (Action, &'static str);

const MOVES: [BarEntry; 7] = [
    (Action::End(Back), "Start", "Go to the first state"),
    (Action::Step(Back), "← Back", "Step back"),
    (Action::Step(Forward), "Step →", "Step forward"),
    (Action::End(Forward), "End", "Go to the last state"),
    (Action::Play, "Play", "Play or pause"),
    (Action::NextView, "View", "Switch to the next view: machine, lecture or diagram"),
    (Action::NextGrain, "Grain", "Step by rules, by statements or by calls"),
];
const SCREENS: [BarEntry; 2] = [
    (Action::Edit, "Edit", "Edit the program"),
    (Action::Show(OverlayKind::Quiz), "Quiz", "Take a quiz on the next steps"),
];
/// The host has this button on every screen.
const GALLERY: BarEntry = (Action::Gallery, "Gallery", "Go to the gallery of examples");
const IN_A_PANE: [BarEntry; 5] = [
    (Action::Select(Back), "↑", "Select the row above"),
    (Action::Select(Forward), "↓", "Select the row below"),
    (Action::Open, "Open", "Open the selected closure or frame, or go on past a limit"),
    (Action::Why, "Why", "Go to the step that made the selected value"),
    (Action::Close, "Done", "Leave the pane, close what is open, or interrupt"),
];
const WHILE_PLAYING: [BarEntry; 2] =
    [(Action::Slower, "Slower", "Play more slowly"), (Action::Faster, "Faster", "Play faster")];

/// Each menu is a list of groups, which a line parts.
const GO_MENU: [&[MenuEntry]; 4] = [
    &[
        (Action::Over(Forward), "Over the call"),
        (Action::Over(Back), "Back over the call"),
        (Action::Out(Forward), "Out of the call"),
        (Action::Out(Back), "Back out of the call"),
    ],
    &[
        (Action::Change(Forward), "To the next change"),
        (Action::Change(Back), "To the previous change"),
        (Action::Search(Forward), "Search forward…"),
        (Action::Search(Back), "Search back…"),
    ],
    &[(Action::Why, "Why this value?"), (Action::Return, "Return from the jump")],
    &[
        (Action::Continue(Forward), "Continue to a breakpoint"),
        (Action::Continue(Back), "Back to a breakpoint"),
        (Action::Breakpoint, "Breakpoint on this line"),
    ],
];
const SHOW_MENU: [&[MenuEntry]; 2] = [
    &[
        (Action::Show(OverlayKind::Trace), "The trace as a list"),
        (Action::Show(OverlayKind::Rules), "The rules"),
        (Action::Show(OverlayKind::Derivation), "The derivation"),
        (Action::Show(OverlayKind::Typing), "This state's typing"),
        (Action::Show(OverlayKind::Check), "The type error in full"),
    ],
    &[
        (Action::Fold, "Fold or unfold names"),
        (Action::Zoom, "Zoom the pane"),
        (Action::Focus(Forward), "Next pane"),
        (Action::Focus(Back), "Previous pane"),
    ],
];
/// The actions that the host offers through controls of its own. They are here for the help.
const OTHERS: [MenuEntry; 8] = [
    (Action::Page(Forward), "Select ten rows further down"),
    (Action::Page(Back), "Select ten rows further up"),
    (Action::EditRules, "Edit the language's rules"),
    (Action::CopyLink, "Copy a link to this step"),
    (Action::Command, "Type a command"),
    (Action::Quit, "Close the program"),
    (Action::Show(OverlayKind::Help), "Show this help"),
    (Action::Why, "With 2 typed first, ask why about the second operand"),
];

/// The first two lists always have the same buttons in the same places.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct StepperButtons {
    pub moves: Vec<Button>,
    pub screens: Vec<Button>,
    /// The buttons for the pane with the focus, the open overlay, playback or a long move.
    pub situational: Vec<Button>,
    /// Whether none of those is going on. `situational` then has the buttons with which to begin selecting.
    pub is_idle: bool,
    /// Whether the quiz is asking, during which the run must not be moved or shown in any other way.
    pub is_asking: bool,
}

/// What the guided first run says now.
#[derive(Serialize)]
pub struct GuideText {
    number: usize,
    count: usize,
    explanation: &'static str,
    /// The label of the button that the guide waits for, and words that can follow "Press it to".
    task: Option<(&'static str, &'static str)>,
}

#[derive(Serialize)]
pub struct Menus {
    pub go: Vec<Vec<Button>>,
    pub show: Vec<Vec<Button>>,
}

#[derive(Serialize)]
pub struct HelpRow {
    /// The keys, or the usage of a command.
    pub typed: Vec<String>,
    pub description: &'static str,
}

impl<H: Host> App<H> {
    pub fn guide_text(&self) -> Option<GuideText> {
        let GuideStage { number, count, explanation, task } = self.guide()?;
        let label =
            |action| [&MOVES[..], &SCREENS, &IN_A_PANE, &[GALLERY]].concat().into_iter().find(|it| it.0 == action);
        let task = task.and_then(|(action, words)| Some((label(action)?.1, words)));
        Some(GuideText { number, count, explanation, task })
    }

    pub fn stepper_buttons(&self) -> StepperButtons {
        let Some(session) = self.session_in_view() else { return StepperButtons::default() };
        let is_playing = session.screen.next_step_due().is_some();
        let has_offer = session.stepper.offer().is_some();
        let moves = MOVES.map(|entry| match entry {
            (Action::Play, _, description) if is_playing => (Action::Play, "Pause", description),
            (Action::End(Forward), ..) if has_offer => (Action::Open, "Go on", "Do what the verdict offers"),
            entry => entry,
        });
        let focus = self.input_focus();
        let question = session.screen.question();
        let situational = match session.screen.overlay_hints() {
            _ if focus == InputFocus::Busy => buttons(&[(Action::Close, "Interrupt", "Stop, and stay at this step")]),
            _ if is_playing => buttons(&WHILE_PLAYING),
            Some(hints) => {
                let offered = hints.optional.into_iter().chain(hints.always_shown).flat_map(|hint| hint.buttons);
                let is_wanted = |button: &Button| match &question {
                    Some(question) => suits_question(button, question, self.viewport.kind),
                    None => !has_a_fixed_place(button),
                };
                offered.filter(is_wanted).collect()
            }
            // With no pane to leave, Done would only close the guide.
            None => IN_A_PANE
                .map(|it| Button { is_enabled: it.0 != Action::Close || focus == InputFocus::Pane, ..button(it) })
                .into(),
        };
        StepperButtons {
            moves: buttons(&moves),
            screens: buttons(&SCREENS),
            situational,
            is_idle: focus != InputFocus::Busy && session.screen.input_focus() == InputFocus::Stepper && !is_playing,
            is_asking: question.is_some(),
        }
    }
}

impl Menus {
    pub fn all() -> Self {
        let item = |&(action, label): &MenuEntry| {
            let own = button((action, label, label));
            let for_second_operand = (action == Action::Why).then(|| {
                let keys = [Key::Char('2')].into_iter().chain(own.keys.clone()).collect();
                Button::new("Why the second operand?", "Why the second operand?", keys)
            });
            [own].into_iter().chain(for_second_operand)
        };
        let group = |entries: &[MenuEntry]| entries.iter().flat_map(item).collect();
        Self { go: GO_MENU.map(group).into(), show: SHOW_MENU.map(group).into() }
    }
}

impl HelpRow {
    /// Returns a row for each action. A browser keeps for itself the keys that apply on every screen of a terminal.
    pub fn of_keys() -> Vec<Self> {
        let in_bars = [&MOVES[..], &WHILE_PLAYING, &IN_A_PANE, &SCREENS, &[GALLERY]].concat();
        let in_menus =
            GO_MENU.into_iter().chain(SHOW_MENU).flatten().copied().filter(|(action, _)| *action != Action::Why);
        let described = in_bars.into_iter().map(|(action, _, description)| (action, description));
        let row = |(action, description): MenuEntry| {
            let keys = KEYS.keys(action).iter().filter(|key| GLOBAL_KEYS.action(**key).is_none());
            Self { typed: keys.map(Key::to_string).collect(), description: description.trim_end_matches('…') }
        };
        described.chain(in_menus).chain(OTHERS).map(row).collect()
    }

    pub fn of_commands() -> Vec<Self> {
        command_help().into_iter().map(|(usage, description)| Self { typed: vec![usage], description }).collect()
    }
}

fn button((action, label, description): BarEntry) -> Button {
    Button::new(label, description, KEYS.keys(action).iter().copied().take(1).collect())
}

fn buttons(entries: &[BarEntry]) -> Vec<Button> {
    entries.iter().copied().map(button).collect()
}

/// Whether a button that an overlay offers is among the moves, or is one that the host has a dialog for.
fn has_a_fixed_place(button: &Button) -> bool {
    let action = button.keys.first().and_then(|key| KEYS.action(*key));
    action == Some(Action::Command) || MOVES.iter().any(|(own, ..)| Some(*own) == action)
}

/// Whether one of the quiz's buttons is worth showing. A pointer has no use for the cursor, and in a small window the
/// choices are buttons themselves.
fn suits_question(button: &Button, question: &QuestionText, window: WindowKind) -> bool {
    let Some(&key) = button.keys.first() else { return false };
    match (key, KEYS.action(key)) {
        (Key::Char(digit), None) => {
            window == WindowKind::Ordinary && digit.to_digit(10).is_some_and(|it| it as usize <= question.choices.len())
        }
        (_, Some(Action::Select(_))) => false,
        (_, Some(Action::Open)) => question.reason.is_some(),
        (_, Some(Action::Step(_))) => question.reason.is_none(),
        _ => true,
    }
}
