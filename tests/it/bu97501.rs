//! BU97501KV against its datasheet.

use serde_json::json;

use crate::support::{assert_levels, assert_near, run, waveforms};

const CHIP: &str = "bu97501kv";
const T: f64 = 1.0 / 40_960.0;

#[test]
fn it_starts_asleep_with_grounded_outputs() {
    let report = run(CHIP, "F1|FA");
    assert_eq!(report["display_on"], false);
    assert!(report["blank_reason"].as_str().unwrap().contains("asleep"));
    assert!(waveforms(CHIP, "F1|FA", "COM1,S1")[1..].iter().flatten().all(|&volts| volts == 0.0));
}

#[test]
fn disctrl_off_keeps_scanning_with_every_seg_off() {
    let columns = waveforms(&format!("{CHIP} --set VLCD=6 --frames 1"), "F1|90|40 0A FF|F8", "COM1,S1");
    assert_levels(&columns[1], "03212121", 0.0, 2.0);
    assert_levels(&columns[2], "12121212", 0.0, 2.0);
}

#[test]
fn drv_ctrl1_gives_every_row_of_the_divider_table() {
    let table =
        [("C0", 512.0, 4), ("C2", 408.0, 4), ("C4", 344.0, 4), ("C8", 510.0, 3), ("CA", 408.0, 3), ("CC", 342.0, 3)];
    for (byte, divider, duty) in table {
        let report = run(CHIP, &format!("F1|{byte}|90|FA"));
        assert_near(report.number("/frame_hz"), 40_960.0 / divider, 1e-3);
        assert_eq!(report["duty"], duty);
    }
    for (byte, divider) in [("C6", 2048.0), ("CE", 2040.0)] {
        assert_near(run(CHIP, &format!("set OSC 200kHz|F1|{byte}|90|FA")).number("/frame_hz"), 200e3 / divider, 1e-3);
    }
}

#[test]
fn drv_ctrl2_chooses_bias_and_inversion() {
    for (byte, bias, inversion) in [("D0", 2, "line"), ("D2", 2, "frame"), ("D4", 3, "line"), ("D6", 3, "frame")] {
        let report = run(CHIP, &format!("F1|{byte}"));
        assert_eq!((&report["bias"], &report["inversion"]), (&json!(bias), &json!(inversion)));
    }
}

#[test]
fn in_third_duty_a_word_is_three_bits_across_byte_borders() {
    assert_eq!(run(CHIP, "F1|C8 90 FA|40 0A 81 80 01").on(), ["S1/COM1", "S3/COM2", "S3/COM3", "S8/COM3"]);
}

#[test]
fn s41_is_com4_in_quarter_duty_and_has_no_address() {
    assert_eq!(run(CHIP, "F1|90 FA|67 0A 88").segments_on(), [40, 42]);
    assert_eq!(run(CHIP, "F1|C8 90 FA|67 0A bits:100100").segments_on(), [40, 41]);
}

#[test]
fn drv_ctrl3_gives_the_key_scan_its_pins() {
    for (byte, last) in [("A0", 40), ("A4", 42), ("A8", 43), ("AC", 52)] {
        assert_eq!(run(CHIP, &format!("F1|{byte} 90 FA|40 0A FF*26")).segments_on().last(), Some(&last));
    }
}

#[test]
fn seg_ctrl_turns_s1_to_s4_into_outputs_that_hold_in_sleep() {
    for (count, byte) in ["B0", "B2", "B4", "B6", "B8"].into_iter().enumerate() {
        assert_eq!(run(CHIP, &format!("F1|{byte} 90 FA|40 0A FF*3")).segments_on()[0], count as u8 + 1);
    }
    let outputs = &run(CHIP, "F1|B8 90|40 0A 87 08|94")["outputs"];
    assert_eq!([&outputs["P1"], &outputs["P2"], &outputs["P3"], &outputs["P4"]], [true, false, false, true]);
}

#[test]
fn swrst_clears_ram_and_resb_does_not() {
    assert!(run(CHIP, "F1|40 0A 80|F1|90 FA").on().is_empty());
    assert_eq!(run(CHIP, "F1|90 FA|40 0A 80|set RESB low|set RESB high")["display_on"], false);
    assert_eq!(run(CHIP, "F1|40 0A 80|set RESB low|set RESB high|90 FA").on(), ["S1/COM1"]);
}

#[test]
fn key_rd_gives_kd1_first_then_sa() {
    let read = |key: &str| run(CHIP, &format!("F1|A0 90|press {key}|wait 20ms|85 read 4"))["reads"].clone();
    assert_eq!(read("KS1 KI1"), json!([[0x80, 0, 0, 0x02]]));
    assert_eq!(read("KS6 KI5"), json!([[0, 0, 0, 0x06]]));
}

#[test]
fn a_scan_takes_288t_twice_and_do_falls_at_615t() {
    let columns = waveforms(&format!("{CHIP} --to 30ms"), "F1|A0 90|wait 5ms|press KS1 KI1|wait 20ms", "KS2,DO");
    let edges = |column: usize, rising: bool| {
        let steps = columns[column]
            .windows(2)
            .zip(&columns[0][1..])
            .filter(|(pair, time)| **time > 4e-3 && pair[0] != pair[1] && (pair[1] > pair[0]) == rising);
        steps.map(|(_, time)| *time).collect::<Vec<_>>()
    };
    let (pressed, pulses) = (edges(1, false)[0], edges(1, true));
    assert_near(pulses[1] - pulses[0], 288.0 * T, 1e-8);
    assert_near(edges(2, false)[0] - pressed, 615.0 * T, 1e-8);
}

#[test]
fn each_sleep_mode_wakes_on_its_own_rows() {
    for (byte, first_row) in [("94", 6), ("98", 5), ("9C", 1)] {
        for row in 1..=6 {
            let report = run(CHIP, &format!("F1|A0 {byte}|press KS{row} KI1|wait 20ms"));
            assert_eq!(report["outputs"]["DO"], row < first_row, "{byte}, KS{row}");
        }
    }
    assert_eq!(run(CHIP, "F1|A0 94|press KS6 KI1|wait 20ms|85 read 4")["reads"], json!([[0, 0, 0, 0x40]]));
}

#[test]
fn without_diodes_three_corners_report_the_fourth() {
    let script = "F1|A0 90|press KS1 KI1|press KS1 KI2|press KS2 KI1|wait 40ms|85 read 4";
    assert_eq!(run(CHIP, script)["reads"][0][0], 0b1100_0110);
    assert_eq!(run(&format!("{CHIP} --set diodes=on"), script)["reads"][0][0], 0b1100_0100);
}
