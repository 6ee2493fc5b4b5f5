//! Workspaces, isolines and shortest ways for coverage planning.
