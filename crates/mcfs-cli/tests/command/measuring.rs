//! `mcfs score` and `mcfs draw`.

use serde_json::{Value, json};

use crate::support::Folder;

#[test]
fn a_plan_scores_as_it_was_planned_without_repeating_the_flags() {
    let folder = Folder::new();
    let planned = folder
        .summary("plan flat.yaml -w 0.3 --clearance 0.2 -n 2 --speed 1 --speed 3 -o plan.geojson");
    let scored = folder.summary("score flat.yaml plan.geojson");
    assert_eq!(scored["valid"], true);
    for metric in ["makespan", "coverage", "time_imbalance", "area", "clearance"] {
        let ratio = scored[metric].as_f64().unwrap() / planned[metric].as_f64().unwrap();
        assert!((ratio - 1.0).abs() < 1e-3, "{metric}");
    }
}

#[test]
fn only_stretches_with_the_tool_on_count_as_worked() {
    let folder = Folder::new();
    let planned = folder.summary("plan yard.geojson --start 1,1 -o plan.geojson -o plan.csv");
    let share = |summary: &Value, name: &str| summary[name].as_f64().unwrap();
    assert!(share(&planned, "worked_coverage") > 0.98);

    let mut plan: Value = serde_json::from_str(&folder.read("plan.geojson")).unwrap();
    plan["features"][0]["properties"]["covering"] = json!([]);
    folder.write("idle.geojson", &plan.to_string());
    folder.write("idle.csv", &folder.read("plan.csv").replace(",1\n", ",0\n"));
    for extension in ["geojson", "csv"] {
        let score =
            |name| folder.summary(&format!("score yard.geojson {name}.{extension} --start 1,1"));
        assert!(
            (share(&score("plan"), "worked_coverage") - share(&planned, "worked_coverage")).abs()
                < 1e-3
        );
        assert!(
            share(&score("idle"), "worked_coverage") < 1e-3
                && share(&score("idle"), "coverage") > 0.95
        );
    }
    assert!(folder.succeed("score yard.geojson idle.geojson").stdout.contains("tool on     0.00%"));
}

#[test]
fn another_planners_path_through_an_obstacle_is_not_valid() {
    let folder = Folder::new();
    folder.write("theirs.wkt", "LINESTRING (1 4, 11 4, 1 4)");
    let scored = folder.summary("score yard.geojson theirs.wkt --start 1,4");
    assert_eq!(scored["valid"], false);
    assert_eq!(scored["makespan"], 20.0);
    assert!(scored["intrusion"].as_f64().unwrap() > 5.0);
    assert!(scored["warnings"].to_string().contains("not a valid plan"));
}

#[test]
fn draw_gives_the_picture_that_plan_gave() {
    let folder = Folder::new();
    folder.succeed("plan lawn.kml -w 1 -n 2 -o plan.geojson -o planned.svg");
    folder.succeed("draw lawn.kml plan.geojson -o drawn.svg");
    let elements = |name| folder.read(name).matches('<').count();
    assert_eq!(elements("drawn.svg"), elements("planned.svg"));
    assert!(folder.read("drawn.svg").contains("Back lawn"));
}

#[test]
fn swapped_arguments_are_recognised() {
    Folder::new().fail("score yard-plan-v1.geojson yard.geojson", 1, "it is a plan");
    Folder::new().fail("score yard.geojson yard.wkt", 1, "holds no path");
}
