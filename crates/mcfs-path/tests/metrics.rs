//! The metrics of lines whose figures can be worked out on paper.

use std::f64::consts::PI;

use geo_types::{LineString, Rect};
use mcfs_field::{Fleet, FreeSpace, Robot, Tool, Workspace};
use mcfs_path::{Error, Metrics};

fn measure(robots: &[Robot], lines: &[&[(f64, f64)]]) -> Result<Metrics, Error> {
    let workspace = Workspace::new(Rect::new((0.0, 0.0), (10.0, 4.0))).unwrap();
    let fleet =
        Fleet::new(&FreeSpace::new(&workspace, Tool::new(1.0).unwrap()).unwrap(), robots.to_vec())
            .unwrap();
    let lines: Vec<LineString> = lines.iter().map(|line| line.to_vec().into()).collect();
    Metrics::of(&fleet, &lines)
}

const OUTER: [(f64, f64); 5] = [(0.5, 0.5), (9.5, 0.5), (9.5, 3.5), (0.5, 3.5), (0.5, 0.5)];

#[test]
fn one_lap_and_an_idle_robot() {
    let robots =
        [Robot::at((0.5, 0.5)).with_speed(3.0).with_turn_radius(1.0), Robot::at((0.5, 0.5))];
    let metrics = measure(&robots, &[&OUTER, &[(0.5, 0.5); 2]]).unwrap();
    let corners = 1.0 - PI / 4.0;
    let covered = 24.0 - corners;
    assert_eq!(
        (metrics.makespan, metrics.imbalance, &metrics.times[..]),
        (24.0, 2.0, &[8.0, 0.0][..])
    );
    assert!((metrics.time_imbalance - 8.0 / 6.0).abs() < 1e-12);
    assert!((metrics.coverage - covered / 40.0).abs() < 1e-3);
    assert!((metrics.reachable_coverage - covered / (40.0 - corners)).abs() < 1e-3);
    assert!((metrics.over_limit - 48.0 / covered).abs() < 2e-3);
    assert!((metrics.overlap - corners / 40.0).abs() < 1e-3);
    assert!((metrics.curvature - 1.5 * PI / 24.0).abs() < 1e-12);
    assert!(
        (metrics.missed_area - 16.0).abs() < 0.02
            && (metrics.unreachable_area - corners).abs() < 0.02
    );
    assert_eq!((metrics.sharp_turns, metrics.tight_turns, metrics.valid), (3, Some(3), true));
}

#[test]
fn driving_over_the_edge_is_intrusion() {
    let metrics =
        measure(&[Robot::at((5.0, 2.0))], &[&[(5.0, 2.0), (5.0, 7.0), (5.0, 2.0)]]).unwrap();
    assert!((metrics.intrusion - 2.0 * 3.475).abs() < 0.25 && !metrics.valid);
}

#[test]
fn leaving_a_dock_is_not_intrusion() {
    assert!(
        measure(&[Robot::at((5.0, 0.0))], &[&[(5.0, 0.0), (5.0, 2.0), (5.0, 0.0)]]).unwrap().valid
    );
    assert!(
        !measure(&[Robot::at((5.0, 0.0))], &[&[(5.0, 0.0), (8.0, 0.1), (5.0, 0.0)]]).unwrap().valid
    );
}

#[test]
fn a_wrong_start_or_count_is_invalid() {
    let metrics = measure(&[Robot::at((1.5, 0.5))], &[&OUTER]).unwrap();
    assert!(metrics.start_error == 1.0 && !metrics.valid);
    assert!(!measure(&[Robot::at((0.5, 0.5))], &[&OUTER, &OUTER]).unwrap().valid);
}

#[test]
fn unusable_lines_are_refused() {
    let robots = [Robot::at((0.5, 0.5))];
    assert_eq!(measure(&robots, &[&OUTER, &[]]), Err(Error::BadLine(1)));
    assert_eq!(measure(&robots, &[&[(f64::NAN, 0.0), (1.0, 1.0)]]), Err(Error::BadLine(0)));
}
