//! Reads each of libFuzzer's inputs as the file that `MCFS_FUZZ_FILE` names, and panics unless
//! the outcome is sound ground or a message. `MCFS_FUZZ_OPEN` is that file, or one that leads to it.

#![no_main]

use std::path::Path;
use std::{env, fs, io};

use mcfs_io::{Document, Error, Format, Problem, Report, Request};

const YARD: &[u8] = include_bytes!("../../../fixtures/formats/crossing.wkt");

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(error) = read(bytes) {
        assert!(!error.to_string().is_empty());
    }
});

fn read(bytes: &[u8]) -> Result<(), Error> {
    let [file, opened] =
        ["MCFS_FUZZ_FILE", "MCFS_FUZZ_OPEN"].map(|name| env::var_os(name).expect(name));
    fs::write(file, bytes).expect("the scratch folder takes files");
    if Path::new(&opened).extension().is_some_and(|extension| extension == "toml") {
        // No file that the settings name is opened.
        let yard = || Document::parse("yard.wkt", YARD);
        let request = Request::open(opened)?;
        return request.planner(&request.problem(yard()?, |_| yard())?.build()?).map(drop);
    }
    let document = Document::open(opened)?;
    if document.metrics().is_some() {
        let yard = Problem::builder(Document::parse("yard.wkt", YARD)?).width(1.0);
        let yard = yard.planned_as(&document).build()?;
        let report = Report::measure(&yard, &document)?;
        for format in [Format::Csv, Format::Html, Format::Kml, Format::Waypoints] {
            // A format may refuse, but not panic.
            let _ = report.write(format, 0, io::sink());
        }
    } else {
        assert!(Problem::builder(document).width(1.0).build()?.workspace().area() > 0.0);
    }
    Ok(())
}
