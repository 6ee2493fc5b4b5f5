//! The native half of the Python package `mcfs`. It takes the words of the command line, which
//! the Python half makes from keywords.

mod errand;
mod exception;
mod keyword;
mod planned;
mod planning;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::keyword::flags;
    #[pymodule_export]
    use crate::planned::Planned;
    #[pymodule_export]
    use crate::planning::plan;
}
