//! The fields of `AgOpenGPS`, and what ISOXML says of keep-outs.

use geo::Vector2DOps;
use geo_types::Coord;
use mcfs_io::{Coordinates, Document, Problem};

use crate::ground::*;
use crate::support::*;

const MEADOW: f64 = 120.0 * 80.0 - 10.0 * 20.0 - 20.0 * 20.0 / 2.0;
const WORKED: f64 = 100.0 * 6.0;
const FIELD: [f64; 4] = [0., 0., 90., 60.];
const POND: [f64; 4] = [20., 20., 40., 30.];

fn meadow(change: impl Fn(String) -> String) -> Vec<u8> {
    let names = ["Meadow/Field.txt", "Meadow/Boundary.txt", "Meadow/Sections.txt"];
    zipped(&names.map(|name| (name.into(), change(fixture_text(name)).into())))
}

#[test]
fn a_field_is_read_from_its_folder_its_zip_or_its_boundary() {
    for whole in [opened("Meadow"), opened("Meadow/Field.txt"), problem(meadow(|text| text))] {
        assert_area(&whole, MEADOW - WORKED);
    }
    let boundary = opened("Meadow/Boundary.txt");
    assert_area(&boundary, MEADOW);
    assert_eq!(boundary.frame().coordinates(), Coordinates::LonLat);

    // By the series for the length of a degree that the program uses.
    let corner = boundary.frame().project(Coord { x: -1.488_013_251, y: 53.255_391_275 }).unwrap();
    let corners = boundary.workspace().polygons().0[0].exterior().coords();
    assert!(corners.into_iter().any(|&at| (at - corner).magnitude() < 0.002));
}

#[test]
fn a_field_with_no_known_origin_stays_in_metres() {
    let old = meadow(|text| text.replace("\n0,0\n", "\n600112,5901377,30\n"));
    let alone = fixture_text("Meadow/Boundary.txt").replace("False", "False\nFalse") + "False\n0";
    for (field, area) in [(problem(old), MEADOW - WORKED), (problem(alone), MEADOW)] {
        assert_area(&field, area);
        assert!(field.workspace().contains(Coord { x: 801.0, y: 679.0 }));
        assert_warns(field.warnings(), "with no place on Earth");
    }
}

#[test]
fn a_boundary_that_miscounts_its_points_is_refused() {
    let boundary = fixture_text("Meadow/Boundary.txt");
    assert_says(&refusal(boundary.replace("\n3\n", "\n4\n")), "line 15: the file ends before 4");
    assert_says(&refusal(boundary.replacen("\n4\n", "\n3\n", 1)), "line 7: expected True, False");
    assert_says(&refusal(boundary.replacen("\n4\n", "\n5\n", 1)), "line 8: expected an easting");
    assert_says(&refusal(fixture_text("Meadow/Field.txt")), "Boundary.txt is not beside it");
}

#[test]
fn later_boundaries_of_a_field_kml_are_keep_outs_wherever_they_lie() {
    let file = |second: &str, more: &str| {
        let marks =
            placemark("Top", &polygon(FIELD)) + &placemark(second, &polygon([80., 0., 130., 20.]));
        problem(format!("<kml>{}{more}</kml>", folder("Boundaries", &marks)))
    };
    assert_area(&file("", ""), 5400.0 - 200.0);
    assert_area(&file("Pond", &folder("AB_Lines", "")), 5400.0 - 200.0);
    // Anyone may keep their fields in a folder of that name.
    assert_area(&file("Bottom", ""), 5400.0 + 800.0);
}

#[test]
fn worked_areas_are_done_unless_they_are_all_the_ground() {
    let (field, strip) = (placemark("Top", &polygon(FIELD)), polygon([0., 10., 90., 20.]));
    for worked in
        [folder("WorkedAreas", &placemark("", &strip)), placemark("Worked area 2", &strip)]
    {
        let problem_of = |marks: &str| problem(format!("<kml>{marks}{worked}</kml>"));
        assert_area(&problem_of(&field), 4500.0);
        assert!(may_drive(&problem_of(&field), 45.0, 15.0));
        assert_area(&problem_of(""), 900.0);
    }
}

