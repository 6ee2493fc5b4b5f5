//! Workspaces, free space and fleets on ground with known answers.

use geo::Area;
use geo_types::{Coord, Line, LineString, MultiPolygon, Polygon, Rect};
use mcfs_geometry::{distance, length};
use mcfs_ground::{Error, Fleet, FreeSpace, Gaps, Robot, Tool, Workspace};

fn ring(low: (f64, f64), high: (f64, f64)) -> LineString {
    Rect::new(low, high).to_polygon().exterior().clone()
}

fn free(ground: impl Into<MultiPolygon>, width: f64) -> FreeSpace {
    FreeSpace::new(&Workspace::new(ground).unwrap(), Tool::new(width).unwrap()).unwrap()
}

/// Two rooms of 10 by 10, joined by a corridor of this width.
fn rooms(corridor: f64) -> MultiPolygon {
    let parts = [
        ((0.0, 0.0), (10.0, 10.0)),
        ((9.0, 4.0), (21.0, 4.0 + corridor)),
        ((20.0, 0.0), (30.0, 10.0)),
    ];
    parts.into_iter().map(|(low, high)| Rect::new(low, high).to_polygon()).collect()
}

fn cause(result: Result<Fleet, Error>) -> Error {
    match result.unwrap_err() {
        Error::Robot { cause, .. } => *cause,
        other => other,
    }
}

#[test]
fn untidy_rings_give_the_same_ground() {
    let mut outline = ring((0.0, 0.0), (10.0, 10.0));
    outline.0.reverse();
    outline.0.insert(1, outline[0]);
    let holes = vec![
        ring((2.0, 2.0), (5.0, 5.0)),
        ring((4.0, 4.0), (6.0, 6.0)),
        ring((9.0, 0.0), (12.0, 1.0)),
        LineString::new(vec![]),
    ];
    assert!(
        (Workspace::new(Polygon::new(outline, holes)).unwrap().area() - (100.0 - 12.0 - 1.0)).abs()
            < 1e-6
    );
}

#[test]
fn unusable_ground_is_refused_with_its_cause() {
    assert_eq!(Workspace::new(MultiPolygon::empty()).unwrap_err(), Error::NoArea);
    assert_eq!(Workspace::new(Rect::new((0.0, 0.0), (5.0, 0.0))).unwrap_err(), Error::NoArea);
    let wild = Polygon::new(vec![(0.0, 0.0), (1.0, 0.0), (f64::NAN, 1.0)].into(), Vec::new());
    assert!(matches!(
        Workspace::new(wild),
        Err(Error::BadCoordinate { polygon: 0, ring: 0, vertex: 2, .. })
    ));
}

#[test]
fn unusable_tools_are_refused_with_their_cause() {
    let field = Workspace::new(Rect::new((0.0, 0.0), (200.0, 200.0))).unwrap();
    let with_width =
        |width| Tool::new(width).and_then(|tool| FreeSpace::new(&field, tool)).unwrap_err();
    assert_eq!(with_width(0.0), Error::BadWidth(0.0));
    assert!(matches!(with_width(201.0), Error::ToolFitsNowhere { .. }));
    assert!(matches!(with_width(1e300), Error::ToolFitsNowhere { .. }));
    assert!(with_width(-1e300).to_string().ends_with("not -1e300"));
    assert!(with_width(1e-5).to_string().contains("above the limit of 30000000"));
}

#[test]
fn unusable_robots_are_refused_with_their_cause() {
    let yard =
        free(Polygon::new(ring((0.0, 0.0), (10.0, 10.0)), vec![ring((4.0, 4.0), (6.0, 6.0))]), 1.0);
    let second = |robot: Robot| Fleet::new(&yard, [Robot::at((1.0, 1.0)), robot]);
    assert!(
        second(Robot::at((5.0, 5.0)))
            .unwrap_err()
            .to_string()
            .starts_with("robot 2: the start (5, 5)")
    );
    assert_eq!(cause(second(Robot::at((5.0, 5.0)))), Error::StartInObstacle((5.0, 5.0).into()));
    assert_eq!(cause(second(Robot::at((-1.0, 5.0)))), Error::StartOutside((-1.0, 5.0).into()));
    assert!(matches!(cause(second(Robot::at((1e308, -1e308)))), Error::StartOutside(_)));
    assert!(matches!(cause(second(Robot::at((f64::NAN, 5.0)))), Error::StartNotFinite(_)));
    assert_eq!(cause(second(Robot::anywhere().with_speed(0.0))), Error::BadSpeed(0.0));
    assert_eq!(cause(second(Robot::anywhere().with_turn_radius(-1.0))), Error::BadTurnRadius(-1.0));
    assert_eq!(cause(Fleet::new(&yard, Vec::<Robot>::new())), Error::NoRobots);
}

