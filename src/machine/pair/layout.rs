//! The panes of two runs. The lead's are on the left. Code is the follower's, which always substitutes.
//! Neither term is essential, since such a pane would claim more than half of a narrow window.

use crate::machine::{CodeForm, Model, Profile};
use crate::view::Tile::{Across, Down, Pane};
use crate::view::{Arrangement, PaneKey, Priority};

/// The lead's folded names, which may not be the follower's.
pub const WHERE_BESIDE: PaneKey = PaneKey("where_beside");

pub static TWO_MODELS: Profile = pair_profile(&Arrangement {
    panes: &[
        (PaneKey::BESIDE, Priority::Ordinary),
        (PaneKey::CODE, Priority::Ordinary),
        (PaneKey::ENVIRONMENT, Priority::Ordinary),
        (PaneKey::STACK, Priority::Minor),
        (PaneKey::WHERE, Priority::Minor),
        (PaneKey::SOURCE, Priority::Minor),
    ],
    tiles: &[
        Across(&[
            Down(&[Pane(PaneKey::BESIDE), Pane(PaneKey::ENVIRONMENT), Pane(PaneKey::STACK)]),
            Down(&[Pane(PaneKey::CODE), Pane(PaneKey::WHERE), Pane(PaneKey::SOURCE)]),
        ]),
        Down(&[
            Across(&[
                Down(&[Pane(PaneKey::BESIDE), Pane(PaneKey::ENVIRONMENT), Pane(PaneKey::STACK)]),
                Down(&[Pane(PaneKey::CODE), Pane(PaneKey::WHERE)]),
            ]),
            Pane(PaneKey::SOURCE),
        ]),
    ],
});

pub static TWO_STRATEGIES: Profile = pair_profile(&Arrangement {
    panes: &[
        (PaneKey::BESIDE, Priority::Ordinary),
        (PaneKey::CODE, Priority::Ordinary),
        (WHERE_BESIDE, Priority::Minor),
        (PaneKey::WHERE, Priority::Minor),
        (PaneKey::SOURCE, Priority::Minor),
    ],
    tiles: &[Down(&[
        Across(&[
            Down(&[Pane(PaneKey::BESIDE), Pane(WHERE_BESIDE)]),
            Down(&[Pane(PaneKey::CODE), Pane(PaneKey::WHERE)]),
        ]),
        Pane(PaneKey::SOURCE),
    ])],
});

/// One side substitutes, so there is something to fold.
const fn pair_profile(layout: &'static Arrangement) -> Profile {
    Profile {
        strategy: None,
        model: Model::Substitution,
        code_form: CodeForm::SideBySide,
        statement_stops: None,
        layout,
    }
}
