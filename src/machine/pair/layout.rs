//! Arranges the panes of two runs side by side. The leading run's panes are on the left. The Code pane belongs to the
//! following run, which always uses substitution. Neither term's pane is ranked as essential, since such a pane would
//! claim more than half of a narrow window.

use crate::machine::{CodeForm, Model, Profile};
use crate::view::Tile::{Across, Down, Pane};
use crate::view::{Arrangement, PaneKey, Priority};

/// The pane of the leading run's folded names, which may differ from those of the following run.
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

/// Builds a pair's profile. Its model is substitution, because one side always substitutes and so has names to fold.
const fn pair_profile(layout: &'static Arrangement) -> Profile {
    Profile {
        strategy: None,
        model: Model::Substitution,
        code_form: CodeForm::SideBySide,
        statement_stops: None,
        layout,
    }
}
