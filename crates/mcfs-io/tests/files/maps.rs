//! ROS occupancy maps.

use std::fs;

use geo_types::Coord;
use image::{DynamicImage, GrayImage, Rgba, RgbaImage};
use mcfs_io::{Document, Error, Limit, Problem, ProblemBuilder};
use proptest::prelude::*;

use crate::support::*;

const PLAIN: &str = "origin: [0, 0, 0]\nfree_thresh: 0.196";

/// A map of one-metre pixels.
fn map(image: &DynamicImage, settings: &str) -> Result<Document, Error> {
    let folder = tempfile::tempdir().unwrap();
    image.save(folder.path().join("map.png")).unwrap();
    let yaml = folder.path().join("map.YAML");
    fs::write(&yaml, format!("image: map.png\nresolution: 1\n{settings}")).unwrap();
    Document::open(yaml)
}

fn grey(columns: u32, pixels: &[u8]) -> DynamicImage {
    GrayImage::from_raw(columns, pixels.len() as u32 / columns, pixels.into()).unwrap().into()
}

fn ground(image: &DynamicImage, settings: &str) -> ProblemBuilder {
    Problem::builder(map(image, settings).unwrap()).width(0.5)
}

#[test]
fn the_settings_decide_which_pixels_are_free() {
    let ramp = grey(7, &[254, 254, 254, 205, 100, 40, 0]);
    assert_area(&ground(&ramp, PLAIN).build().unwrap(), 3.0);
    assert_area(&ground(&ramp, &format!("{PLAIN}\nnegate: 1")).build().unwrap(), 2.0);
    assert_area(&ground(&ramp, &format!("{PLAIN}\nnegate: true")).build().unwrap(), 2.0);
    assert_area(&ground(&ramp, &format!("{PLAIN}\nmode: raw")).build().unwrap(), 1.0);

    let lax = || ground(&ramp, &PLAIN.replace("0.196", "'0.25'"));
    assert_area(&lax().build().unwrap(), 3.0);
    assert_warns(lax().build().unwrap().warnings(), "unknown cells (grey 205) are kept out of");
    // Between the two thresholds, grey 100 is unknown too.
    assert_area(&lax().unknown_is_free(true).build().unwrap(), 5.0);

    let fading = RgbaImage::from_fn(3, 1, |x, _| Rgba([255, 255, 200, 255 - u8::from(x == 2)]));
    assert_area(&ground(&fading.into(), PLAIN).build().unwrap(), 2.0);
}

#[test]
fn rows_run_downward_and_yaw_turns_about_the_origin() {
    let top_left = grey(2, &[254, 0, 0, 0]);
    let turned = ground(&top_left, "origin: [10, 20, 1.5707963]\nfree_thresh: 0.196");
    let turned = turned.build().unwrap();
    assert!(turned.workspace().contains(Coord { x: 8.5, y: 20.5 }));
    assert_warns(turned.warnings(), "which nav2 ignores");
}

#[test]
fn a_start_is_not_snapped_to_a_speck() {
    let row = [&[254, 0][..], &[254; 30]].concat();
    for start in [(1.2, 0.5), (0.5, 0.5)] {
        let snapped = ground(&grey(32, &row), PLAIN).starts([start]).snap_starts(true);
        assert_area(&snapped.build().unwrap(), 30.0);
    }
}

#[test]
fn only_regions_with_a_start_are_kept() {
    // The lone pixel meets the rest at a corner only.
    let image = grey(3, &[254, 0, 0, 0, 254, 254]);
    let largest = ground(&image, PLAIN).build().unwrap();
    assert_area(&largest, 2.0);
    assert_warns(largest.warnings(), "1 separate free region(s), 1 m² in all");
    assert_area(&ground(&image, PLAIN).starts([(0.5, 1.5)]).build().unwrap(), 1.0);
    assert_area(&ground(&image, PLAIN).starts([(0.5, 1.5), (2.0, 0.5)]).build().unwrap(), 3.0);
}

#[test]
fn specks_are_obstacles_unless_they_are_ignored() {
    let flat = || Problem::builder(Document::open(fixture("flat.yaml")).unwrap()).width(0.3);
    let (with, without) = (flat().build().unwrap(), flat().ignore_specks(0.01).build().unwrap());
    assert!((without.workspace().area() - with.workspace().area() - 0.02).abs() < 1e-6);
    assert_warns(without.warnings(), "2 speck(s)");
}

