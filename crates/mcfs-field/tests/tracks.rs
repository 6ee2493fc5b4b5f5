//! Tracks on ground with known answers.

use geo_types::{Coord, LineString, MultiPolygon, Polygon, Rect};
use mcfs_field::{FreeSpace, GapFiller, Isolines, Layering, Tool, Workspace};
use mcfs_geometry::distance;

fn ring(low: (f64, f64), high: (f64, f64)) -> LineString {
    Rect::new(low, high).to_polygon().exterior().clone()
}

fn free(ground: impl Into<MultiPolygon>, width: f64) -> FreeSpace {
    FreeSpace::new(&Workspace::new(ground).unwrap(), Tool::new(width).unwrap()).unwrap()
}

#[test]
fn a_disc_has_concentric_isolines() {
    let corner = |step: u32| (f64::from(step) * std::f64::consts::TAU / 720.0).sin_cos();
    let disc =
        Polygon::new((0..720).map(corner).map(|(y, x)| (10.0 * x, 10.0 * y)).collect(), Vec::new());
    let isolines = Isolines::trace(&free(disc, 1.0), Layering::WholeWidth);
    assert_eq!(isolines.len(), 9);
    for isoline in isolines.as_slice() {
        let radius = 9.0 - isoline.layer() as f64;
        assert!(
            isoline.ring().coords().all(|&at| (distance(at, Coord::zero()) - radius).abs() < 0.01)
        );
    }
}

#[test]
fn a_gap_round_an_obstacle_is_filled_in_one_lap() {
    let frame = free(
        Polygon::new(ring((0.0, 0.0), (30.0, 30.0)), vec![ring((2.8, 2.8), (27.2, 27.2))]),
        1.0,
    );
    let isolines = Isolines::trace(&frame, Layering::default());
    let total = |isolines: &Isolines| {
        isolines.as_slice().iter().map(|isoline| isoline.length()).sum::<f64>()
    };
    let added = total(&isolines.clone().with_gaps_filled(&GapFiller::new(98.0).unwrap()))
        - total(&isolines);
    // The ridge is 109 long; out and back would be twice that.
    assert!((95.0..125.0).contains(&added), "{added}");
}

#[test]
fn the_checker_refuses_stored_isolines_that_were_tampered_with() {
    let isolines =
        Isolines::trace(&free(Rect::new((0.0, 0.0), (12.0, 8.0)), 1.0), Layering::default());
    let stored = serde_json::to_value(&isolines).unwrap();
    assert_eq!(
        serde_json::from_value::<Isolines>(stored.clone()).unwrap().as_slice(),
        isolines.as_slice()
    );
    let refusal = |ring: usize, vertex: usize, [x, y]: [f64; 2]| {
        let mut stored = stored.clone();
        stored["rings"][ring][1][vertex] = serde_json::json!({ "x": x, "y": y });
        serde_json::from_value::<Isolines>(stored).unwrap_err().to_string()
    };
    assert!(refusal(0, 0, [6.0, 0.5]).contains("is open"));
    assert!(refusal(0, 1, [6.0, 0.2]).contains("breaks the clearance"));
    assert!(refusal(1, 1, [6.0, 4.0]).contains("strays from its distance"));
    assert!(refusal(1, 1, [6e9, 4.0]).contains("leaves the ground"));
}
