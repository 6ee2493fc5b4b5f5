//! Settings as one value, from serde and from TOML.

use mcfs_io::{Document, Error, Request};
use serde_json::{Value, json};

use crate::support::*;

fn read(text: impl AsRef<[u8]>) -> Result<Request, Error> {
    Request::from_reader("robot.toml", text.as_ref())
}

/// The summary of a plan of the square, with `bed` as any other file.
fn summary(request: &Request) -> Value {
    let bed = |_: &_| Document::parse("bed", b"POLYGON ((4 4, 6 4, 6 6, 4 6, 4 4))");
    let problem = request.problem(document(SQUARE), bed).unwrap().build().unwrap();
    let plan = request.planner(&problem).unwrap().plan(problem.workspace()).unwrap();
    json!(request.report(&problem, &plan))
}

#[test]
fn every_spelling_gives_the_same_plan() {
    let typed = "width = 1\nstart = [[1, 1], [9, 2.5]]\nend = 'anywhere'\nspeed = [1, 2]\n\
                 obstacles = ['bed']\nno-polish = true\nseed = 18446744073709551615";
    let as_flags = "--width = '1'\nstart = ['1,1', '9, 2.5']\nEnd = ['Anywhere']\nspeed = ['1', 2.0]\n\
                    obstacles = 'bed'\nno_polish = 'yes'\nseed = '18446744073709551615'";
    let request = read(typed).unwrap();
    let expected = summary(&request);
    assert_eq!(expected["starts"], json!([[1.0, 1.0], [9.0, 2.5]]));
    assert_eq!(expected["area"], 96.0);
    assert_eq!(expected["settings"]["no_polish"], true);
    assert_eq!(expected["settings"]["seed"], u64::MAX);

    let from_notepad = format!("\u{feff}{}", typed.replace('\n', "\r\n"));
    let utf_16: Vec<u8> = from_notepad.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let stored = serde_json::from_value(json!(request)).unwrap();
    for other in [read(as_flags).unwrap(), read(utf_16).unwrap(), stored] {
        assert_eq!(summary(&other), expected);
    }
}

#[test]
fn two_bare_numbers_are_one_start_and_a_null_is_no_setting() {
    let request = json!({ "width": 2, "start": [3, 4], "range": null, "no-polish": true });
    let summary = summary(&serde_json::from_value(request).unwrap());
    assert_eq!(summary["starts"], json!([[3.0, 4.0]]));
    assert_eq!(summary.get("sortie_lengths"), None);
}

#[test]
fn a_tank_in_hectares_is_converted_to_the_unit_of_the_input() {
    let in_feet =
        format!("SRID=2263;{}", "POLYGON ((1e6 2e5, 1000040 2e5, 1000040 200030, 1e6 2e5))");
    let request = read("width = 5\ntank = '1 ha'\nno-polish = true").unwrap();
    let problem =
        request.problem(document(in_feet), |it| Document::open(it)).unwrap().build().unwrap();
    let plan = request.planner(&problem).unwrap().plan(problem.workspace()).unwrap();
    let stored = text(&request.report(&problem, &plan), mcfs_io::Format::GeoJson);
    let tank =
        &serde_json::from_str::<Value>(&stored).unwrap()["features"][0]["properties"]["tank"];
    assert_eq!(tank.as_f64().unwrap().round(), 107_639.0);
}

#[test]
fn a_fault_is_named_with_its_key_and_line() {
    for (line, words) in [
        ("turn-raduis = 3", r#"no setting "turn-raduis"; did you mean "turn-radius"?"#),
        ("radius = 3", r#"did you mean "turn-radius"?"#),
        ("tool-width = 3", r#"did you mean "width"?"#),
        ("polish = false", r#"did you mean "no-polish", its opposite?"#),
        ("starts = [1, 1]", r#"did you mean "start"?"#),
        ("n = 2", r#"did you mean "robots"?"#),
        ("speed = 'fast'", "invalid value 'fast' for 'speed': expected a number"),
        ("speed = [1, -2]", "'1,-2.0' for 'speed': expected a positive number"),
        ("separation = nan", "'nan' for 'separation': expected a positive number"),
        ("clearance = [1, 2]", "for 'clearance'"),
        ("robots = 1.5", "for 'robots': expected a whole number"),
        ("start = [1, 2, 3]", "for 'start': expected two numbers"),
        ("pattern = 'zigzag'", "expected one of spiral, rows, auto"),
        ("pattern = rows", "not valid TOML"),
        ("legs = 2", "for 'legs': expected true or false"),
        ("output = 'plan.pdf'", ".geojson"),
        ("Width = 2", "width is given twice"),
        ("width = 2", "duplicate key"),
        ("[robot]\nspeed = 2", "outside any table"),
    ] {
        let error = read(format!("# A robot\nwidth = 1\n{line}\n")).unwrap_err();
        assert_says(&error, "line 3: ");
        assert_says(&error, words);
    }
    assert!(matches!(read("xyzzy = 1"), Err(Error::UnknownSetting { suggestion: None, .. })));
    assert_says(&serde_json::from_value::<Request>(json!({ "sped": 1 })).unwrap_err(), "\"speed\"");
}
