//! BU9795A and its relatives against the datasheet and public firmware.

use crate::support::{assert_levels, assert_near, run, waveforms};

const CHIP: &str = "bu9795akv";

#[test]
fn figure_22_the_address_counter() {
    // ADSET 02h, then data up to 22h and one word more; the address stays across CSB and under a DISCTL.
    assert_eq!(run(CHIP, "EA C8|02 80 00*15 08|22 bits:1000").segments_on(), [0, 1, 2]);
    assert_eq!(run(CHIP, "EA C8|E8 1F 88 88 88 bits:1000").segments_on(), [0, 1, 2, 31, 32, 33, 34]);
    // P2 acts at the next ADSET, and stays set.
    assert_eq!(run(CHIP, "EA C8|EC 00 bits:1000|02 bits:1000").segments_on(), [32, 34]);
    // Clearing P2 with no ADSET leaves the address where it was.
    assert_eq!(run(CHIP, "EA C8|EC 00 bits:1000|68 bits:1000").segments_on(), [32, 33]);
}

#[test]
fn figures_24_to_27_the_drive_waveforms() {
    let figures = [
        ("A2 C8", 3.0, ["0321212103212121", "2103212121032121", "3012121230121212", "3030123030301230"]),
        ("A6 C8", 3.0, ["02223111", "20221311", "31110222", "33130020"]),
        ("A2 CC", 2.0, ["0211111102111111", "1102111111021111", "2011111120111111", "2020112020201120"]),
        ("A6 CC", 2.0, ["01112111", "10111211", "21110111", "22120010"]),
    ];
    for (commands, steps, levels) in figures {
        let columns = waveforms(
            &format!("{CHIP} --set VDD=5 --set VLCD=2"),
            &format!("EA {commands} 00 8C DF"),
            "COM0,COM1,SEG0,SEG2",
        );
        assert_near(columns[0][1], 0.025 / levels[0].len() as f64, 1e-9);
        columns[1..].iter().zip(levels).for_each(|(column, levels)| assert_levels(column, levels, 2.0, 3.0 / steps));
    }
}

#[test]
fn with_the_display_off_or_inhb_low_com0_and_segs_sit_at_vlcd_and_other_coms_at_vss() {
    for script in ["EA 00 FF", "EA C8 00 FF|set INHb low"] {
        let columns = waveforms(&format!("{CHIP} --set VDD=5 --set VLCD=2"), script, "SEG0,COM0,COM1,COM2,COM3");
        for (column, volts) in columns[1..].iter().zip([2.0, 2.0, 0.0, 0.0, 0.0]) {
            assert!(column.iter().all(|&own| own == volts), "{script}: {column:?}");
        }
    }
}

#[test]
fn table_5_shows_figure_30() {
    let report = run(&format!("{CHIP} --panel datasheet"), "EA F0 A6 E8 00 08 D7 CA 8D 6D 60|C8");
    let table = ["01101111010", "00111001111", "00010100101", "00110001010"];
    let lit = |seg: usize| {
        (0..4).filter(move |&com| table[com].as_bytes()[seg] == b'1').map(move |com| format!("SEG{seg}/COM{com}"))
    };
    assert_eq!(report.on(), (0..11).flat_map(lit).collect::<Vec<_>>());
    assert_eq!(report["text"], "9.795");
}

#[test]
fn each_package_has_its_own_seg_pins() {
    for (chip, first, last) in
        [("bu9795akv", 0, 34), ("bu9795aks2", 0, 34), ("bu9795afv", 4, 30), ("bu9795aguw", 2, 32)]
    {
        assert_eq!(run(chip, "EA C8 FE").segments_on(), (first..=last).collect::<Vec<_>>());
    }
}

#[test]
fn frame_rates_from_the_internal_and_an_external_clock() {
    for (byte, hertz, divider) in [("A2", 80.0, 512.0), ("AA", 71.0, 576.0), ("B2", 64.0, 648.0), ("BA", 53.0, 768.0)] {
        assert_eq!(run(CHIP, &format!("EA {byte} C8"))["frame_hz"], hertz);
        assert_near(run(CHIP, &format!("set OSCIN 32kHz|EA E9 {byte} C8")).number("/frame_hz"), 32e3 / divider, 1e-3);
    }
}

