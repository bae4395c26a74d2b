//! Moving the selection and the time.

use crate::app::App;
use crate::app::scene::Selection;
use crate::base::units::Time;
use crate::chips::Origin;
use crate::figure::traces;
use crate::sim::Grain;

impl App {
    pub(super) fn select_first(&mut self) {
        self.selection = Selection { crossing: traces::first_crossing(self.work.shown()), byte: None };
    }

    pub(super) fn select_byte(&mut self, origin: Origin) {
        let simulation = self.work.shown();
        let crossing = simulation.heard(origin).and_then(|heard| {
            let device = simulation.device_at(heard.span.end);
            let crossings: Vec<_> = heard
                .explanation
                .cells
                .into_iter()
                .flatten()
                .filter_map(|cell| Some((device.crossing_of(cell)?, device.bit(cell))))
                .collect();
            let kept = crossings.iter().find(|(crossing, _)| Some(*crossing) == self.selection.crossing);
            kept.or(crossings.iter().find(|(_, on)| *on)).or(crossings.first()).map(|(crossing, _)| *crossing)
        });
        self.selection = Selection { crossing: crossing.or(self.selection.crossing), byte: Some(origin) };
    }

    pub(super) fn seek(&mut self, time: Time, play: bool) {
        self.player.seek(self.work.shown(), time);
        self.player.is_playing = play;
        self.views.scope.follow(time);
    }

    pub(super) fn step(&mut self, grain: Option<Grain>, forward: bool) {
        let (simulation, time, grain) = (self.work.shown(), self.player.time, grain.unwrap_or(self.player.grain));
        let target = if forward {
            simulation.step_forward(time, grain).unwrap_or(time)
        } else {
            simulation.step_back(time, grain)
        };
        let ends_there = |step| {
            simulation
                .heard_from(step)
                .take_while(|heard| heard.span.end <= target && heard.origin.step as usize == step)
                .last()
        };
        let byte = simulation.step_at(target).filter(|_| grain != Grain::Phase).and_then(ends_there);
        self.player.is_stepping_phases = grain == Grain::Phase;
        self.seek(target, false);
        if let Some(heard) = byte {
            self.select_byte(heard.origin);
        }
    }
}
