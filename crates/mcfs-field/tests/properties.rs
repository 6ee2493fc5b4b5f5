//! What holds on any ground, at any scale and offset.

use geo::{Area, BooleanOps, Buffer};
use geo_types::{Line, LineString, MultiLineString};
use mcfs_field::strategies::{fleet, free_space, seeded};
use mcfs_field::{GapFiller, Gaps, Isolines, Layering};
use mcfs_geometry::Vector2DOps;
use mcfs_geometry::length;
use mcfs_ground::Destinations;
use proptest::prelude::*;

fn rings(isolines: &Isolines) -> Vec<LineString> {
    isolines.as_slice().iter().map(|isoline| isoline.ring().clone()).collect()
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn isolines_lie_at_their_distance(free in free_space(), whole in any::<bool>()) {
        let isolines = Isolines::trace(&free, if whole { Layering::WholeWidth } else { Layering::HalfWidth });
        prop_assert!(!isolines.is_empty());
        isolines.check()?;
    }

    #[test]
    fn layers_alternate_in_direction(free in free_space()) {
        let depth = |at| free.workspace().distance_to_edge(at);
        for isoline in Isolines::trace(&free, Layering::default()).as_slice() {
            let slope = |line: Line| {
                let (middle, step) = ((line.start + line.end) / 2.0, line.delta().left() * 1e-4);
                depth(middle + step) - depth(middle - step)
            };
            let deeper_on_left = isoline.ring().lines().map(slope).sum::<f64>() > 0.0;
            prop_assert_eq!(deeper_on_left, isoline.layer() % 2 == 0);
        }
    }

    #[test]
    fn stations_are_equidistant_along_the_ring(free in free_space()) {
        for isoline in Isolines::trace(&free, Layering::default()).as_slice() {
            for station in 0..isoline.stations().len() {
                let stretch: Vec<_> = isoline.stretch(station, 2).collect();
                prop_assert!((length(&stretch) / isoline.spacing() - 2.0).abs() < 1e-3);
            }
        }
    }

    #[test]
    fn every_station_of_a_part_can_be_reached(fleet in fleet(1)) {
        let free = fleet.free_space().clone();
        let stations: Vec<_> = Isolines::trace(&free, Layering::default()).stations().map(|(_, at)| at).collect();
        let destinations = Destinations::new(&free, &stations);
        for source in stations.iter().step_by(7) {
            prop_assert!(destinations.distances_from(*source).iter().all(|length| length.is_finite()));
        }
    }

    #[test]
    fn gaps_agree_with_polygon_overlay(free in free_space()) {
        let tracks = rings(&Isolines::trace(&free, Layering::WholeWidth));
        let ground = free.workspace().polygons();
        let swept = MultiLineString::new(tracks.clone()).buffer(free.tool().width() / 2.0);
        let gaps = Gaps::find(ground, &tracks, free.tool());
        let patches: f64 = gaps.patches(0.0).iter().map(|patch| patch.area).sum();
        prop_assert!((gaps.area() - ground.difference(&swept).unsigned_area()).abs() < 0.002 * free.workspace().area());
        prop_assert!((patches - gaps.area()).abs() < 1e-6 * free.workspace().area());
    }

    #[test]
    fn filling_reaches_the_coverage_safely(free in free_space()) {
        let mut tracks = rings(&Isolines::trace(&free, Layering::default()));
        let left = GapFiller::new(99.0).unwrap().fill(&free, &mut tracks);
        prop_assert!(left.area() <= 0.01 * free.reachable_ground().unsigned_area());
        prop_assert!(tracks.iter().all(|track| track.is_closed() && track.lines().all(|line| free.is_clear(line))));
    }
}
