//! BU97941FV against its datasheet.

use serde_json::json;

use crate::support::{assert_levels, assert_near, run, waveforms};

const CHIP: &str = "bu97941fv";

#[test]
fn disctl_gives_every_row_of_the_frame_rate_table() {
    let table = [[128.0, 131.3, 128.0], [85.3, 86.4, 64.0], [64.0, 65.0, 47.9], [51.2, 52.1, 32.0]];
    for (rate, row) in table.into_iter().enumerate() {
        for (duty, (hertz, commons)) in row.into_iter().zip([4, 3, 1]).enumerate() {
            let report = run(CHIP, &format!("92|82 {:02X}|81 08", duty << 2 | rate));
            assert_near(report.number("/frame_hz"), hertz, 0.05);
            assert_eq!(report["duty"], commons);
        }
    }
}

#[test]
fn swrst_restores_the_reset_values() {
    let report = run(CHIP, "82 05|81 0C|85 0F|92");
    assert_eq!((report.number("/frame_hz"), report.number("/duty")), (64.0, 4.0));
    assert_eq!(
        (&report["display_on"], &report["inversion"], &report["outputs"]["LED1"]),
        (&json!(false), &json!("frame"), &json!(false))
    );
}

#[test]
fn modeset_chooses_the_inversion() {
    assert_eq!(run(CHIP, "92|81 0C")["inversion"], "line");
}

#[test]
fn ramwr_takes_four_bits_an_address_in_every_duty_and_wraps_after_19h() {
    assert_eq!(run(CHIP, "92|83 19|A0 94|81 08").on(), ["SEG0/COM1", "SEG25/COM0", "SEG25/COM3"]);
    assert_eq!(run(CHIP, "92|82 04|83 00 A0 3F|81 08").on(), ["SEG0/COM2", "SEG1/COM0", "SEG1/COM1", "SEG1/COM2"]);
    assert_eq!(run(CHIP, "92|82 08|83 00 A0 78|81 08").on(), ["SEG1/COM0"]);
}

#[test]
fn unused_com_pins_copy_com1_or_com0() {
    let third = waveforms(CHIP, "92|82 04|81 08", "COM1,COM3");
    assert_levels(&third[1], "202131", 0.0, 1.1);
    assert_eq!(third[1], third[2]);
    let fixed = waveforms(CHIP, "92|82 08|83 00 A0 80|81 08", "COM0,COM1,COM3,SEG0,SEG1");
    fixed[1..]
        .iter()
        .zip(["01", "01", "01", "10", "01"])
        .for_each(|(column, levels)| assert_levels(column, levels, 0.0, 3.3));
}

#[test]
fn apon_apoff_and_noron() {
    let start = "92|83 00 A0 80|81 08";
    assert_eq!(run(CHIP, &format!("{start}|91")).on().len(), 104);
    assert!(run(CHIP, &format!("{start}|90")).on().is_empty());
    assert_eq!(run(CHIP, &format!("{start}|91|93")).on(), ["SEG0/COM0"]);
}

#[test]
fn ledctl_has_led1_in_d0() {
    assert_eq!(run(CHIP, "92|85 09")["outputs"], json!({"LED1": true, "LED2": false, "LED3": false, "LED4": true}));
}

#[test]
fn a_command_without_its_second_byte_is_cancelled() {
    assert_eq!(run(CHIP, "92|81|08")["display_on"], false);
}
