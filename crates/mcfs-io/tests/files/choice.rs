//! One field of many, whatever is wrong with the others.

use geo_types::Coord;
use mcfs_io::{Error, Limit};
use serde_json::{Value, json};

use crate::ground::*;
use crate::support::*;

const HOME: [f64; 4] = [0., 0., 90., 60.];

fn point(x: f64, y: f64) -> Value {
    json!({ "type": "Point", "coordinates": [x, y] })
}

#[test]
fn fields_and_keep_outs_beyond_the_reach_of_one_plane_do_no_harm() {
    let far = 600_000.0;
    let ponds = [[20., 20., 40., 30.], [far + 20., 20., far + 40., 30.]];
    let ponds = ponds.map(|pond| placemark("Obstacle", &polygon(pond)));
    let away = placemark("Away", &polygon([far, 0., far + 90., 60.]))
        + &placemark("Gate", &pin(far + 5., 5.))
        + &placemark("Transit: lane", &polygon([far - 50., 0., far, 5.]));
    let fields = placemark("Home", &polygon(HOME)) + &away;
    let kml = |marks: &str| format!("<kml>{marks}</kml>");

    let farm = kml(&(fields.clone() + &ponds.concat()));
    assert!(matches!(refusal(&farm), Error::TooLarge { limit: Limit::Reach, .. }));
    let home = || builder(kml(&fields)).fields(["home"]);
    for chosen in
        [builder(&farm).fields(["home"]), home().obstacles(document(kml(&ponds.concat())))]
    {
        assert_area(&chosen.clone().build().unwrap(), 5200.0);
        assert_area(&chosen.transit_anywhere(true).build().unwrap(), 5200.0);
    }
    let clear = home().obstacles(document(kml(&ponds[1]))).build().unwrap();
    assert_area(&clear, 5400.0);
    assert_warns(clear.warnings(), "nothing in it lies at the chosen field");

    let strips = [0., far].map(|x| placemark("", &polygon([x - 9., 0., x + 10., 60.]))).concat();
    let job = home().done(document(kml(&strips)), []).transit(document(kml(&strips)));
    let job = job.build().unwrap();
    assert_area(&job, 4800.0);
    assert!(may_drive(&job, -5.0, 5.0));
}

#[test]
fn a_keep_out_that_outreaches_the_plane_is_not_dropped() {
    let zone = placemark("No-fly zone", &polygon([-4e5, -4e5, 4e5, 4e5]));
    let farm = format!("<kml>{}{zone}</kml>", placemark("Home", &polygon(HOME)));
    let error = builder(farm).fields(["home"]).build().unwrap_err();
    assert!(matches!(error, Error::TooLarge { limit: Limit::Reach, .. }));
}

#[test]
fn the_starts_and_faults_of_a_neighbour_are_its_own() {
    let farm = collection([
        (json!({ "name": "West" }), rectangle([0., 0., 10., 10.])),
        (json!({ "name": "East" }), rectangle([11., 0., 30., 10.])),
        (json!({}), point(1., 1.)),
        (json!({}), point(12., 1.)),
        (json!({ "role": "obstacle" }), point(20., 5.)),
    ]);
    let west = builder(&farm).fields(["west"]).build().unwrap();
    assert_same(&west, &builder(SQUARE).starts([(1.0, 1.0)]).build().unwrap());
    assert_warns(west.warnings(), "feature 4: lies in another field");
    assert_says(&builder(&farm).fields(["east"]).build().unwrap_err(), "an obstacle needs a size");
}

#[test]
fn the_keep_outs_of_other_fields_hold_wherever_a_robot_may_get_to() {
    let farm = collection([
        (json!({ "name": "West" }), rectangle([0., 0., 10., 10.])),
        (json!({ "name": "Next" }), rectangle([14., 0., 40., 10.])),
        (json!({ "name": "Pond" }), rectangle([8., 8., 30., 10.])),
        (json!({ "name": "East" }), rectangle([900., 0., 950., 10.])),
        (json!({ "name": "Barn" }), rectangle([910., 2., 920., 8.])),
    ]);
    let west = || builder(&farm).fields(["west"]);
    assert_area(&west().build().unwrap(), 96.0);
    let lane = document("POLYGON ((9 0, 950 0, 950 6, 9 6, 9 0))");
    for far in [west().transit(lane), west().transit_anywhere(true).starts([(940.0, 5.0)])] {
        let far = far.build().unwrap();
        let may_drive = |x, y| far.workspace().contains(Coord { x, y });
        assert!(may_drive(905.0, 5.0) && !may_drive(915.0, 5.0));
    }
}

#[test]
fn a_pond_stays_a_keep_out_when_the_only_plain_ground_is_dropped() {
    let farm = collection([
        (json!({ "name": "West", "role": "field" }), rectangle([0., 0., 10., 10.])),
        (json!({ "role": "pond" }), rectangle([8., 0., 14., 5.])),
        (json!({ "name": "East" }), rectangle([900., 0., 950., 10.])),
    ]);
    assert_area(&builder(farm).fields(["west"]).build().unwrap(), 90.0);
}
