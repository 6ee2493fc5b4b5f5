//! The `mcfs` command: plans coverage paths, and measures and draws those of any planner.

fn main() -> std::process::ExitCode {
    mcfs_cli::run()
}
