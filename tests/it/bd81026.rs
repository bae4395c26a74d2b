//! BD81026MUV against its datasheet.

use serde_json::json;

use crate::support::{assert_near, run, waveforms};

const CHIP: &str = "bd81026muv";

fn code_of_out0(script: &str) -> Option<f64> {
    run(&format!("{CHIP} --set VCC=10.24"), script)["outputs"]["OUT0"].as_f64().map(|volts| (volts * 100.0).round())
}

#[test]
fn code_1e8h_gives_the_datasheets_6_005_volts() {
    assert_near(run(CHIP, "E8 03 01 E8").number("/outputs/OUT3"), 6.005, 0.000_5);
}

#[test]
fn a_multi_write_steps_on_and_reads_back() {
    assert_eq!(run(CHIP, "E8 00 03 FC FF FD 00 01|E8 00 Sr E9 read 6")["reads"], json!([[3, 0xFC, 3, 0xFD, 0, 1]]));
}

#[test]
fn a0_moves_the_address() {
    assert_eq!(code_of_out0("EA 00 01 00"), Some(0.0));
    assert_eq!(code_of_out0("set A0 high|EA 00 01 00|E8 00 02 00"), Some(256.0));
}

#[test]
fn with_mode_low_bksel_picks_the_bank() {
    assert_eq!(code_of_out0("E8 00 01 00|E8 10 02 00"), Some(256.0));
    assert_eq!(code_of_out0("E8 00 01 00|E8 10 02 00|set BKSEL high"), Some(512.0));
}

#[test]
fn with_mode_high_ld_holds_the_outputs() {
    let start = "set MODE high|E8 00 01 00|set LD high|E8 00 02 00";
    assert_eq!(code_of_out0(start), Some(256.0));
    assert_eq!(code_of_out0(&format!("{start}|set LD low")), Some(512.0));
}

#[test]
fn vdds_lock_out_clears_the_registers_with_hysteresis() {
    let after = |dip: &str| code_of_out0(&format!("E8 00 01 00|{dip}"));
    assert_eq!(after("set VDD 1.75|set VDD 3.3"), Some(256.0));
    assert_eq!(after("set VDD 1.65|set VDD 1.85"), None);
    assert_eq!(after("set VDD 1.65|set VDD 3.3"), Some(0.0));
}

#[test]
fn vccs_lock_out_floats_the_outputs_with_hysteresis() {
    let floats = |steps: &str| code_of_out0(&format!("E8 00 01 00|{steps}")).is_none();
    assert_eq!(
        ["set VCC 3.1", "set VCC 2.9", "set VCC 2.9|set VCC 3.3", "set VCC 2.9|set VCC 3.5"].map(floats),
        [false, true, true, false]
    );
}

#[test]
fn thermal_shutdown_floats_the_outputs_and_keeps_the_registers() {
    assert_eq!(code_of_out0("E8 00 01 00|set temp 176"), None);
    assert_eq!(code_of_out0("E8 00 01 00|set temp 176|set temp 25"), Some(256.0));
}

#[test]
fn an_output_switches_after_0_3_us_and_slews_at_4_volts_a_microsecond() {
    let columns = waveforms(&format!("{CHIP} --set VCC=16 --to 2ms"), "E8 10 02 00|wait 1ms|set BKSEL high", "OUT0");
    let [.., switched, start, end] = columns[0][..] else { panic!("too few rows") };
    assert_near(start - switched, 0.3e-6, 2e-9);
    assert_near(end - start, 2e-6, 2e-9);
    assert_eq!(columns[1].last(), Some(&8.0));
}
