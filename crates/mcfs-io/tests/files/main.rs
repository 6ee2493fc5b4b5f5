//! Files in and out, through the public interface.

mod coordinates;
mod formats;
mod limits;
mod maps;
mod mending;
mod mutation;
mod outputs;
mod robots;
mod support;
mod tables;
