//! The commands in the guides work as they are printed.

use crate::support::{Folder, repository};

#[test]
fn every_command_in_the_guides_gives_a_valid_plan() {
    let guides = std::fs::read_to_string(repository().join("docs/guides.md")).unwrap();
    let guides = guides.replace("\r\n", "\n").replace("\\\n", "").replace("fixtures/formats/", "");
    let commands: Vec<&str> =
        guides.lines().filter_map(|line| line.strip_prefix("mcfs ")).collect();
    assert!(commands.len() >= 4);
    let folder = Folder::new();
    for command in commands {
        assert!(folder.succeed(command).stdout.contains("valid       yes"), "{command}");
    }
}
