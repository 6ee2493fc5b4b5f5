//! Drive-only ground, zones, work already done, walls and ends.

use geo::{Area, Distance, Euclidean};
use geo_types::{Coord, Line, LineString};
use mcfs::End;
use mcfs_io::{Error, Format, Problem, Reached, Report};
use serde_json::{Value, json};

use crate::support::*;

const LAWNS: f64 = 60.0 + 48.0 + 144.0 - 4.5 - 6.0;

fn may_drive(problem: &Problem, x: f64, y: f64) -> bool {
    problem.workspace().contains(Coord { x, y })
}

fn stored(problem: &Problem) -> Value {
    serde_json::from_str(&text(&Report::new(problem, &plan(problem)), Format::GeoJson)).unwrap()
}

#[test]
fn paths_are_driven_and_not_worked() {
    let garden = Problem::builder(document(fixture_bytes("lawns.geojson"))).build().unwrap();
    assert_area(&garden, LAWNS);
    assert!((garden.workspace().drive_only().unsigned_area() - 24.0).abs() < 0.01);
    assert_eq!(garden.warnings(), []);

    let plan = plan(&garden);
    assert_eq!((plan.overlap(), plan.metrics().trespass), (0.05, 0.0));
    assert!(plan.metrics().valid && plan.metrics().worked_coverage > 0.98);
    let trellis = LineString::from(vec![(7.0, 20.0), (7.0, 16.0)]);
    assert!(Euclidean.distance(plan.paths()[0].line(), &trellis) > 0.249);
    let svg = text(&Report::new(&garden, &plan), Format::Svg);
    assert!(svg.contains(">drive-only<") && svg.matches("fill=\"#dbe6f1\"").count() == 2);
}

#[test]
fn no_way_leads_through_a_keep_out() {
    let pond_at_the_edge = "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (8 4, 12 4, 12 6, 8 6, 8 4))";
    let barn = "POLYGON ((-6 0, -4 0, -4 2, -6 2, -6 0))";
    let yard = "POLYGON ((-9 -9, 19 -9, 19 19, -9 19, -9 -9))";
    let site = || builder(pond_at_the_edge).obstacles(document(barn));
    for open in [site().transit(document(yard)), site().transit_anywhere(true)] {
        let whole = open.clone().build().unwrap();
        assert!(may_drive(&whole, -2.0, 1.0) && may_drive(&whole, 11.0, 7.0));
        assert!(
            !may_drive(&whole, -5.0, 1.0)
                && !may_drive(&whole, 9.0, 5.0)
                && !may_drive(&whole, 11.0, 5.0)
        );
        let south =
            open.region(document("POLYGON ((-3 -3, 15 -3, 15 5, -3 5, -3 -3))")).build().unwrap();
        assert!(
            may_drive(&south, -2.0, 1.0)
                && !may_drive(&south, -2.0, 6.0)
                && !may_drive(&south, 9.0, 4.5)
        );
    }
}

#[test]
fn open_air_spares_the_holes_of_a_way() {
    let drive =
        document("POLYGON ((10 0, 20 0, 20 9, 10 9, 10 0), (14 4, 16 4, 16 6, 14 6, 14 4))");
    let site = builder(SQUARE).transit(drive).transit_anywhere(true).build().unwrap();
    assert!(may_drive(&site, 15.0, 12.0) && !may_drive(&site, 15.0, 5.0));
}

#[test]
fn a_way_that_lies_within_a_hole_may_be_driven() {
    let ring = "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (2 2, 8 2, 8 8, 2 8, 2 2))";
    let patio =
        builder(ring).transit(document("POLYGON ((2 2, 8 2, 8 4, 2 4, 2 2))")).build().unwrap();
    assert!(patio.workspace().is_clear(Line::new((1.0, 3.0), (9.0, 3.0)), 0.5));
    assert!(!may_drive(&patio, 5.0, 6.0));
}

#[test]
fn a_mower_leaves_its_dock_by_the_way_that_it_knows() {
    for (name, dock) in [("sunray.json", (-2.0, 3.0)), ("open-mower.json", (11.5, 3.4))] {
        let garden = builder(fixture_bytes(name)).width(0.4).build().unwrap();
        let plan = plan(&garden);
        assert_eq!(plan.paths()[0].start(), dock.into());
        assert!(plan.metrics().valid && plan.metrics().coverage > 0.97, "{name}");
    }
}

