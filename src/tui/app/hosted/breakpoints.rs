//! Lists the breakpoints and watches for a host's dialog, and carries out what is chosen there.

use serde::Serialize;

use crate::machine::RuleId;
use crate::source::full_stop;
use crate::tui::app::App;
use crate::tui::command::PromptCommand;
use crate::tui::host::Host;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct BreakpointChoices {
    /// The name of each rule that takes a step, and whether it has a breakpoint.
    pub rules: Vec<(&'static str, bool)>,
    pub lines: Vec<usize>,
    pub watches: Vec<String>,
}

impl<H: Host> App<H> {
    pub fn breakpoint_choices(&self) -> Option<BreakpointChoices> {
        let stepper = &self.session_in_view()?.stepper;
        let set = &stepper.breakpoint_set;
        Some(BreakpointChoices {
            rules: RuleId::all(stepper.run.rules()).map(|(id, rule)| (rule.name, set.rules.contains(id))).collect(),
            lines: set.lines.iter().copied().collect(),
            watches: set.watches.clone(),
        })
    }

    /// Carries out a command as if it had been typed, and returns what came of it.
    pub fn carry_out_command(&mut self, command: PromptCommand) -> String {
        self.stop_moving();
        self.message = None;
        match self.run_command(command) {
            Ok(request) => self.carry_out(request),
            Err(error) => self.show_error(&format!("{error}{}", full_stop(&error.to_string()))),
        }
        self.message.as_ref().map_or_else(String::new, ToString::to_string)
    }
}
