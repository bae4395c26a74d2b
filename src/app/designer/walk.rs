//! Lights one crossing at a time, through real bytes, so that an unknown glass can be mapped by clicking what lights up.

use egui::{Button, Ui};

use super::{Designer, Target};
use crate::app::action::Action;
use crate::app::kit::widgets;
use crate::app::scene::Scene;
use crate::chips::{Cell, Device};
use crate::drive::{Crossing, Role};
use crate::sim::Edit;

fn stops(device: &Device) -> Vec<(Cell, Crossing)> {
    device.cells().filter_map(|cell| Some((cell, device.crossing_of(cell)?))).collect()
}

fn names(scene: &Scene, crossing: Crossing) -> [&'static str; 2] {
    [
        scene.chip().pin_name(crossing.seg.0, Some(Role::Segment)),
        scene.chip().pin_name(crossing.com.0, Some(Role::Common)),
    ]
}

impl Designer {
    pub(super) fn walk_to(&mut self, scene: &Scene, place: Option<usize>) {
        let (device, stops) = (&scene.simulation.settled, stops(&scene.simulation.settled));
        self.walk = place.and_then(|place| place.checked_rem(stops.len()));
        if let Some(&(lit, crossing)) = self.walk.and_then(|place| stops.get(place)) {
            device
                .blank()
                .and_then(|blank| blank.remedy)
                .into_iter()
                .for_each(|remedy| scene.act(Edit::Remedy(remedy.change)));
            scene.act(Edit::Ram(device.cells().map(|cell| (cell, cell == lit)).collect()));
            scene.act(Action::Select(crossing));
            self.selected.clear();
        }
    }

    pub(super) fn bind_and_walk_on(&mut self, scene: &Scene, target: Target) {
        if let Some(&(_, crossing)) =
            self.walk.and_then(|place| stops(&scene.simulation.settled).get(place).copied()).as_ref()
        {
            let [seg, com] = names(scene, crossing);
            self.bind(scene, target, seg, com);
            self.walk_to(scene, self.walk.map(|place| place + 1));
        }
    }

    pub(super) fn show_walk(&mut self, ui: &mut Ui, scene: &Scene) {
        let Some(place) = self.walk else { return };
        let (device, stops) = (&scene.simulation.settled, stops(&scene.simulation.settled));
        let Some(&(lit, crossing)) = stops.get(place) else { return self.walk = None };
        let bytes = device.encode_ram(&device.cells().map(|cell| (cell, cell == lit)).collect()).unwrap_or_default();
        ui.horizontal(|ui| {
            for (label, step) in [("Previous crossing", stops.len() - 1), ("Next crossing", 1)] {
                if ui.add(Button::new(label)).clicked() {
                    self.walk_to(scene, Some(place + step));
                }
            }
            ui.strong(names(scene, crossing).join(" × "));
            widgets::hint(ui, &bytes.to_string());
        });
        widgets::hint(ui, "Send these bytes to the real glass, and click the shape that lights up there.");
    }
}