#[test]
fn a_blink_is_dark_for_half_of_its_period() {
    for (byte, period) in [("F1", 2.0), ("F2", 1.0), ("F3", 0.5)] {
        let columns = waveforms(&format!("{CHIP} --frames 160"), &format!("EA {byte} C8 00 F0"), "SEG0");
        for (time, volts) in columns[0].iter().zip(&columns[1]) {
            // A SEG with all four pixels lit is always at a rail.
            assert_eq!([0.0, 3.3].contains(volts), (time + 1e-6) % period < period / 2.0, "{byte} at {time}");
        }
    }
}

#[test]
fn apctl_overrides_ram_without_changing_it_and_off_wins() {
    assert_eq!(run(CHIP, "EA C8 00 80|FE").on().len(), 140);
    assert!(run(CHIP, "EA C8 00 80|FF").on().is_empty());
    assert_eq!(run(CHIP, "EA C8 00 80|FE|FD|FC").on(), ["SEG0/COM0"]);
}

#[test]
fn after_a_c_bit_of_0_everything_is_data_until_csb_rises() {
    assert_eq!(run(CHIP, "EA C8|00 C0|C8").on(), ["SEG0/COM0", "SEG0/COM1"]);
    assert_eq!(run(CHIP, "EA C8|80 C0")["display_on"], false);
}

#[test]
fn a_tail_shorter_than_a_word_or_a_command_is_dropped() {
    assert_eq!(run(CHIP, "EA C8|00 bits:1111111").segments_on(), [0]);
    assert_eq!(run(CHIP, "EA bits:1100100")["display_on"], false);
}

#[test]
fn a_software_reset_restores_the_registers_keeps_ram_and_ignores_its_other_bits() {
    let report = run(CHIP, "00 80|BE CC F3|EF|C8 01 bits:1000");
    assert_eq!(
        (report.number("/frame_hz"), report.number("/bias"), report["inversion"].as_str()),
        (80.0, 3.0, Some("line"))
    );
    assert_eq!(report.segments_on(), [0, 1]);
}

#[test]
fn the_display_comes_on_at_the_next_frame_boundary() {
    let columns = waveforms(&format!("{CHIP} --to 20ms"), "EA 00 F0|wait 3ms|C8", "SEG0");
    let first = columns[1].iter().position(|&volts| volts > 0.0).unwrap();
    assert_near(columns[0][first], 0.0125, 1e-9);
}

#[test]
fn power_modes_change_the_estimated_current_by_the_datasheets_figures() {
    for (byte, current) in [("A0", "about 12.5 µA"), ("A2", "about 20 µA"), ("A3", "about 36 µA")] {
        assert!(
            crate::support::Folder::new()
                .succeeds("run -", &format!("EA {byte} C8"))
                .out
                .contains(&format!("{current} (an estimate)"))
        );
    }
}

#[test]
fn the_tea_timers_bytes_show_hel0() {
    // From ansemjo/teatime.
    assert_eq!(run("bu9796amuv", "7C 6A|7C 48|7C 00 F5 85 97 67")["text"], "HEL0");
}

#[test]
fn the_i2c_relatives_wrap_after_their_own_last_address() {
    assert_eq!(run("bu9792afuv", "7C EA C8 EC 03 88").segments_on(), [0, 35]);
    assert_eq!(run("bu9796amuv", "7C EA C8 EC 13 88").segments_on(), [0, 19]);
}

#[test]
fn the_thermometers_faulty_firmware_is_explained() {
    // From NZSmartie/MeshTemp, before its fix.
    let report = run("bu9795afv", "6A|71|26|68|00|80 00*15|40");
    assert!(report["blank_reason"].as_str().unwrap().contains("MODESET 40h on line 7 has its display bit, D3, at 0"));
    assert!(report.warnings().contains(&"data-as-command"));
}
