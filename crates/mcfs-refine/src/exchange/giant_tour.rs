//! A start for large fleets, and for those whose shares are shorter than their isolines.
//!
//! A loop that winds round the ground is at least one isoline long, and exchanges between
//! neighbours can move such a loop but hardly ever remove it. Two isolines stitched together form
//! a band that does not wind, and can be cut anywhere. So this joins all loops into one, and cuts
//! a share for one robot after another, never cutting between two bands: route first, cluster
//! second (Beasley, 1983).

use petgraph::unionfind::UnionFind;

use super::loops::{Loop, Loops};
use super::merged::{Merged, Party, Pressure};
use super::network::Link;
use super::runs::Runs;
use super::setting::Setting;

/// Whether some isoline of these robots is nearly as long as the smallest fair share, or longer.
pub(super) fn is_worthwhile(setting: &Setting<'_>, robots: &[usize], loops: &Loops) -> bool {
    let speeds = || robots.iter().map(|&robot| setting.speeds[robot]);
    let work: f64 = robots.iter().map(|&robot| loops.of_robot[robot].cost).sum();
    let least_share = work * speeds().fold(f64::INFINITY, f64::min) / speeds().sum::<f64>();
    let ports = &setting.network.ports;
    let mut ring_length = 0.0;
    (0..).zip(ports).any(|(index, port)| {
        ring_length += port.run_length;
        let is_long = ring_length > 0.8 * least_share;
        // An isoline's last port leads back to its first.
        ring_length = if port.next <= index { 0.0 } else { ring_length };
        is_long && loops.owner(index).is_some_and(|owner| robots.contains(&owner))
    })
}

/// The loops of `robots`, joined into one and split again. `None` if they cannot be joined into one.
pub(super) fn split_giant_tour(
    setting: &Setting<'_>,
    robots: &[usize],
    loops: &Loops,
) -> Option<Loops> {
    split(setting, robots, loops.clone(), &setting.surcharges)
}

/// As [`split_giant_tour`], but split once more with the transit that each robot then had.
///
/// The later robots work further out, and would otherwise all get too much.
pub(super) fn split_giant_tour_with_transit(
    setting: &Setting<'_>,
    robots: &[usize],
    loops: &Loops,
) -> Option<Loops> {
    let trial = split_giant_tour(setting, robots, loops)?;
    let transit = |own: &Loop| own.cost - trial.length(setting.network, &own.runs);
    split(setting, robots, loops.clone(), &trial.of_robot.iter().map(transit).collect::<Vec<_>>())
}

/// `transits` are what each robot is expected to drive beyond its loop.
fn split(
    setting: &Setting<'_>,
    robots: &[usize],
    mut loops: Loops,
    transits: &[f64],
) -> Option<Loops> {
    let Setting { network, speeds, pitch, .. } = setting;
    let (&last, others) = robots.split_last()?;
    let runs = join_all(setting, robots, &mut loops)?;
    let mut rest = loops.length(network, &runs);
    let mut speed_left: f64 = robots.iter().map(|&robot| speeds[robot]).sum();
    let mut transit_left: f64 = robots.iter().map(|&robot| transits[robot]).sum();
    robots.iter().for_each(|&robot| loops.assign(robot, Runs::default(), 0.0));
    loops.assign(last, runs, f64::INFINITY);
    let mut merged = Merged::default();
    for &robot in others {
        let fair_time = (rest + transit_left) / speed_left;
        transit_left -= transits[robot];
        speed_left -= speeds[robot];
        let parties = [(robot, speeds[robot]), (last, speed_left)].map(|(robot, speed)| Party {
            robot,
            pressure: Pressure { fair_length: fair_time * speed, doublings: 3 },
            surcharge: if robot == last { transit_left } else { setting.surcharges[robot] },
            most: f64::INFINITY,
        });
        merged.load(network, &loops, [robot, last], loops.of_robot[last].runs.clone());
        let keeps_bands = |index: u32| {
            let switch = &network.switches[index as usize];
            !switch.is_between_bands || loops.thrown_at(switch.ports[0]).is_some()
        };
        let Some(parting) =
            merged.best_parting(network, &loops, &parties, keeps_bands, f64::INFINITY, *pitch)
        else {
            break;
        };
        merged.part(network, &mut loops, &parting, [robot, last]);
        rest = parting.costs[1] - transit_left;
        loops.of_robot[last].cost = rest + setting.surcharges[last];
    }
    loops.of_robot[last].cost.is_finite().then_some(loops)
}

/// Throws switches until the robots' loops are one, and returns its runs.
fn join_all(setting: &Setting<'_>, robots: &[usize], loops: &mut Loops) -> Option<Runs> {
    let network = setting.network;
    let mut joined = UnionFind::new(setting.speeds.len());
    let runs: Vec<u32> =
        robots.iter().flat_map(|&robot| loops.of_robot[robot].runs.iter()).collect();
    for &port in &runs {
        for &Link { switch, far, .. } in network.links_at(port..port + 1) {
            if let Some((one, other)) = loops.owner(port).zip(loops.owner(far))
                && loops.can_toggle(switch, port, far)
                && joined.union(one, other)
            {
                loops.toggle(network, switch);
            }
        }
    }
    Some(loops.follow(network, *runs.first()?)).filter(|whole| whole.len() == runs.len())
}
