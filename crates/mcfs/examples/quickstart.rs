//! Two mowers share a lawn with a flower bed.

use mcfs::Planner;
use mcfs::geo_types::polygon;

fn main() -> Result<(), mcfs::Error> {
    let lawn = polygon!(
        exterior: [(x: 0.0, y: 0.0), (x: 18.0, y: 0.0), (x: 16.0, y: 11.0), (x: 0.0, y: 9.0)],
        interiors: [[(x: 6.0, y: 4.0), (x: 9.0, y: 4.0), (x: 8.0, y: 6.0)]],
    );
    let plan = Planner::new(0.5).robots([(1.0, 1.0), (14.0, 8.0)]).plan(&lawn)?;

    for (index, path) in plan.paths().iter().enumerate() {
        println!("mower {}: {:.1} m in {} points", index + 1, path.length(), path.line().0.len());
    }
    println!("covered: {:.1}%", 100.0 * plan.metrics().reachable_coverage);
    assert!(plan.meets_coverage() && plan.metrics().imbalance < 1.02);
    Ok(())
}

#[test]
fn runs() -> Result<(), mcfs::Error> {
    main()
}
