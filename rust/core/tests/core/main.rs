//! The core's tests, in one binary so that they link once and share their fixtures.

mod chain;
mod damage;
mod engine;
mod fixtures;
mod format;
mod network;
mod packed;
mod reading;
mod social;
