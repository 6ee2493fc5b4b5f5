//! cmake and libclang, which building HiGHS needs: the system's, or else copies from PyPI.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::process::Run;
use crate::venv::{self, python_in};

struct Tool {
    name: &'static str,
    is_on_system: fn() -> bool,
    /// The variable through which build scripts are told where it is.
    variable: &'static str,
    requirement: &'static str,
    /// The Python package that the requirement installs, and the tool's place within it.
    module: &'static str,
    place: &'static str,
}

const TOOLS: [Tool; 2] = [
    Tool {
        name: "cmake",
        is_on_system: has_cmake,
        variable: "CMAKE",
        requirement: "cmake>=3.28,<5",
        module: "cmake",
        place: "data/bin/cmake",
    },
    // This one lacks clang's builtin headers. HiGHS's C interface needs only the C library's.
    Tool {
        name: "libclang",
        is_on_system: has_libclang,
        variable: "LIBCLANG_PATH",
        requirement: "libclang>=16,<19",
        module: "clang",
        place: "native",
    },
];

/// The variables that lead build scripts to each tool that the system lacks, after installing it
/// into a Python virtual environment at `venv` if it is not there yet.
pub(crate) fn environment(venv: &Path) -> Result<Vec<(&'static str, PathBuf)>> {
    eprintln!("note: the first build with HiGHS compiles it from C++, which takes some minutes");
    let missing = TOOLS.iter().filter(|tool| !(tool.is_on_system)());
    missing.map(|tool| Ok((tool.variable, tool.provide(venv)?))).collect()
}

impl Tool {
    fn provide(&self, venv: &Path) -> Result<PathBuf> {
        let name = self.name;
        self.find(venv).or_else(|_| self.fetch(venv)).with_context(|| {
            format!(
                "HiGHS needs {name}, which is not installed and could not be fetched from PyPI; \
                 install either {name}, or Python 3 with its venv module"
            )
        })
    }

    fn find(&self, venv: &Path) -> Result<PathBuf> {
        let script = format!("import {0}; print({0}.__path__[0])", self.module);
        Ok(Path::new(&python_in(venv).args(["-c", &script]).read()?).join(self.place))
    }

    fn fetch(&self, venv: &Path) -> Result<PathBuf> {
        eprintln!("note: {} is not installed; fetching it into {}", self.name, venv.display());
        venv::create(venv)?;
        let install = ["-m", "pip", "install", "--quiet", "--only-binary=:all:", self.requirement];
        python_in(venv).args(install).run()?;
        self.find(venv)
    }
}

fn has_cmake() -> bool {
    let program = env::var_os("CMAKE").unwrap_or_else(|| "cmake".into());
    Command::new(program).arg("--version").read().is_ok()
}

/// Makes the very search that bindgen will make.
fn has_libclang() -> bool {
    clang_sys::load_manually().is_ok()
}
