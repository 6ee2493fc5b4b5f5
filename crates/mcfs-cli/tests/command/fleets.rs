//! Robots that keep apart, and within their range.

use serde_json::{Value, json};

use crate::support::Folder;

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn a_fleets_plan_scores_as_it_was_planned() {
    let folder = Folder::new();
    let flags = "-n 3 --separation 2 --range 100 --recharge 30 --turn-rate 90 --speed 0.5";
    for ground in ["yard.wkt -w 0.25 -s 1,1", "lawn.kml -w 0.5"] {
        let planned = folder.summary(&format!("plan {ground} {flags} -o plan.geojson -o plan.csv"));
        let sorties: Vec<Vec<f64>> =
            serde_json::from_value(planned["sortie_lengths"].clone()).unwrap();
        assert!(
            sorties.concat().len() > 3 && sorties.concat().iter().all(|&length| length <= 100.0)
        );
        assert!(number(&planned["holds"]) > 0.0);

        for plan in ["plan.geojson".into(), format!("plan.csv {flags}")] {
            let scored = folder.summary(&format!("score {ground} {plan}"));
            assert_eq!(json!([scored["valid"], scored["meetings"]]), json!([true, []]), "{scored}");
            for figure in ["/finish", "/times/2", "/time_imbalance", "/sortie_lengths/0/0"] {
                let [found, expected] =
                    [&scored, &planned].map(|it| number(it.pointer(figure).unwrap()));
                assert!((found / expected - 1.0).abs() < 1e-4, "{plan}: {figure}");
            }
        }
    }
}

#[test]
fn the_meetings_and_sorties_of_another_planners_paths_are_found() {
    let folder = Folder::new();
    folder.write("square.wkt", "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))");
    folder.write("theirs.wkt", "MULTILINESTRING ((1 5, 9 5, 1 5, 1 7, 1 5), (5 1, 5 9, 8 1, 5 1))");
    let score = |flags| folder.summary(&format!("score square.wkt theirs.wkt -w 1 {flags}"));
    let met = score("--separation 1");
    let meeting = json!({ "robots": [1, 2], "time": 4.0, "place": [5.0, 5.0], "distance": 0.0 });
    assert_eq!(json!([met["valid"], met["meetings"]]), json!([false, [meeting]]));
    assert_eq!(score("--separation 1 --speed 1 --speed 0.1")["meetings"], json!([]));
    assert_eq!(score("").get("meetings"), None);

    let ranged = score("--range 16 --range 20 --recharge 7");
    let figures = json!([ranged["valid"], ranged["sortie_lengths"][0], ranged["finish"]]);
    assert_eq!(figures, json!([true, [16.0, 4.0], 27.0]));
    assert_eq!(score("--range 16")["valid"], false);
}

#[test]
fn ground_out_of_range_is_reported() {
    let folder = Folder::new();
    folder.write("strip.wkt", "POLYGON ((0 0, 60 0, 60 4, 0 4, 0 0))");
    let line = "plan strip.wkt -w 1 -s 1,2 --range 60";
    assert!((100.0..130.0).contains(&number(&folder.summary(line)["out_of_range"])));
    let outcome = folder.succeed(line);
    assert!(outcome.stderr.contains("out of range: no robot can get to"), "{outcome:?}");
    assert!(outcome.stdout.contains("\nsorties "), "{outcome:?}");
}

#[test]
fn a_leg_ends_at_each_recharge() {
    let folder = Folder::new();
    let summary = folder.summary("plan yard.wkt -w 1 -s 0.5,0.5 --range 50 --legs -o path.yaml");
    let ends_at_the_dock = |file: &&Value| {
        let path = folder.read(file.as_str().unwrap());
        path.rsplit("position: ").next().unwrap().starts_with("{x: 0.5, y: 0.5,")
    };
    let returns = summary["files"].as_array().unwrap().iter().filter(ends_at_the_dock).count();
    let sorties = summary["sortie_lengths"][0].as_array().unwrap().len();
    assert!(sorties > 1 && returns >= sorties, "{summary}");
}

#[test]
fn what_cannot_be_done_names_the_cause() {
    let folder = Folder::new();
    for (flags, status, words) in [
        ("--range 0", 1, "range must be a positive"),
        ("--range 50 --recharge -1", 1, "recharge must be"),
        ("--separation 0", 1, "separation must be a positive"),
        ("--range 9 --range 9 --range 9", 2, "range is given 3 time(s) for 2 robot(s)"),
        ("-s 1,1 --end 11,7 --range 5", 1, "the least that would do is"),
    ] {
        folder.fail(&format!("plan yard.geojson {flags}"), status, words);
    }
    folder.fail("score yard.geojson yard-plan-v1.geojson --separation nan", 1, "separation");
    assert!(
        folder.succeed("plan yard.geojson --recharge 9").stderr.contains("no robot has a range")
    );
}

#[test]
fn a_recharge_is_no_tight_turn_and_the_others_are_shown() {
    let folder = Folder::new();
    folder.write("square.wkt", "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))");
    // It turns back at 9,5, passes its start at a right angle, and turns back at 1,9.
    folder.write("theirs.wkt", "LINESTRING (1 5, 9 5, 1 5, 1 9, 1 5)");
    for (range, count, places) in
        [("", 3, "0 m at 9,5; 0 m at 1,5; 0 m at 1,9"), ("--range 20", 2, "0 m at 9,5; 0 m at 1,9")]
    {
        let line = format!("square.wkt theirs.wkt -w 1 --turn-radius 1 {range}");
        assert_eq!(folder.summary(&format!("score {line}"))["tight_turns"], count);
        let drawn = folder.succeed(&format!("draw {line} -o drawn.svg"));
        assert!(drawn.stderr.contains(places), "{drawn:?}");
        // The legend has one more ring.
        assert_eq!(folder.read("drawn.svg").matches(r#"r="8""#).count(), count + 1);
    }

    folder.write("field.wkt", "POLYGON ((0 0, 40 0, 40 30, 0 30, 0 0))");
    let planned = folder.summary("plan field.wkt -w 3 -s 20,15 --turn-radius 1.5 --range 150");
    assert!(planned["sortie_lengths"][0].as_array().unwrap().len() > 2);
    assert_eq!(planned["tight_turns"], 0);
}

#[test]
fn a_robots_line_tells_of_its_waits() {
    let folder = Folder::new();
    folder.write("square.wkt", "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))");
    let rows = "robot,x,y,arrive,depart\n1,1,5,0,0\n1,9,5,8,10.5\n1,1,5,18.5,18.5\n";
    folder.write("timed.csv", rows);
    let summary = folder.succeed("score square.wkt timed.csv -w 1 --separation 1").stdout;
    assert!(summary.contains("all finish within 18.5 s"), "{summary}");
    assert!(
        summary.contains("16 m in 16 s at 1 m/s, from 1,5, plus 2.5 s of waiting"),
        "{summary}"
    );
}
