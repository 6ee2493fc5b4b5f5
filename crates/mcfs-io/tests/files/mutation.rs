//! No reader panics on a damaged file: it gives sound ground, or a message.

use std::fs;

use mcfs_io::{Document, Error, Problem, Report, Request};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::support::*;

#[derive(Debug, Clone)]
enum Damage {
    Truncate(Index),
    Overwrite(Index, Vec<u8>),
    Insert(Index, Vec<u8>),
    Delete(Index, usize),
}

fn damages() -> impl Strategy<Value = Vec<Damage>> {
    let tokens =
        ["NaN", "1e308", "e-300", "-", "0", "9", "[]", "(", ")", "\"", ",", "\n", "é", "<a>", "&"];
    let bytes = prop_oneof![
        prop::collection::vec(prop_oneof![any::<u8>(), Just(0), Just(0x7f), Just(0xff)], 1..5),
        select(tokens.to_vec()).prop_map(Vec::from),
    ];
    let damage = prop_oneof![
        1 => any::<Index>().prop_map(Damage::Truncate),
        4 => (any::<Index>(), bytes.clone()).prop_map(|(at, bytes)| Damage::Overwrite(at, bytes)),
        2 => (any::<Index>(), bytes).prop_map(|(at, bytes)| Damage::Insert(at, bytes)),
        2 => (any::<Index>(), 1..20_usize).prop_map(|(at, count)| Damage::Delete(at, count)),
    ];
    prop::collection::vec(damage, 1..4)
}

fn damaged(mut file: Vec<u8>, damages: Vec<Damage>) -> Vec<u8> {
    for damage in damages {
        let (at, count, bytes) = match damage {
            Damage::Truncate(at) => (at, file.len(), Vec::new()),
            Damage::Overwrite(at, bytes) => (at, bytes.len(), bytes),
            Damage::Insert(at, bytes) => (at, 0, bytes),
            Damage::Delete(at, count) => (at, count, Vec::new()),
        };
        let at = at.index(file.len() + 1);
        file.splice(at..file.len().min(at + count), bytes);
    }
    file
}

fn check(document: Result<Document, Error>) -> Result<(), TestCaseError> {
    match document.and_then(|document| Problem::builder(document).width(1.0).build()) {
        Ok(problem) => prop_assert!(problem.workspace().area().is_normal()),
        Err(error) => prop_assert!((10..1000).contains(&error.to_string().len()), "{error}"),
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn single_files(
        name in select([&TEXT_FILES[..], &["parcel.zip"]].concat()),
        is_named in any::<bool>(),
        damages in damages(),
    ) {
        let bytes = damaged(fixture_bytes(name), damages);
        check(Document::parse(if is_named { name } else { "input" }, &bytes))?;
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_parts_of_a_shapefile(part in 0..5_usize, damages in damages()) {
        let mut parts = shapefile_parts();
        parts[part].1 = damaged(parts[part].1.clone(), damages);
        check(Document::parse("parcel.zip", &zipped(&parts)))?;
    }

    #[test]
    fn the_parts_of_a_map(part in 0..3_usize, damages in damages()) {
        let mut png = std::io::Cursor::new(Vec::new());
        image::open(fixture("flat.pgm"))?.write_to(&mut png, image::ImageFormat::Png)?;
        let pgm = b"P5 3 2 255\n\xfe\xfe\0\xfe\xcd\xfe";
        let mut files = [fixture_bytes("flat.yaml"), pgm.into(), png.into_inner()];
        files[part] = damaged(files[part].clone(), damages);

        let folder = tempfile::tempdir()?;
        fs::write(folder.path().join("flat.yaml"), &files[0])?;
        fs::write(folder.path().join("flat.pgm"), &files[part.max(1)])?;
        check(Document::open(folder.path().join("flat.yaml")))?;
    }

    #[test]
    fn a_settings_file(damages in damages()) {
        let bytes = damaged(fixture_bytes("../mower.toml"), damages);
        if let Err(error) = Request::from_reader("mower.toml", &bytes[..]) {
            prop_assert!((10..1000).contains(&error.to_string().len()), "{error}");
        }
    }

    #[test]
    fn a_stored_plan(damages in damages()) {
        let bytes = damaged(fixture_bytes("yard-plan-v1.geojson"), damages);
        if let Ok(plan) = Document::parse("plan.geojson", &bytes)
            && let Ok(problem) = builder(fixture_bytes("yard.wkt")).planned_as(&plan).build()
            && let Ok(report) = Report::measure(&problem, &plan)
        {
            let mut picture = Vec::new();
            report.write(mcfs_io::Format::Svg, 0, &mut picture)?;
            prop_assert!(!String::from_utf8(picture)?.contains("NaN"));
        }
    }
}