#[test]
fn a_start_in_a_closet_is_not_squeezed_through_its_door() {
    let parts = [((0.0, 0.0), (10.0, 10.0)), ((9.0, 4.3), (11.5, 4.5)), ((11.0, 4.0), (11.8, 4.8))];
    let ground: MultiPolygon =
        parts.into_iter().map(|(low, high)| Rect::new(low, high).to_polygon()).collect();
    let start = Coord { x: 11.4, y: 4.4 };
    assert_eq!(free(ground, 1.0).exit_from(start), Err(Error::StartHemmedIn(start)));
}

#[test]
fn a_start_far_down_a_narrow_corridor_is_refused_but_one_in_a_sharp_corner_is_not() {
    let start = Coord { x: 15.0, y: 4.3 };
    assert_eq!(free(rooms(0.6), 1.0).exit_from(start), Err(Error::StartHemmedIn(start)));
    let wedge = Polygon::new(vec![(0.0, 0.0), (50.0, -5.0), (50.0, 5.0)].into(), Vec::new());
    assert!(
        distance(free(wedge, 1.0).exit_from(Coord::zero()).unwrap(), (5.02, 0.0).into()) < 0.01
    );
}

#[test]
fn a_dock_is_never_left_through_a_thin_fence() {
    let fences = vec![ring((100.0, 50.0), (100.2, 150.0)), ring((60.0, 99.0), (100.1, 100.0))];
    let field = free(Polygon::new(ring((0.0, 0.0), (200.0, 200.0)), fences), 20.0);
    for start in [(99.95, 100.05), (100.0, 100.0)] {
        assert!(distance(field.exit_from(start.into()).unwrap(), (90.0, 110.0).into()) < 0.1);
    }
}

#[test]
fn a_line_through_two_corners_of_an_obstacle_is_not_clear() {
    let yard = Workspace::new(Polygon::new(
        ring((-1.0, -1.0), (63.0, 63.0)),
        vec![ring((1.0, 1.0), (2.0, 2.0))],
    ))
    .unwrap();
    assert!(!yard.is_clear(Line::new((0.0, 0.0), (49.0, 49.0)), 0.0));
}

#[test]
fn obstacles_never_vanish_silently() {
    let with_hole = |hole: &[(f64, f64)]| {
        Workspace::new(Polygon::new(ring((0.0, 0.0), (100.0, 100.0)), vec![hole.to_vec().into()]))
    };
    assert!(matches!(with_hole(&[(10.0, 10.0), (50.0, 30.0)]), Err(Error::FlatObstacle { .. })));
    assert!(matches!(
        with_hole(&[(10.0, 10.0), (1e9, 50.0), (10.0, 20.0)]),
        Err(Error::TooLarge { .. })
    ));
}

#[test]
fn a_corridor_is_open_exactly_when_the_robot_fits() {
    assert_eq!(free(rooms(1.0), 1.0).parts().0.len(), 1);
    assert_eq!(free(rooms(0.99), 1.0).parts().0.len(), 2);
}

#[test]
fn ground_behind_a_closed_door_is_reported() {
    let fleet = Fleet::new(&free(rooms(0.5), 1.0), [(2.0, 2.0)]).unwrap();
    let unreachable = fleet.free_space().unreachable_ground();
    assert!((unreachable.unsigned_area() - 105.2).abs() < 0.2);
    assert_eq!(fleet.free_space().shortest_way((2.0, 2.0).into(), (25.0, 5.0).into()), None);
}

