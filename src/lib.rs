//! x
#![allow(dead_code, unused_imports)]
mod base;
mod bus;
mod chips;
mod drive;
mod glass;
mod script;

#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(9795);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
