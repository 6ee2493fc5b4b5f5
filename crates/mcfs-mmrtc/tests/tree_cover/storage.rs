use mcfs_mmrtc::{Budget, Instance, LocalSearch, Solution, Solver};
use serde_json::{Value, from_value, json, to_value};

use crate::lattice;

fn stored() -> (Value, Value) {
    let instance = lattice(3, &[0, 8]).with_speeds(vec![1.0, 2.0]).unwrap();
    let solution = LocalSearch::default().solve(&instance, &Budget::default()).unwrap();
    (to_value(instance).unwrap(), to_value(solution).unwrap())
}

fn edited(value: &Value, pointer: &str, replacement: Value) -> Value {
    let mut value = value.clone();
    *value.pointer_mut(pointer).unwrap() = replacement;
    value
}

#[test]
fn a_stored_solution_still_solves_its_stored_instance() {
    let (instance, solution) = stored();
    let (instance, solution): (Instance, Solution) =
        (from_value(instance).unwrap(), from_value(solution).unwrap());
    assert_eq!(instance.check(solution.cover()), Ok(()));
    assert_eq!(instance.makespan(solution.cover()), solution.makespan());
}

#[test]
fn reading_checks_what_constructing_checks() {
    let (instance, solution) = stored();
    for (pointer, value) in [("/roots/1", json!(99)), ("/speeds/0", json!(0.0))] {
        assert!(from_value::<Instance>(edited(&instance, pointer, value)).is_err(), "{pointer}");
    }
    for (pointer, value) in [("/bound", json!(1e9)), ("/cover/trees/0/vertices", json!([]))] {
        assert!(from_value::<Solution>(edited(&solution, pointer, value)).is_err(), "{pointer}");
    }
}