#[test]
fn names_give_a_mowers_dock_and_a_tractors_worked_sections() {
    let way = json!({ "type": "LineString", "coordinates": [[1, 5], [-3, 5]] });
    let lawn = problem(collection([
        (json!({ "name": "perimeter" }), rectangle([0., 0., 10., 10.])),
        (json!({ "name": "dockpoints" }), way),
    ]));
    assert_eq!(plan(&lawn).paths()[0].start(), (-3.0, 5.0).into());

    let layers = |outline| {
        let section = (json!({ "layer": "Sections" }), rectangle([0., 0., 10., 6.]));
        problem(collection([(json!({ "layer": outline }), rectangle([0., 0., 10., 10.])), section]))
    };
    assert_area(&layers("Boundaries"), 40.0);
    assert!(may_drive(&layers("Boundaries"), 5.0, 3.0) && !may_drive(&layers("Lawn"), 5.0, 3.0));
}

#[test]
fn a_line_that_is_no_way_is_a_wall() {
    let line = json!({ "type": "LineString", "coordinates": [[5, 0], [5, 6]] });
    let yard = |role| {
        collection([
            (json!({}), rectangle([0., 0., 10., 10.])),
            (json!({ "role": role }), line.clone()),
        ])
    };
    let flagged = builder(SQUARE).obstacles(document("LINESTRING (5 0, 5 6)")).build().unwrap();
    let listed = problem("x,y,role\n0,0,\n10,0,\n10,10,\n0,10,\n5,0,obstacle\n5,6,obstacle");
    let flat =
        builder(SQUARE).obstacles(document("POLYGON ((5 0, 5 3, 5 6, 5 0))")).build().unwrap();
    for walled in [problem(yard("obstacle")), problem(yard("hedge")), flagged, listed, flat] {
        assert_area(&walled, 100.0);
        assert!(!walled.workspace().is_clear(Line::new((1.0, 3.0), (9.0, 3.0)), 0.0));
    }
}

#[test]
fn a_drone_starts_at_home_if_its_fences_allow() {
    let survey = |home: [f64; 2], change: &dyn Fn(&mut Value)| {
        let mut file: Value = serde_json::from_str(&fixture_text("survey.plan")).unwrap();
        file["mission"]["plannedHomePosition"] = json!([home[1], home[0], 0]);
        change(&mut file);
        let problem = builder(file.to_string()).width(20.0).build().unwrap();
        stored(&problem)["features"][0]["geometry"]["coordinates"][0] == json!(home)
    };
    let (fenced, beyond) = ([-3.2003, 55.8018], [-3.2015, 55.8018]);
    let unfence = |file: &mut Value| file["geoFence"]["polygons"] = json!([]);
    assert!(survey(fenced, &|_| {}) && !survey(beyond, &|_| {}) && survey(beyond, &unfence));
    let rover = |file: &mut Value| {
        unfence(file);
        file["mission"]["vehicleType"] = 10.into();
    };
    assert!(!survey(beyond, &rover));
}

#[test]
fn an_open_floor_reaches_round_the_far_end_of_its_bounds() {
    let horseshoe = "POLYGON ((-9 0, -6 0, -6 70, -3 70, -3 0, 10 0, 10 75, -9 75, -9 0))";
    let site = builder(SQUARE).region(document(horseshoe)).transit_anywhere(true);
    let plan = plan(&site.starts([(-7.5, 2.0)]).build().unwrap());
    assert!(plan.metrics().valid && plan.metrics().coverage > 0.98);
}

#[test]
fn a_zone_leaves_the_rest_to_be_driven() {
    let zoned = builder(SQUARE)
        .zone(document("POLYGON ((6 -1, 11 -1, 11 11, 6 11, 6 -1))"))
        .build()
        .unwrap();
    assert_area(&zoned, 40.0);
    assert!(may_drive(&zoned, 1.0, 1.0));
    let elsewhere = builder(SQUARE).zone(document("POLYGON ((20 0, 30 0, 30 9, 20 0))"));
    assert_says(&elsewhere.build().unwrap_err(), "the zone misses the ground");
}