#[test]
fn a_map_serves_as_a_keep_out_mask() {
    let masked = |image| builder(SQUARE).obstacles(map(&image, PLAIN).unwrap()).build().unwrap();
    assert_area(&masked(grey(3, &[254, 0, 254])), 99.0);
    assert_area(&masked(grey(3, &[205, 0, 150])), 99.0);
    assert_area(&masked(grey(3, &[205; 3])), 100.0);
    let paint = RgbaImage::from_fn(3, 1, |x, _| Rgba([0, 0, 0, [0, 200, 255][x as usize]]));
    assert_area(&masked(paint.into()), 98.0);
}

#[test]
fn no_way_leads_through_a_maps_wall() {
    let rooms = ground(&grey(3, &[254, 0, 254]), PLAIN).starts([(0.5, 0.5), (2.5, 0.5)]);
    let open = rooms.transit_anywhere(true).build().unwrap();
    assert!(!open.workspace().contains(Coord { x: 1.5, y: 0.5 }));
}

#[test]
fn any_spelling_of_yaml_is_read() {
    let dark = grey(3, &[0, 0, 254]);
    for settings in [
        "origin:\n- 5\n- '0'\n- 0 # yaw\nfree_thresh: .2\nmode: ~\nnegate: !!int 1",
        "more: {negate: 0, at: &at [5, 0, 0], one: &one 1}\norigin: *at\nfree_thresh: 2e-1\nnegate: *one",
    ] {
        let problem = ground(&dark, settings).build().unwrap();
        assert_area(&problem, 2.0);
        assert!(problem.workspace().contains(Coord { x: 5.5, y: 0.5 }), "{settings}");
    }
    for (settings, words) in [
        ("origin: [0, 0]\nfree_thresh: 0.2", "origin must hold 3"),
        ("origin: [0, 0, 0, 0, 0]\nfree_thresh: 0.2", "origin must hold 3"),
        ("origin: [0, 0, 0]\nfree_thresh: 0,2", "\"0,2\" is not a finite number"),
        ("resolution: 2", "\"resolution\" is given twice"),
        ("<<: {negate: 1}", "merge keys"),
        ("origin: [0, 0", "not a ROS map"),
    ] {
        assert_says(&map(&dark, settings).unwrap_err(), words);
    }
}

#[test]
fn faulty_maps_name_the_cause() {
    let pixel = grey(1, &[254]);
    assert_says(&map(&pixel, "origin: [0, 0, 0]").unwrap_err(), "free_thresh");
    assert_says(&map(&pixel, &format!("{PLAIN}\nmode: fancy")).unwrap_err(), "fancy");
    assert_says(&ground(&grey(1, &[0]), PLAIN).build().unwrap_err(), "no free pixel");

    let folder = tempfile::tempdir().unwrap();
    let yaml = folder.path().join("flat.yaml");
    fs::copy(fixture("flat.yaml"), &yaml).unwrap();
    assert_says(&Document::open(&yaml).unwrap_err(), "flat.pgm");
    fs::write(folder.path().join("flat.pgm"), "P5 40000 40000 255\n").unwrap();
    assert!(matches!(Document::open(&yaml), Err(Error::TooLarge { limit: Limit::Pixels, .. })));
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_ground_is_the_free_pixels(mut free in prop::collection::vec(any::<bool>(), 64)) {
        free[0] = true;
        let centre = |i: usize| Coord { x: (i % 8) as f64 + 0.5, y: 7.5 - (i / 8) as f64 };
        let pixels: Vec<u8> = free.iter().map(|&free| if free { 254 } else { 0 }).collect();
        let starts = (0..64).filter(|&index| free[index]).map(centre);
        let problem = ground(&grey(8, &pixels), PLAIN).starts(starts.clone()).build().unwrap();
        prop_assert_eq!(problem.workspace().area(), starts.count() as f64);
        for (index, free) in free.iter().enumerate() {
            prop_assert_eq!(problem.workspace().contains(centre(index)), *free);
        }
    }
}
