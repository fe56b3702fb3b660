//! Names what can be opened over the stepper's panes.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OverlayKind {
    Trace,
    Derivation,
    Typing,
    Check,
    Rules,
    Quiz,
    Help,
}

/// The overlays that are about the run, each with its name in a link.
const NAMES: [(OverlayKind, &str); 6] = [
    (OverlayKind::Trace, "trace"),
    (OverlayKind::Derivation, "derivation"),
    (OverlayKind::Typing, "typing"),
    (OverlayKind::Check, "check"),
    (OverlayKind::Rules, "rules"),
    (OverlayKind::Quiz, "quiz"),
];

impl OverlayKind {
    pub fn name(self) -> Option<&'static str> {
        NAMES.into_iter().find(|(kind, _)| *kind == self).map(|(_, name)| name)
    }

    pub fn named(name: &str) -> Option<Self> {
        NAMES.into_iter().find(|(_, known)| *known == name).map(|(kind, _)| kind)
    }
}
