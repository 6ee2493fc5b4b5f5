//! Ctrl-C.

use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::process::Command;

use crate::support::Folder;

#[test]
fn an_interrupt_while_writing_keeps_the_old_file_and_leaves_no_draft() {
    let folder = Folder::new();
    folder.write("path.yaml", "old");
    let drafts = || {
        let entries = fs::read_dir(folder.path(".")).unwrap().flatten();
        entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(".mcfs-"))
    };
    // Millions of poses, so that writing is far from over when the signal comes.
    let line = "plan yard.wkt -w 1 -s 1,1 --pose-spacing 0.00003 -o path.yaml";
    let mut child = folder.command(line).spawn().unwrap();
    while !drafts().any(|draft| draft.metadata().is_ok_and(|draft| draft.len() > 0)) {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    let kill = format!("kill -INT {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());

    assert_eq!(child.wait().unwrap().signal(), Some(2));
    assert_eq!((folder.read("path.yaml").as_str(), drafts().count()), ("old", 0));
}
