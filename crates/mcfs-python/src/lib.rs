//! The native half of the Python package `mcfs`. It fills a request with the plain values
//! that the Python half makes from keywords.

mod convert;
mod exception;
mod keyword;
mod planned;
mod planning;
mod worker;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::keyword::keywords;
    #[pymodule_export]
    use crate::planned::Planned;
    #[pymodule_export]
    use crate::planning::plan;
}
