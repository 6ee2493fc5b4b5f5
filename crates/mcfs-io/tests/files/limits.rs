//! Input that is too large is refused by the name of its limit.

use std::f64::consts::TAU;

use mcfs_io::{Document, Error, Limit};

use crate::support::*;

#[track_caller]
fn assert_exceeds(error: &Error, expected: Limit) {
    assert!(matches!(error, Error::TooLarge { limit, .. } if *limit == expected), "{error}");
    assert_says(error, &expected.most().to_string());
}

#[test]
fn nesting() {
    for (head, opener) in [
        ("", "["),
        ("", "{\"a\":"),
        ("", "GEOMETRYCOLLECTION("),
        ("<kml>", "<Folder>"),
        ("<gpx>", "<trk>"),
        ("<XFC>", "<PFD>"),
    ] {
        assert_exceeds(&refusal(format!("{head}{}", opener.repeat(100_000))), Limit::Nesting);
    }
    let crs = format!(r#"{{"type":"Point","coordinates":[0,0],"crs":"{}"}}"#, "A[".repeat(100_000));
    assert_exceeds(&refusal(crs), Limit::Nesting);
    assert_exceeds(&refusal(format!("image: {}", "[".repeat(100_000))), Limit::Nesting);
}

#[test]
fn brackets_in_a_name_are_not_nesting() {
    let name = format!("\\\"{}", "[".repeat(200));
    assert_area(&problem(fixture_text("yard.geojson").replace("Shed", &name)), 95.0);
}

#[test]
fn file_size() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(Limit::FileSize.most() + 1).unwrap();
    assert_exceeds(&Document::open(file.path()).unwrap_err(), Limit::FileSize);
}

#[test]
fn unpacked_size() {
    const SIZE_IN_DIRECTORY_ENTRY: usize = 24;
    let mut archive = zipped(&[("doc.kml".into(), fixture_bytes("lawn.kml"))]);
    let entry = archive.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
    let mut claim = |size: u32| {
        archive[entry + SIZE_IN_DIRECTORY_ENTRY..][..4].copy_from_slice(&size.to_le_bytes());
        refusal(&archive)
    };
    assert_exceeds(&claim(4_000_000_000), Limit::UnpackedSize);
    assert_says(&claim(10), "cannot be unpacked");
}

#[test]
fn vertices() {
    let line = "0 0,9 0,9 9,".repeat(Limit::Vertices.most() as usize / 3 + 1);
    assert_exceeds(&refusal(format!("POLYGON (({line}0 0))")), Limit::Vertices);
}

#[test]
fn crossings() {
    let angle = |corner: u16| TAU * f64::from(corner) * 250.0 / 501.0;
    let star: Vec<_> =
        (0..501).map(|c| format!("{} {}", 9.0 * angle(c).cos(), 9.0 * angle(c).sin())).collect();
    assert_exceeds(&refusal(format!("POLYGON (({}))", star.join(","))), Limit::Crossings);
}

#[test]
fn robots_and_magnitude() {
    assert_exceeds(&builder(SQUARE).robots(usize::MAX).build().unwrap_err(), Limit::Robots);
    assert_exceeds(&refusal("POLYGON ((0 0, 1e300 0, 0 1e300, 0 0))"), Limit::Magnitude);
}