#[test]
fn done_ground_is_a_polygon_a_swath_or_what_a_plan_has_worked() {
    let done = |file: &str, reached: &[Reached]| {
        builder(SQUARE).done(document(file), reached.to_vec()).build()
    };
    let left = |file: &str, reached: &[Reached]| {
        done(file, reached).unwrap().workspace().remaining().unsigned_area()
    };
    assert!((left("POLYGON ((0 0, 10 0, 10 3, 0 3, 0 0))", &[]) - 70.0).abs() < 0.1);
    assert!((left("LINESTRING (-1 2, 11 2)", &[]) - 90.0).abs() < 0.1);

    // Across with the tool on, back with it off, and across again with it on.
    let line = json!({ "type": "LineString", "coordinates": [[-1, 2], [11, 2], [11, 5], [-1, 5], [-1, 8], [11, 8]] });
    let plan = collection([(json!({ "covering": [[0, 1], [4, 5]] }), line)]);
    let round_end = std::f64::consts::PI / 8.0;
    for (reached, expected) in [
        (Reached::Share(1.0), 80.0),
        (Reached::Distance(0.0), 100.0),
        (Reached::Share(0.5), 90.0),
        (Reached::Distance(35.0), 86.0 - round_end),
    ] {
        assert!((left(&plan, &[reached]) - expected).abs() < 0.1, "{reached:?}");
    }
    assert!(matches!(done(&plan, &[Reached::Share(1.0); 2]), Err(Error::SettingCount { .. })));
    assert!(matches!(done(&plan, &[Reached::Share(1.5)]), Err(Error::InvalidSetting { .. })));
    assert_warns(
        done("LINESTRING (0 20, 9 20)", &[]).unwrap().warnings(),
        "marks none of the ground",
    );
}

#[test]
fn an_open_plan_has_a_later_version_and_scores_as_valid() {
    let point = |x, y| json!({ "type": "Point", "coordinates": [x, y] });
    let yard = collection([
        (json!({}), rectangle([0., 0., 10., 10.])),
        (json!({ "turn_rate": 45 }), point(1, 1)),
    ]);
    assert_eq!(stored(&problem(&yard))["mcfs"]["format_version"], 1);

    let end = Coord { x: 8.123_456_789_012, y: 9.0 };
    for (ending, recorded) in [(End::At(end), json!(end.x_y())), (End::Anywhere, json!("anywhere"))]
    {
        let file = stored(&builder(&yard).ends([ending]).build().unwrap());
        let path = &file["features"][0]["properties"];
        assert_eq!(
            json!([file["mcfs"]["format_version"], path["end"], path["turn_rate"]]),
            json!([2, recorded, 45.0])
        );

        let plan = document(file.to_string());
        let scored = builder(SQUARE).starts([(1.0, 1.0)]).planned_as(&plan).build().unwrap();
        let report = Report::measure(&scored, &plan).unwrap();
        assert!(report.metrics().valid && text(&report, Format::Svg).contains(">end<"));
        assert!((report.metrics().finish - path["time"].as_f64().unwrap()).abs() < 0.01);
    }
    let two = builder(&yard).ends([End::Anywhere; 2]).build();
    assert_says(&two.unwrap_err(), "the end is given 2 time(s) for 1 robot(s)");
}

#[test]
fn a_kml_file_shows_where_the_tool_is_on_and_reads_back() {
    let survey = builder(fixture_bytes("survey.plan")).width(20.0).build().unwrap();
    let plan = plan(&survey);
    let report = Report::new(&survey, &plan);
    let kml = text(&report, Format::Kml);
    assert_eq!(kml.matches("<LineString>").count(), 1 + plan.paths()[0].covering().len());
    let measured = Report::measure(&survey, &document(kml)).unwrap();
    assert_eq!((measured.metrics().robots, measured.metrics().trespass), (1, 0.0));
    assert_warns(&report.write(Format::Waypoints, 0, std::io::sink()).unwrap(), "--tool-switch");
}
