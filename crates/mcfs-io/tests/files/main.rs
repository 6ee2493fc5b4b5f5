//! Files in and out, through the public interface.

mod coordinates;
mod formats;
mod images;
mod jobs;
mod keep_outs;
mod limits;
mod machines;
mod maps;
mod mending;
mod missions;
mod mutation;
mod outputs;
mod robots;
mod support;
mod systems;
mod tables;
mod timetables;
