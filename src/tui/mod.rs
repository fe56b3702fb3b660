//! The stepper: keys to actions to state, and state to the screen. Nothing here knows any one language.

mod app;
mod command;
mod dialog;
mod document;
mod draw;
mod editor;
mod gallery;
mod keys;
mod motion;
mod overlay;
mod plot;
mod session;
mod stepper;
mod terminal;
#[cfg(test)]
mod tests;
mod typed_ahead;

pub use app::App;
pub use terminal::run;
