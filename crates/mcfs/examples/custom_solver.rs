//! A tree cover solver of one's own: the robot that is least busy takes the next isoline.

use mcfs::geo_types::Rect;
use mcfs::mmrtc::petgraph::visit::EdgeRef;
use mcfs::mmrtc::{Budget, Cover, Error, Instance, Solution, Tree};
use mcfs::{Planner, Solver};

struct TakeTurns;

impl Solver for TakeTurns {
    fn solve(&self, instance: &Instance, _: &Budget) -> Result<Solution, Error> {
        let (graph, roots) = (instance.graph(), instance.roots());
        let mut taken = vec![false; graph.node_count()];
        roots.iter().for_each(|root| taken[root.index()] = true);
        let mut vertices: Vec<_> = roots.iter().map(|&root| vec![root]).collect();
        let mut edges = vec![Vec::new(); roots.len()];
        loop {
            let time = |robot: usize| {
                vertices[robot].iter().map(|&vertex| graph[vertex]).sum::<f64>()
                    / instance.speeds()[robot]
            };
            let offer = |robot: usize| {
                let mut onward = vertices[robot].iter().flat_map(|&vertex| graph.edges(vertex));
                onward.find(|edge| !taken[edge.target().index()]).map(|edge| (robot, edge))
            };
            let least_busy =
                (0..roots.len()).filter_map(offer).min_by(|a, b| time(a.0).total_cmp(&time(b.0)));
            let Some((robot, edge)) = least_busy else { break };
            taken[edge.target().index()] = true;
            vertices[robot].push(edge.target());
            edges[robot].push(edge.id());
        }
        let trees = roots.iter().zip(edges).map(|(&root, edges)| Tree::new(instance, root, edges));
        // This checks the cover, so a faulty solver gives an error and never a faulty plan.
        Solution::new(instance, Cover::new(trees))
    }
}

fn main() -> Result<(), mcfs::Error> {
    let field = Rect::new((0.0, 0.0), (60.0, 40.0));
    let planner =
        Planner::new(1.0).robots([(0.5, 20.0), (4.5, 20.0), (30.0, 20.0)]).solver(TakeTurns);

    let rough = planner.clone().refine(false).plan(&field)?.metrics().makespan;
    let refined = planner.plan(&field)?.metrics().makespan;

    println!("makespan: {rough:.0} m from the solver alone, {refined:.0} m after balancing");
    assert!(refined < rough);
    Ok(())
}

#[test]
fn runs() -> Result<(), mcfs::Error> {
    main()
}
