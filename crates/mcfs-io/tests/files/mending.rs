//! What real boundaries contain, and what a second file cuts from them.

use mcfs_io::Error;

use crate::support::*;

#[test]
fn harmless_mess_gives_the_clean_ground_and_a_warning() {
    for (text, words) in [
        ("POLYGON ((0 0, 10 0, 10 10, 0 10))", "not closed"),
        ("POLYGON ((0 0, 10 0, 10 0, 10 10, 0 10, 0 0))", "repeated points"),
        ("POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), EMPTY)", "encloses no area"),
        (
            r#"{"type":"Polygon","coordinates":[[[0,0],[10,0],[10,10],[0,10],[0,0]],[]]}"#,
            "encloses no area",
        ),
        ("POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (2 2, 3 3, 2 2))", "encloses no area"),
        ("LINESTRING (0 0, 10 0, 10 10, 0 10, 0 0)", "taken as an outline"),
        (&format!("{SQUARE} LINESTRING (1 1, 2 2)"), "was skipped"),
        (&format!("{SQUARE} {SQUARE}"), "polygons overlap"),
    ] {
        let mended = problem(text);
        assert_same(&mended, &problem(SQUARE));
        assert_warns(mended.warnings(), words);
    }
}

#[test]
fn a_ring_that_crosses_itself_keeps_both_loops() {
    let bow_tie = problem("POLYGON ((0 0, 10 10, 10 0, 0 10, 0 0))");
    assert_area(&bow_tie, 50.0);
    assert_warns(bow_tie.warnings(), "line 1 at 5,5: a ring crosses itself");
}

#[test]
fn an_obstacle_driven_round_twice_stays_one() {
    let twice = "POLYGON ((2 2, 6 2, 6 6, 2 6, 2 2, 6 2, 6 6, 2 6, 2 2))";
    assert_area(&builder(SQUARE).obstacles(document(twice)).build().unwrap(), 84.0);
}

#[test]
fn overlapping_holes_are_cut_out_together() {
    let holes = "(2 2, 6 2, 6 6, 2 6, 2 2), (4 4, 12 4, 12 8, 4 8, 4 4)";
    let ground = problem(format!("POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), {holes})"));
    assert_area(&ground, 100.0 - 16.0 - 24.0 + 4.0);
    assert_warns(ground.warnings(), "holes overlap");
}

#[test]
fn like_faults_make_one_warning() {
    let ground = problem("MULTIPOLYGON (((0 0, 4 0, 4 4)), ((5 0, 9 0, 9 4)), ((0 5, 4 5, 4 9)))");
    assert_eq!(ground.warnings().len(), 1);
    assert_warns(ground.warnings(), "(and 2 more)");
}

#[test]
fn obstacles_and_a_region_cut_the_ground() {
    let obstacles = "POLYGON ((1 1, 3 1, 3 3, 1 3, 1 1))\nPOLYGON ((20 20, 30 20, 30 30, 20 20))";
    let half = "POLYGON ((-5 -5, 5 -5, 5 15, -5 15, -5 -5))";
    let ground =
        builder(SQUARE).obstacles(document(obstacles)).region(document(half)).build().unwrap();
    assert_area(&ground, 46.0);
    assert_warns(ground.warnings(), "line 2: this obstacle lies outside");

    let nothing = builder(SQUARE).obstacles(document(SQUARE)).build();
    assert!(matches!(nothing, Err(Error::NoGroundLeft { .. })));
    let elsewhere = builder(SQUARE).obstacles(document(fixture_bytes("survey.plan"))).build();
    assert!(matches!(elsewhere, Err(Error::CoordinatesDiffer { .. })));
}

#[test]
fn warnings_come_with_a_failure_too() {
    let mut seen = Vec::new();
    let flat = builder("POLYGON ((0 0, 5 5, 9 9, 0 0))").build_and_warn(|all| seen = all.to_vec());
    assert!(matches!(flat, Err(Error::NoPolygon { .. })));
    assert_warns(&seen, "encloses no area");
}