#[test]
fn placed_robots_serve_every_sizeable_part() {
    let ground: MultiPolygon = [((0.0, 0.0), (40.0, 40.0)), ((50.0, 0.0), (60.0, 10.0))]
        .into_iter()
        .map(|(low, high)| Rect::new(low, high).to_polygon())
        .collect();
    let fleet = Fleet::new(&free(ground, 1.0), vec![Robot::anywhere(); 3]).unwrap();
    assert_eq!(fleet.members().iter().filter(|robot| robot.start().x > 45.0).count(), 1);
}

#[test]
fn corners_are_never_cut() {
    let yard =
        free(Polygon::new(ring((0.0, 0.0), (10.0, 10.0)), vec![ring((4.0, 4.0), (6.0, 6.0))]), 1.0);
    let way = yard.shortest_way((1.0, 5.0).into(), (9.0, 5.0).into()).unwrap();
    assert!(way.lines().all(|line| yard.workspace().is_clear(line, 0.4995)));
    // Two tangents of 3.12, two arcs of 0.24, and the side of the obstacle.
    assert!((length(&way.0) - 8.726).abs() < 0.005);
    assert!(!yard.is_clear(Line::new((1.0, 5.0), (9.0, 5.0))));
}

#[test]
fn stored_values_are_checked_like_new_ones() {
    let tool = Tool::new(0.5).unwrap();
    assert_eq!(serde_json::from_str::<Tool>(r#"{"width":0.5,"clearance":0.25}"#).unwrap(), tool);
    assert!(serde_json::from_str::<Tool>(r#"{"width":0,"clearance":0.25}"#).is_err());
    assert!(serde_json::from_str::<Workspace>(r#"{"polygons":[]}"#).is_err());
    let stored = serde_json::to_string(&Workspace::new(rooms(1.0)).unwrap()).unwrap();
    assert!((serde_json::from_str::<Workspace>(&stored).unwrap().area() - 210.0).abs() < 1e-6);
}

#[test]
fn a_densely_logged_noisy_edge_keeps_the_clearance_and_loses_little_ground() {
    let corner = |index: u32| {
        let noise = 0.03 * (f64::from(index).powi(2) * 0.37).sin();
        let (sin, cos) = (f64::from(index) / 20_000.0 * std::f64::consts::TAU).sin_cos();
        Coord { x: cos, y: sin } * (30.0 + noise)
    };
    let free = free(Polygon::new((0..20_000).map(corner).collect(), Vec::new()), 5.0);
    let [part] = &free.parts().0[..] else { panic!("the ground fell apart") };
    assert!(part.exterior().lines().all(|line| free.workspace().is_clear(line, 0.999 * 2.5)));
    assert!(part.unsigned_area() > std::f64::consts::PI * 27.4 * 27.4);
}

#[test]
fn seams_on_large_ground_count_in_the_area_but_are_no_patches() {
    let ground = Rect::new((0.0, 0.0), (400.0, 1.005 * 399.0 + 1.0)).into();
    let pass = |row: u32| {
        let y = 0.5 + 1.005 * f64::from(row);
        LineString::from(vec![(0.0, y), (400.0, y)])
    };
    let passes: Vec<_> = (0..400).map(pass).collect();
    let gaps = Gaps::find(&ground, &passes, Tool::new(1.0).unwrap());
    assert!((gaps.area() / (399.0 * 0.005 * 400.0) - 1.0).abs() < 0.01, "{}", gaps.area());
    assert!(gaps.patches(0.01).is_empty());
}

#[test]
fn the_deepest_miss_is_measured_from_the_edge_of_the_swath() {
    let free = free(Rect::new((0.0, 0.0), (60.0, 11.0)), 1.0);
    let passes = [0.5, 10.5].map(|y| LineString::from(vec![(0.0, y), (60.0, y)]));
    let gaps = Gaps::find(free.workspace().ground(), &passes, free.tool());
    assert!((gaps.depth(&passes, &free) - 4.5).abs() < 0.02);

    // Too many segments for one index.
    let dense = [0.5, 10.5].map(|y| (0..=240_000).map(|x| (f64::from(x) / 4000.0, y)).collect());
    assert!((gaps.depth(&dense, &free) - 4.5).abs() < 0.02);
}
