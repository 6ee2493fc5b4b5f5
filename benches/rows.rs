//! Times whole rows for four tractors, from a hundred rows to ten thousand.

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use mcfs::geo_types::Rect;
use mcfs::{Pattern, Planner};

const WIDTH: f64 = 3.0;

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut group = criterion.benchmark_group("rows");
    let planner = Planner::new(WIDTH).pattern(Pattern::Rows).angle(90.0).lift_in_turns(true);
    let planner = planner.turn_radius(6.0).robots([(10.0, 10.0); 4]);
    for rows in [100_u32, 1000, 10_000] {
        // Four laps lie on either side.
        let field = Rect::new((0.0, 0.0), (WIDTH * f64::from(rows + 8), 200.0)).to_polygon();
        group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(rows.into()));
        group.bench_function(BenchmarkId::from_parameter(rows), |bencher| {
            bencher.iter(|| planner.plan(&field).expect("a rectangle can be planned"));
        });
    }
    group.finish();
    criterion.final_summary();
}
