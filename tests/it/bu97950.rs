//! BU97950FUV against its datasheet.

use serde_json::json;

use crate::support::{assert_levels, assert_near, run, waveforms};

const CHIP: &str = "bu97950fuv";

/// The datasheet's table of V0 in millivolts: a row for each EVR, and a column for each VLCD.
const VLCD: [f64; 6] = [5.5, 5.0, 4.0, 3.5, 3.0, 2.5];
const V0: [[u16; 6]; 32] = [
    [5500, 5000, 4000, 3500, 3000, 2500],
    [5323, 4839, 3871, 3387, 2903, 2419],
    [5156, 4688, 3750, 3281, 2813, 2344],
    [5000, 4545, 3636, 3182, 2727, 2273],
    [4853, 4412, 3529, 3088, 2647, 2206],
    [4714, 4286, 3429, 3000, 2571, 2143],
    [4583, 4167, 3333, 2917, 2500, 2083],
    [4459, 4054, 3243, 2838, 2432, 2027],
    [4342, 3947, 3158, 2763, 2368, 1974],
    [4231, 3846, 3077, 2692, 2308, 1923],
    [4125, 3750, 3000, 2625, 2250, 1875],
    [4024, 3659, 2927, 2561, 2195, 1829],
    [3929, 3571, 2857, 2500, 2143, 1786],
    [3837, 3488, 2791, 2442, 2093, 1744],
    [3750, 3409, 2727, 2386, 2045, 1705],
    [3667, 3333, 2667, 2333, 2000, 1667],
    [3587, 3261, 2609, 2283, 1957, 1630],
    [3511, 3191, 2553, 2234, 1915, 1596],
    [3438, 3125, 2500, 2188, 1875, 1563],
    [3367, 3061, 2449, 2143, 1837, 1531],
    [3300, 3000, 2400, 2100, 1800, 1500],
    [3235, 2941, 2353, 2059, 1765, 1471],
    [3173, 2885, 2308, 2019, 1731, 1442],
    [3113, 2830, 2264, 1981, 1698, 1415],
    [3056, 2778, 2222, 1944, 1667, 1389],
    [3000, 2727, 2182, 1909, 1636, 1364],
    [2946, 2679, 2143, 1875, 1607, 1339],
    [2895, 2632, 2105, 1842, 1579, 1316],
    [2845, 2586, 2069, 1810, 1552, 1293],
    [2797, 2542, 2034, 1780, 1525, 1271],
    [2750, 2500, 2000, 1750, 1500, 1250],
    [2705, 2459, 1967, 1721, 1475, 1230],
];

#[test]
fn v0_matches_every_value_of_the_evr_table() {
    for (column, vlcd) in VLCD.into_iter().enumerate() {
        // Each setting stands for 100 ms, in which COM0 reaches V0.
        let steps: String = (0..32).map(|evr| format!("|7C {:02X}|wait 100ms", 0xC0 | evr)).collect();
        let columns = waveforms(
            &format!("{CHIP} --set VDD=2.5 --set VLCD={vlcd} --to 3.3s"),
            &format!("7C F2|7C F5{steps}"),
            "COM0",
        );
        for (evr, row) in V0.iter().enumerate() {
            let during = columns[0]
                .iter()
                .zip(&columns[1])
                .filter(|(time, _)| (0.02..0.09).contains(&(*time - 0.1 * evr as f64)));
            assert_near(during.fold(0.0, |most, (_, &volts)| volts.max(most)), f64::from(row[column]) / 1e3, 0.000_51);
        }
    }
}

#[test]
fn one_byte_is_one_seg_with_d7_on_com0() {
    assert_eq!(run(CHIP, "7C F2|7C 05 80 01|7C F1").on(), ["SEG5/COM0", "SEG6/COM7"]);
}

#[test]
fn the_address_wraps_after_22h_and_survives_a_stop() {
    assert_eq!(run(CHIP, "7C F2|7C 22 80 80|7C 71 80").segments_on(), [0, 1, 34]);
}

#[test]
fn the_waveform_is_quarter_bias_at_eighth_duty() {
    let columns = waveforms(&format!("{CHIP} --set VLCD=4"), "7C F2|7C 00 80|7C F5", "COM0,SEG0");
    assert_levels(&columns[1], "0333333341111111", 0.0, 1.0);
    assert_levels(&columns[2], "4222222202222222", 0.0, 1.0);
}

#[test]
fn disctl_sets_each_frame_rate() {
    for (byte, hertz) in [("E2", 80.0), ("E6", 71.0), ("EA", 64.0), ("EE", 50.0)] {
        assert_eq!(run(CHIP, &format!("7C {byte} F1"))["frame_hz"], hertz);
    }
}

#[test]
fn icset_chooses_the_inversion_and_a_reset_ignores_its_other_bits() {
    assert_eq!(run(CHIP, "7C F1")["inversion"], "line");
    assert_eq!(run(CHIP, "7C F5")["inversion"], "frame");
    let reset = run(CHIP, "7C F3");
    assert_eq!((&reset["inversion"], &reset["display_on"]), (&json!("frame"), &json!(false)));
}

#[test]
fn apctl_turns_all_pixels_on_and_off_wins() {
    assert_eq!(run(CHIP, "7C F1 FA").on().len(), 280);
    assert!(run(CHIP, "7C 00 FF|7C F1 FB").on().is_empty());
}

#[test]
fn both_registers_read_back() {
    let report = run(CHIP, "7C F2|7C A4 Sr 7D read 1|7C CC E9 F1 FA|7C 23|7D read 1|7C A4 Sr 7D read 1");
    assert_eq!(report["reads"], json!([[0x28], [0x2C], [0b1001_0110]]));
}

#[test]
fn selecting_a_register_leaves_the_ram_address_alone() {
    assert_eq!(run(CHIP, "7C F2|7C 07 80|7C A3 Sr 7D read 1|7C 71 80").segments_on(), [7, 8]);
}

#[test]
fn another_address_gets_no_ack_and_changes_nothing() {
    let report = run(CHIP, "7E F5");
    assert_eq!((report.warnings(), &report["display_on"]), (vec!["no-ack"], &json!(false)));
    assert!(report["blank_reason"].as_str().unwrap().starts_with("No ACK"));
}

#[test]
fn with_the_display_off_every_output_is_at_vss() {
    assert!(waveforms(CHIP, "7C F2|7C 00 FF", "COM0,COM7,SEG0")[1..].iter().flatten().all(|&volts| volts == 0.0));
}
