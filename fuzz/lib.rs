//! The fuzz targets, which the tests also run briefly.

#[path = "../tests/robustness/targets/mod.rs"]
pub mod targets;
