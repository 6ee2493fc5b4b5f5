//! A page that plays a plan. Its sources are in the crate's folder `replay`.

mod activity;
mod coverage;
mod data;
mod page;

pub(crate) use page::write;
