//! A driver for teaching, with no command set: duty, bias, inversion, frame rate and voltage are free.
//!
//! A transfer is the number of a SEG, then two bytes for it and for each SEG after it, with COM0 in the first bit.

use super::board::{Input, InputId, InputKind};
use super::command::{Action, Command, Field, Received};
use super::decoder::Phase;
use super::log::{Log, Origin};
use super::model::{Model, State, park};
use super::ram::{Address, Layout};
use super::{Board, Chip, PinInfo, PowerOnReset};
use crate::base::units::{Time, Volts};
use crate::bus::Protocol;
use crate::drive::{Bias, Inversion, Pin, PinDrive, PinId, Role, Scheme};

pub const ID: &str = "generic";
const COMMONS: u8 = 16;
const LAYOUT: Layout = Layout::new(COMMONS, 39);

static COMMANDS: [Command; 1] =
    [Command::new("SEG", "aaaaaaaa", Action::SetAddress, "the first SEG; two bytes for each SEG follow")];

pub fn chips() -> Vec<Chip> {
    let fraction = |least, most| InputKind::Denominator { span: [least, most] };
    vec![Chip {
        id: ID,
        summary: "40 SEG × 16 COM for teaching; not a real chip",
        protocol: Protocol::Spi,
        pins: PinInfo::numbered(Role::Common, "COM", 0..COMMONS)
            .chain(PinInfo::numbered(Role::Segment, "SEG", 0..=LAYOUT.last.0))
            .collect(),
        inputs: vec![
            Input::new(InputId::Duty, "duty", "how many COMs are scanned; 1/1 is static", fraction(1, COMMONS), 4.0),
            Input::new(InputId::Bias, "bias", "the step between levels; static drive has none", fraction(2, 8), 3.0),
            Input::new(
                InputId::Inversion,
                "inversion",
                "none puts DC on the glass",
                InputKind::Choice(&["line", "frame", "none"]),
                0.0,
            ),
            Input::supply(InputId::Vlcd, "VLCD", "the span of the waveforms", 3.2, 12.0),
            Input::new(InputId::FrameRate, "frame", "frame rate", InputKind::Hertz { span: [1.0, 1000.0] }, 80.0),
            Input { default: 1.0, ..Input::HALF_BIAS },
            Input::temperature([-40.0, 85.0]),
            Input::bus_clock(Protocol::Spi),
        ],
        commands: &COMMANDS,
        settings: &[],
        timing: &[],
        rails: ["VSS", "VLCD"],
        default_panel: Some("grid"),
        power: PowerOnReset { rising: 0.0, falling: 0.0, ready_after: Time::ZERO, rest: None, second_supply: None },
        new_model: Box::new(|| Box::new(Generic)),
    }]
}

#[derive(Clone, Copy)]
struct Generic;

fn duty(state: &State) -> u8 {
    state.board[InputId::Duty] as u8
}

impl Model for Generic {
    fn duplicate(&self) -> Box<dyn Model> {
        Box::new(*self)
    }

    fn execute(&mut self, received: Received, state: &mut State, log: &mut Log) {
        state.set_address(Address(received.field(Field::ADDRESS).unwrap_or(0)), LAYOUT.last, log);
        state.decoder.phase = Phase::Data;
    }

    fn board_changed(&mut self, _: &Board, state: &mut State, _: &mut Log) {
        if state.ram.written() == 0 {
            state.ram.clear(Origin::NOWHERE);
        }
    }

    fn layout(&self, _: &State) -> Option<Layout> {
        Some(LAYOUT)
    }

    fn segment_pin(&self, _: &State, address: Address) -> Option<PinId> {
        (address <= LAYOUT.last).then(|| PinId(COMMONS + address.0))
    }

    fn scheme(&self, state: &State) -> Option<Scheme> {
        let bias = match state.board[InputId::Bias] as u8 {
            _ if duty(state) == 1 => Bias::Static,
            2 => state.board.half_bias(),
            steps => Bias::OneOver(steps),
        };
        let inversion =
            [Inversion::Line, Inversion::Frame, Inversion::None][state.board[InputId::Inversion] as usize % 3];
        Some(Scheme { duty: duty(state), bias, inversion, low: Volts::ZERO, high: state.board.volts(InputId::Vlcd) })
    }

    fn frame_hz(&self, state: &State) -> f64 {
        state.board[InputId::FrameRate]
    }

    fn display_on(&self, _: &State) -> bool {
        true
    }

    fn pins(&self, state: &State, _: bool) -> Vec<Pin> {
        let mut pins = state.scanning_pins(0..COMMONS, 0..=LAYOUT.last.0);
        park(&mut pins[usize::from(duty(state))..usize::from(COMMONS)], PinDrive::Floating);
        pins
    }
}
