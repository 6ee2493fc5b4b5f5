//! `mcfs plan`, when it succeeds.

use serde_json::{Value, json};

use crate::support::Folder;

#[test]
fn the_plan_has_a_closed_line_for_each_start_and_records_its_settings() {
    let folder = Folder::new();
    let outcome =
        folder.succeed("plan yard.geojson --seed 7 --clearance 0.6 --coverage 90 -o plan.GeoJSON");
    assert!(
        outcome.stdout.contains("robot 2") && outcome.stdout.contains("wrote       plan.GeoJSON")
    );

    let plan: Value = serde_json::from_str(&folder.read("plan.GeoJSON")).unwrap();
    let geometries =
        plan["features"].as_array().unwrap().iter().map(|feature| &feature["geometry"]);
    let ends: Vec<_> = geometries
        .filter(|geometry| geometry["type"] == "LineString")
        .map(|line| line["coordinates"].as_array().unwrap())
        .map(|line| json!([line.first(), line.last()]))
        .collect();
    assert_eq!(ends, [json!([[1.0, 1.0], [1.0, 1.0]]), json!([[11.5, 7.0], [11.5, 7.0]])]);

    let record = &plan["mcfs"];
    let recorded =
        json!([record["format_version"], record["clearance"], record["coverage_target"]]);
    assert_eq!(recorded, json!([1, 0.6, 90.0]));
    assert_eq!(record["settings"]["seed"], 7);
    assert_eq!(record["metrics"]["valid"], true);
}

#[test]
fn the_same_command_writes_the_same_bytes() {
    let folder = Folder::new();
    folder.succeed("plan yard.wkt -w 0.5 -o a.geojson -o a.svg");
    folder.succeed("plan - -w 0.5 -o b.geojson -o b.svg < yard.wkt");
    assert_eq!(folder.read("a.geojson"), folder.read("b.geojson"));
    assert_eq!(folder.read("a.svg"), folder.read("b.svg"));
}

#[test]
fn each_method_flag_changes_the_plan() {
    let folder = Folder::new();
    let lengths =
        |flags| folder.summary(&format!("plan flat.yaml -w 0.3 -n 3 {flags}"))["lengths"].clone();
    let default = lengths("");
    for flags in [
        "--coverage 0",
        "--selector random",
        "--no-refine",
        "--preset paper --solver search",
        "--turn-radius 0.1",
        "--overlap 0.05",
        "--shift 0.5",
    ] {
        assert_ne!(lengths(flags), default, "{flags}");
    }
}

#[test]
fn negative_starts_and_speeds_reach_the_planner() {
    let summary = Folder::new()
        .summary("plan flat.yaml -w 0.3 --start -1,-0.1 --start=-1,1 --speed 1 --speed 2");
    assert_eq!(summary["starts"], json!([[-1.0, -0.1], [-1.0, 1.0]]));
    assert_eq!(summary["times"][1], summary["lengths"][1].as_f64().unwrap() / 2.0);
}

#[test]
fn obstacles_regions_and_snapping_apply() {
    let folder = Folder::new();
    folder.write("west.csv", "x,y\n0,0\n5,0\n5,8\n0,8");
    folder.write("bed.wkt", "POLYGON ((2 4, 3 4, 3 5, 2 5, 2 4))");
    let summary =
        folder.summary("plan yard.geojson --region west.csv --obstacles bed.wkt --snap-starts");
    assert_eq!(summary["area"], 39.0);
    assert!(
        summary["warnings"][0].as_str().unwrap().starts_with("the start of robot 2: moved 7 m")
    );
}

#[test]
fn notes_and_warnings_go_to_standard_error() {
    let folder = Folder::new();
    folder.write(
        "two.wkt",
        "MULTIPOLYGON (((0 0, 9 0, 9 9, 0 9, 0 0)), ((20 0, 24 0, 24 4, 20 4, 20 0)))",
    );
    for (line, words) in [
        ("plan yard.wkt -w 1", "coordinates taken as planar"),
        ("plan two.wkt -w 1 --start 1,1", "unreachable ground: no robot gets to 16"),
        ("plan yard.geojson --coverage 100 --turn-radius 1", "short of 100%"),
        ("plan yard.geojson --time-limit 0", "time limit: reached"),
    ] {
        let outcome = folder.succeed(line);
        assert!(outcome.stderr.contains(words) && !outcome.stdout.contains(words), "{outcome:?}");
    }
}

#[test]
fn formats_for_one_vehicle_get_a_file_for_each() {
    let folder = Folder::new();
    assert_eq!(
        folder.summary("plan yard.geojson -o path.yaml")["files"],
        json!(["path-1.yaml", "path-2.yaml"])
    );
    assert!(folder.read("path-2.yaml").contains("position: {x: 11.5, y: 7.0, z: 0.0}"));
    let alone = folder.summary("plan yard.geojson --start 1,1 -o path.yaml");
    assert_eq!(alone["files"], json!(["path.yaml"]));
    assert!(
        alone["warnings"]
            .to_string()
            .contains("path-1.yaml and path-2.yaml: not part of this plan")
    );
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_link_and_its_permissions() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new();
    folder.write("real.csv", "old");
    fs::set_permissions(folder.path("real.csv"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real.csv", folder.path("link.csv")).unwrap();
    folder.succeed("plan yard.geojson -o link.csv");
    assert!(folder.path("link.csv").is_symlink() && folder.read("real.csv").starts_with("robot,"));
    assert_eq!(fs::metadata(folder.path("real.csv")).unwrap().permissions().mode() & 0o777, 0o640);
}
