//! Settings files, and the flags that override them.

use std::collections::BTreeSet;
use std::fs;

use mcfs_io::Request;
use serde_json::{Value, json};

use crate::support::{Folder, repository};

/// A folder that has a machine's file, with the files that it names, in a folder of their own.
fn with_machine() -> Folder {
    let folder = Folder::new();
    fs::create_dir(folder.path("me@farm")).unwrap();
    folder.write("me@farm/bed.wkt", "POLYGON ((1 5, 2 5, 2 7, 1 7, 1 5))");
    folder.write("me@farm/mown.wkt", "POLYGON ((10 0, 12 0, 12 8, 10 8, 10 0))");
    folder.write(
        "me@farm/mower.toml",
        "width = 1\nstart = ['1,1', [9, 1]]\nspeed = [2, 3]\nobstacles = 'bed.wkt'\n\
         done = 'mown.wkt'\ntransit = 'anywhere'\nno-polish = true\nseed = 4\noutput = 'plan.geojson'",
    );
    folder
}

#[test]
fn a_file_gives_the_plan_that_its_flags_give() {
    let folder = with_machine();
    folder.succeed("plan yard.wkt --settings me@farm/mower.toml");
    folder.succeed(
        "plan yard.wkt -w 1 -s 1,1 -s 9,1 --speed 2 --speed 3 --obstacles me@farm/bed.wkt \
         --done me@farm/mown.wkt --transit anywhere --no-polish --seed 4 -o flags.geojson",
    );
    assert_eq!(folder.read("me@farm/plan.geojson"), folder.read("flags.geojson"));
}

#[test]
fn flags_replace_values_lists_and_switches() {
    let folder = with_machine();
    let flags = "-w 0.8 --speed 5 --no-polish=false -o own.geojson";
    let summary = folder.summary(&format!("plan yard.wkt {flags} --settings me@farm/mower.toml"));
    let plan: Value = serde_json::from_str(&folder.read("own.geojson")).unwrap();
    let speeds = [0, 1].map(|robot| &plan["features"][robot]["properties"]["speed"]);
    let settings = &summary["settings"];
    assert_eq!(
        json!([
            summary["width"],
            speeds,
            settings["no_polish"],
            settings["seed"],
            summary["files"]
        ]),
        json!([0.8, [5.0, 5.0], false, 4, ["own.geojson"]])
    );
}

#[test]
fn the_same_file_serves_score_and_draw() {
    let folder = with_machine();
    let planned = folder.summary("plan yard.wkt --settings me@farm/mower.toml");
    let paths = "yard.wkt me@farm/plan.geojson --settings me@farm/mower.toml";
    let scored = folder.summary(&format!("score {paths}"));
    assert_eq!(
        json!([scored["valid"], scored["area"], scored["files"]]),
        json!([true, planned["area"], []])
    );
    let drawn = folder.succeed(&format!("draw {paths} -o plan.svg")).stdout;
    assert!(drawn.contains("of the reachable ground still to work"), "{drawn}");
    folder.fail(&format!("draw {paths}"), 2, "name a file to write");
}

#[test]
fn none_takes_back_what_the_file_has_set() {
    let folder = Folder::new();
    folder.write("tractor.toml", "width = 1\npattern = 'rows'\nedge-laps = 2\nrange = 40");
    let flags = "--pattern spiral --edge-laps none --range none --no-polish -o plan.geojson";
    folder.succeed(&format!("plan yard.wkt --settings tractor.toml {flags}"));
    let plan: Value = serde_json::from_str(&folder.read("plan.geojson")).unwrap();
    let path = &plan["features"][0]["properties"];
    assert!(path["range"].is_null() && path["length"].as_f64().unwrap() > 40.0);
}

#[test]
fn a_bad_file_is_refused_and_none_is_overwritten() {
    let folder = Folder::new();
    folder.write("typo.toml", "width = 1\nclearence = 0.4");
    folder.write("mower.json", "width = 1");
    for (words, status, message) in [
        ("typo.toml", 2, r#"typo.toml, line 2: there is no setting "clearence"; did you mean"#),
        ("- < typo.toml", 2, "standard input, line 2"),
        ("absent.toml", 1, "cannot read absent.toml"),
        ("yard.wkt", 1, "not valid TOML"),
        ("mower.json -o mower.json", 2, "an input already"),
    ] {
        folder.fail(&format!("plan yard.wkt --settings {words}"), status, message);
    }
}

#[test]
fn the_example_plans_a_lawn() {
    let folder = Folder::new();
    fs::copy(repository().join("fixtures/mower.toml"), folder.path("mower.toml")).unwrap();
    let summary = folder.summary("plan yard.wkt --settings mower.toml");
    assert_eq!(json!([summary["valid"], summary["track_overlap"]]), json!([true, 0.04]));
}

#[test]
fn every_flag_has_a_key_and_a_place_in_the_manual() {
    let manual = fs::read_to_string(repository().join("docs/command-line.md")).unwrap();
    let help = Folder::new().succeed("plan -h").stdout;
    // A flag's line begins with its short form, or with as many spaces.
    let flags = help.lines().filter_map(|line| line.get(6..)?.strip_prefix("--"));
    let flags: BTreeSet<&str> = flags.filter_map(|it| it.split([' ', '[']).next()).collect();
    let keys = Request::settings().iter().map(|setting| setting.key.as_str());
    assert_eq!(flags, keys.clone().chain(["help", "settings"]).collect());
    for key in keys {
        assert!(manual.contains(&format!("`--{key}")), "{key}");
    }
}

#[test]
fn the_default_selector_has_a_name() {
    let folder = Folder::new();
    for flags in ["", "--turn-radius 0.6", "--pattern rows"] {
        let paths = ["", "--selector vehicle"].map(|selector| {
            folder.succeed(&format!("plan yard.geojson {flags} {selector} -o plan.csv"));
            folder.read("plan.csv")
        });
        assert_eq!(paths[0], paths[1], "{flags}");
    }
}