/// A line of this type round a rectangle, with its last edge implied.
fn ring(kind: u8, bounds: [f64; 4]) -> String {
    let points = corners(bounds).map(|at| format!(r#"<PNT A="2" C="{}" D="{}"/>"#, at.y, at.x));
    format!(r#"<LSG A="{kind}">{}</LSG>"#, points.concat())
}

fn area(kind: u8, rings: &[String]) -> String {
    format!(r#"<PLN A="{kind}">{}</PLN>"#, rings.concat())
}

fn task_data(fields: &[(&str, String)]) -> String {
    let field = |(name, parts): &(_, _)| format!("\n<PFD A='PFD{name}' C='{name}'>{parts}</PFD>");
    format!(
        "<ISO11783_TaskData>{}</ISO11783_TaskData>",
        fields.iter().map(field).collect::<String>()
    )
}

#[test]
fn a_ring_within_a_boundary_is_a_keep_out_however_it_is_written() {
    let outer = ring(1, FIELD);
    for parts in [
        area(1, &[ring(1, FIELD)]) + &area(1, &[ring(1, POND)]),
        area(1, &[ring(1, POND), ring(1, FIELD)]),
        area(1, &[ring(1, FIELD), ring(9, POND)]),
        area(1, &[ring(1, FIELD)]) + &area(6, &[ring(9, POND)]),
        area(1, &[ring(1, FIELD)]) + &area(10, &[ring(1, FIELD), ring(9, POND)]),
        area(9, &[ring(1, FIELD), ring(2, POND)]),
        outer + &ring(1, POND),
    ] {
        let field = problem(task_data(&[("Top", parts)]));
        assert_area(&field, 5400.0 - 200.0);
        assert!(!format!("{:?}", field.warnings()).contains("role"));
    }
    let plot = task_data(&[("Top", ring(1, FIELD)), ("Plot", ring(1, POND))]);
    assert_area(&problem(plot), 5400.0);
}

#[test]
fn other_lines_of_a_boundary_add_no_ground() {
    let beside = [95., 0., 120., 60.];
    for kind in [3, 5, 7, 9] {
        assert_area(
            &problem(task_data(&[("Top", area(1, &[ring(1, FIELD), ring(kind, beside)]))])),
            5400.0,
        );
    }
}

#[test]
fn a_main_field_stands_in_only_for_a_boundary_that_is_missing() {
    let main_field = area(9, &[ring(1, [10., 10., 80., 50.])]);
    let both = area(1, &[ring(1, FIELD)]) + &main_field;
    let farm = task_data(&[("Top", main_field), ("Bottom", both)]);
    assert_area(&builder(&farm).fields(["Top"]).build().unwrap(), 2800.0);
    assert_area(&builder(&farm).fields(["Bottom"]).build().unwrap(), 5400.0);
}

#[test]
fn a_field_that_cannot_be_read_is_refused_only_if_it_is_needed() {
    let binary = r#"<PLN A="1"><LSG A="1"><PNT J="PNT00001" K="40"/></LSG></PLN>"#.into();
    let farm = task_data(&[("Bottom", binary), ("Top", ring(1, FIELD))]);
    let top = builder(&farm).fields(["Top"]).build().unwrap();
    assert_area(&top, 5400.0);
    assert_warns(top.warnings(), "line 2 (\"Bottom\"): cannot be read");
    let keep_outs = builder(task_data(&[("Top", ring(1, FIELD))])).obstacles(document(&farm));
    for needed in [builder(&farm), builder(&farm).fields(["Top", "Bottom"]), keep_outs] {
        assert_says(&needed.build().unwrap_err(), "line 2: its points are in a binary file");
    }

    let main = || Document::parse("TASKDATA.XML", &fixture_bytes("TASKDATA/TASKDATA.XML")).unwrap();
    let field = |name| Problem::builder(main()).width(1.0).fields([name]).build();
    assert_area(&field("Paddock").unwrap(), 5450.0);
    assert_says(&field("Brook & bank").unwrap_err(), "PFD00002.XML is not beside it");
}

#[test]
fn the_holes_of_a_field_hold_where_it_is_given_as_keep_outs() {
    let barn = area(4, &[ring(1, [60., 40., 70., 50.])]);
    let field = format!("<kml>{}</kml>", placemark("", &polygon(FIELD)));
    for boundary in [area(1, &[ring(1, FIELD), ring(2, POND)]), ring(1, FIELD) + &ring(1, POND)] {
        let keep_outs = document(task_data(&[("Top", boundary + &barn)]));
        assert_area(&builder(&field).obstacles(keep_outs).build().unwrap(), 5400.0 - 200.0 - 100.0);
    }
}
