//! `cargo xtask fuzz`: libFuzzer damages a sample of each format, guided by coverage.

use std::path::Path;
use std::process::{Command, ExitCode};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use clap::Args;

use crate::cargo::Workspace;
use crate::process::Run;

/// Each parser, its sample in `fixtures/formats`, and the file to open if that is another.
const PARSERS: [(&str, &str, Option<&str>); 26] = [
    ("geojson", "lawns.geojson", None),
    ("plan", "crossing-plan.geojson", None),
    ("kml", "lawn.kml", None),
    ("wkt", "yard.wkt", None),
    ("csv", "yard.csv", None),
    ("gpx", "paddock.gpx", None),
    ("zip", "parcel.zip", None),
    ("shp", "parcel/parcel.shp", None),
    ("dbf", "parcel/parcel.dbf", Some("parcel.shp")),
    ("prj", "parcel/parcel.prj", Some("parcel.shp")),
    ("isoxml", "TASKDATA/TASKDATA.XML", None),
    ("agopengps-field", "Meadow/Field.txt", None),
    ("agopengps-boundary", "Meadow/Boundary.txt", None),
    ("agopengps-sections", "Meadow/Sections.txt", Some("Field.txt")),
    ("qgroundcontrol", "survey.plan", None),
    ("corridor", "corridor.plan", None),
    ("waypoints", "paddock.waypoints", None),
    ("poly", "paddock.poly", None),
    ("fence", "paddock.fen", None),
    ("openmower", "open-mower.json", None),
    ("openmower-next", "open-mower-next.geojson", None),
    ("sunray", "sunray.json", None),
    ("map-yaml", "flat.yaml", None),
    ("map-pgm", "flat.pgm", Some("flat.yaml")),
    ("map-bmp", "room.bmp", Some("room.yaml")),
    ("settings", "../mower.toml", None),
];

/// Set while cargo calls this program in the place of rustc.
const WRAPPING: &str = "XTASK_WRAPS_RUSTC";
const INSTRUMENTED: [&str; 2] = ["mcfs-io", "mcfs-fuzz"];
const INSTRUMENTATION: [&str; 5] = [
    "-Cpasses=sancov-module",
    "-Cllvm-args=-sanitizer-coverage-level=4",
    "-Cllvm-args=-sanitizer-coverage-inline-8bit-counters",
    "-Cllvm-args=-sanitizer-coverage-pc-table",
    "-Cllvm-args=-sanitizer-coverage-trace-compares",
];

#[derive(Args)]
pub(crate) struct Fuzz {
    /// The parsers to fuzz [default: all]
    #[arg(value_parser = PARSERS.map(|parser| parser.0))]
    parsers: Vec<String>,

    /// How long to fuzz each
    #[arg(long, default_value_t = 120, value_parser = clap::value_parser!(u32).range(1..))]
    seconds: u32,
}

impl Fuzz {
    pub(crate) fn run(self, workspace: &Workspace) -> Result<()> {
        let mut build = workspace.cargo(&["build", "--package", "mcfs-fuzz"]);
        build.env("RUSTC_WORKSPACE_WRAPPER", env::current_exe()?).env(WRAPPING, "1").run()?;

        let mut failed = Vec::new();
        for (name, sample, opened) in PARSERS {
            let is_wanted = self.parsers.is_empty() || self.parsers.iter().any(|it| it == name);
            if is_wanted && self.fuzzer(workspace, name, sample, opened)?.run().is_err() {
                failed.push(name);
            }
        }
        let findings = workspace.target.join("fuzz");
        ensure!(
            failed.is_empty(),
            "see {} for what broke {}",
            findings.display(),
            failed.join(", ")
        );
        Ok(())
    }

    /// The corpus and the findings stay in `target/fuzz`, so that each run goes on from the last.
    fn fuzzer(
        &self,
        workspace: &Workspace,
        name: &str,
        sample: &str,
        opened: Option<&str>,
    ) -> Result<Command> {
        let folder = workspace.target.join("fuzz").join(name);
        let (corpus, scratch) = (folder.join("corpus"), folder.join("scratch"));
        let sample = workspace.fixtures().join("formats").join(sample);
        let (neighbours, file) = sample.parent().zip(sample.file_name()).context("no sample")?;
        copy_files(neighbours, &scratch)?;
        fs::create_dir_all(&corpus)?;
        fs::copy(&sample, corpus.join(file))?;

        let mut fuzzer = Command::new(workspace.target.join("debug/mcfs-fuzz"));
        fuzzer.current_dir(&folder).arg(corpus).arg(format!("-max_total_time={}", self.seconds));
        fuzzer.args(["-timeout=20", "-rss_limit_mb=4096", "-verbosity=0", "-print_final_stats=1"]);
        fuzzer.env("MCFS_FUZZ_FILE", scratch.join(file)).env("RAYON_NUM_THREADS", "1");
        fuzzer.env("MCFS_FUZZ_OPEN", scratch.join(opened.map_or(file, AsRef::as_ref)));
        Ok(fuzzer)
    }
}

/// Stands in for rustc if this run is for that, so that the dependencies need no second build.
pub(crate) fn wrap_rustc() -> Option<ExitCode> {
    env::var_os(WRAPPING)?;
    let mut words = env::args_os().skip(1);
    let mut rustc = Command::new(words.next()?);
    rustc.args(words);
    if env::var("CARGO_PKG_NAME").is_ok_and(|name| INSTRUMENTED.contains(&name.as_str())) {
        rustc.args(INSTRUMENTATION);
    }
    let has_compiled = rustc.status().is_ok_and(|status| status.success());
    Some(if has_compiled { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn copy_files(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        // Looking up a projection takes fifty times as long as reading a shapefile.
        if entry.file_type()?.is_file() && entry.path().extension().is_none_or(|it| it != "prj") {
            fs::copy(entry.path(), to.join(entry.file_name()))?;
        }
    }
    Ok(())
}
