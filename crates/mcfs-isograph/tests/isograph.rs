//! Edges and tuples, on random ground and on ground with known answers.

use geo_types::{MultiPolygon, Rect};
use mcfs_field::strategies::seeded;
use mcfs_field::{FreeSpace, Isolines, Layering, Tool, Workspace};
use mcfs_isograph::strategies::isograph;
use mcfs_isograph::{ConnectionKind, EdgeRule, Isograph};
use proptest::prelude::*;

/// The paper's isolines for a tool of width 1 on the union of some boxes.
fn isolines(boxes: &[[f64; 4]]) -> Isolines {
    let ground: MultiPolygon = boxes
        .iter()
        .map(|&[x, y, right, top]| Rect::new((x, y), (right, top)).to_polygon())
        .collect();
    let free = FreeSpace::new(&Workspace::new(ground).unwrap(), Tool::new(1.0).unwrap()).unwrap();
    Isolines::trace(&free, Layering::WholeWidth)
}

fn count(isograph: &Isograph, kind: ConnectionKind) -> usize {
    isograph.graph().edge_weights().filter(|connection| connection.kind() == kind).count()
}

#[test]
fn a_neck_too_narrow_for_an_isoline_gets_the_shortest_bridge() {
    let isograph = Isograph::new(isolines(&[
        [0.0, 0.0, 9.0, 9.0],
        [8.0, 4.0, 20.0, 5.2],
        [19.0, 0.0, 28.0, 9.0],
    ]));
    isograph.check().unwrap();
    let bridges: Vec<_> =
        isograph.graph().edge_weights().filter_map(|connection| connection.bridge()).collect();
    assert_eq!(bridges.len(), 1);
    assert!((11.5..12.2).contains(&bridges[0].length()));
}

#[test]
fn only_the_original_rule_joins_a_pocket_to_a_distant_isoline() {
    // The small room's innermost isoline has nothing deeper inside it, so the nearest points of
    // the next layer lie in the large room, beyond other tracks.
    let rooms = isolines(&[[0.0, 0.0, 7.0, 7.0], [6.0, 2.0, 12.0, 5.0], [11.0, 0.0, 20.0, 9.0]]);
    let layer = |layer| {
        (0..rooms.len())
            .filter(|&index| rooms.as_slice()[index].layer() == layer)
            .collect::<Vec<_>>()
    };
    let pocket =
        layer(2).into_iter().find(|&index| rooms.as_slice()[index].ring()[0].x < 7.0).unwrap();
    let deepest = layer(3)[0];

    let mutual = Isograph::new(rooms.clone());
    assert!(!mutual.connecting_segments(pocket, deepest).is_empty());
    assert!(mutual.connecting_segments(deepest, pocket).is_empty());
    assert!(mutual.connection(pocket, deepest).is_none());

    let original = Isograph::with_rule(rooms, EdgeRule::OneDirectional);
    let connection = original.connection(pocket, deepest).unwrap();
    assert_eq!(connection.kind(), ConnectionKind::OneDirectional);
    assert!(connection.weight() > 15.0);
    original.check().unwrap();
}

#[test]
fn augmentation_joins_rings_up_to_its_level_and_charges_the_way() {
    let chain = Isograph::new(isolines(&[[0.0, 0.0, 30.0, 13.0]]));
    assert_eq!((chain.isolines().len(), count(&chain, ConnectionKind::Adjacent)), (6, 5));
    let augmented = chain.augmented(3);
    assert_eq!(count(&augmented, ConnectionKind::Augmented), 4 + 3);
    // Two rungs, 3 across and at most 1.5 askew, replace two segments of 1.
    assert!((3.9..4.8).contains(&augmented.connection(0, 3).unwrap().weight()));
    assert!(augmented.connection(0, 4).is_none() && augmented.connection(0, 99).is_none());
}

#[test]
fn an_isoline_in_a_corridor_faces_itself() {
    let corridor = Isograph::new(isolines(&[[0.0, 0.0, 30.0, 3.2]]));
    assert!(corridor.folds(0).len() > 20);
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn tuples_are_safe_mutual_nearest_points_of_a_connected_graph(isograph in isograph()) {
        isograph.check()?;
    }

    #[test]
    fn a_stored_isograph_is_the_same_one(isograph in isograph()) {
        let read: Isograph = serde_json::from_str(&serde_json::to_string(&isograph)?)?;
        prop_assert!(read.shares_isolines(&isograph));
        prop_assert!(read.graph().edge_weights().eq(isograph.graph().edge_weights()));
    }

    #[test]
    fn tuples_lie_in_both_connecting_segment_sets(isograph in isograph()) {
        for connection in isograph.graph().edge_weights().filter(|edge| edge.kind() == ConnectionKind::Adjacent) {
            let tuple = connection.tuples()[0];
            let (u, v) = (tuple.p().isoline(), tuple.q().isoline());
            prop_assert!(isograph.connecting_segments(u, v).contains(&tuple.p()));
            prop_assert!(isograph.connecting_segments(v, u).contains(&tuple.q()));
        }
    }
}
