//! Ctrl-C and other signals.

use std::fs::{self, DirEntry};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, ExitStatus, Stdio};

use crate::support::Folder;

/// A million poses, so that writing is far from over when the signal comes.
const SLOW_TO_WRITE: &str = "plan yard.wkt -w 1 -s 1,1 --pose-spacing 0.0001 -o path.yaml";

fn drafts(folder: &Folder) -> impl Iterator<Item = DirEntry> {
    let entries = fs::read_dir(folder.path(".")).unwrap().flatten();
    entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(".mcfs-"))
}

/// Sends `signal` while the command replaces a file. Gives how it ended and whether the old is kept.
fn interrupt(folder: &Folder, mut command: Command, signal: &str) -> (ExitStatus, bool) {
    folder.write("path.yaml", "old");
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while !drafts(folder).any(|draft| draft.metadata().is_ok_and(|draft| draft.len() > 0)) {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    let kill = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());

    let status = child.wait().unwrap();
    assert_eq!(drafts(folder).count(), 0);
    (status, fs::metadata(folder.path("path.yaml")).unwrap().len() == 3)
}

#[test]
fn an_interrupt_while_writing_keeps_the_old_file_and_leaves_no_draft() {
    let folder = Folder::new();
    for (signal, number) in [("INT", 2), ("TERM", 15)] {
        let (status, is_kept) = interrupt(&folder, folder.command(SLOW_TO_WRITE), signal);
        assert_eq!((status.signal(), is_kept), (Some(number), true));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn so_does_a_hang_up_unless_it_is_ignored_as_under_nohup() {
    let folder = Folder::new();
    for (handling, ending) in
        [("default", (Some(1), None, true)), ("ignore", (None, Some(0), false))]
    {
        let mut command = Command::new("env");
        command.arg(format!("--{handling}-signal=HUP")).arg(env!("CARGO_BIN_EXE_mcfs"));
        command.args(SLOW_TO_WRITE.split(' ')).current_dir(folder.path("."));
        let (status, is_kept) = interrupt(&folder, command, "HUP");
        assert_eq!((status.signal(), status.code(), is_kept), ending);
    }
}
