//! Starts the `mapsto` command.

fn main() -> std::process::ExitCode {
    mapsto::command_line()
}
