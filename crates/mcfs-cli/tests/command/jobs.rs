//! The flags of a job: ways, zones, work done and ends.

use serde_json::{Value, json};

use crate::support::Folder;

fn number(summary: &Value, name: &str) -> f64 {
    summary[name].as_f64().unwrap()
}

#[test]
fn a_replan_works_only_what_is_left_and_scores_as_planned() {
    let folder = Folder::new();
    let first = folder.summary("plan lawns.geojson -n 2 -o first.geojson");
    let flags = "--done first.geojson@100%,25% --start 12,6";
    let second =
        folder.summary(&format!("plan lawns.geojson {flags} --end 12,8 -o second.geojson"));
    assert_eq!(json!([second["starts"], second["ends"]]), json!([[[12.0, 6.0]], [[12.0, 8.0]]]));
    let left = number(&second, "area") / number(&first, "area");
    assert!((0.25..0.5).contains(&left), "{left}");
    assert!(number(&second, "total_length") < 0.7 * number(&first, "total_length"));

    let scored = folder.summary(&format!("score lawns.geojson second.geojson {flags}"));
    assert_eq!(json!([scored["valid"], scored["trespass"]]), json!([true, 0.0]));
    assert!((number(&scored, "worked_coverage") - number(&second, "worked_coverage")).abs() < 1e-3);
}

#[test]
fn a_replan_that_falls_short_warns_of_all_that_it_misses() {
    let folder = Folder::new();
    folder.write("all.wkt", "POLYGON ((0 0, 40 0, 40 20, 0 20, 0 0))");
    folder.write("most.wkt", "POLYGON ((0 0, 30 0, 30 20, 0 20, 0 0))");
    let summary =
        folder.summary("plan all.wkt -w 1 --done most.wkt --coverage 100 --turn-radius 3");
    let warnings = summary["warnings"].to_string();
    let (_, rest) = warnings.split_once("short of 100%; ").unwrap();
    let stated: f64 = rest.split(' ').next().unwrap().parse().unwrap();
    let reachable = number(&summary, "area") - number(&summary, "unreachable_area");
    let missed = (1.0 - number(&summary, "worked_coverage")) * reachable;
    assert!(missed > 1.0 && (stated / missed - 1.0).abs() < 0.01, "{stated} for {missed}");
}

#[test]
fn if_all_is_done_the_robots_go_to_their_ends() {
    let folder = Folder::new();
    let line = "plan yard.geojson --done yard.wkt --end 1,7";
    assert!(
        folder
            .succeed(&format!("{line} -o a.svg -o a.csv -o a.yaml --legs"))
            .stderr
            .contains("done already")
    );
    let summary = folder.summary(line);
    assert_eq!(json!([summary["all_done"], summary["lengths"][0]]), json!([true, 6.0]));
}

#[test]
fn ground_that_no_way_leads_to_gets_a_hint_until_there_is_one() {
    let folder = Folder::new();
    folder.write(
        "two.wkt",
        "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0)) POLYGON ((20 0, 26 0, 26 6, 20 6, 20 0))",
    );
    folder.write("way.wkt", "LINESTRING (8 3, 21 3)");
    let plan = |flags| folder.summary(&format!("plan two.wkt -w 1 --start 1,1 {flags}"));
    assert!(plan("")["warnings"].to_string().contains("--transit"));
    for flags in ["--transit way.wkt", "--transit anywhere"] {
        let summary = plan(flags);
        assert!(
            number(&summary, "coverage") > 0.97 && number(&summary, "trespass") == 0.0,
            "{flags}"
        );
    }
}

#[test]
fn each_robot_has_its_own_radius_and_rate() {
    let folder = Folder::new();
    folder.succeed("plan yard.geojson --turn-radius 0 --turn-radius 0.4 --turn-rate 30 --turn-rate 90 -o a.geojson");
    let plan: Value = serde_json::from_str(&folder.read("a.geojson")).unwrap();
    let robot = |index: usize| &plan["features"][index]["properties"];
    let found = [0, 1].map(|index| json!([robot(index)["turn_radius"], robot(index)["turn_rate"]]));
    assert_eq!(found, [json!([0.0, 30.0]), json!([0.4, 90.0])]);
}

#[test]
fn bad_jobs_name_their_cause() {
    let folder = Folder::new();
    folder.write("far.wkt", "POLYGON ((30 0, 40 0, 40 9, 30 0))");
    for (flags, status, words) in [
        ("--end 6,4", 1, "the end (6, 4) cannot be reached"),
        ("--end nan,4", 1, "finite"),
        ("--overlap 1", 1, "less than the width"),
        ("--zone far.wkt", 1, "the zone misses the ground"),
        ("--turn-rate 0", 1, "turn rate"),
        ("--shift 2", 1, "between 0 and 1"),
        ("--field Orchard", 1, "no field called \"Orchard\""),
        ("--end home", 2, "or anywhere"),
        ("--end 1,1 --end 2,2 --end 3,3", 2, "3 time(s) for 2 robot(s)"),
        ("--done yard-plan-v1.geojson@half", 2, "percentages"),
        ("--tool-switch servo:9", 2, "servo:9:1900:1100"),
        ("--max-items 4", 2, "--max-items"),
        ("--done yard.csv -o yard.csv", 2, "an input already"),
    ] {
        folder.fail(&format!("plan yard.geojson {flags}"), status, words);
    }
}
