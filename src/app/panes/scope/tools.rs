//! The row above the scope's screen.

use egui::{Button, Ui};

use super::{Scope, Window};
use crate::app::action::ScopeAction;
use crate::app::kit::widgets;
use crate::app::scene::{Mode, Scene};
use crate::base::text::counted;
use crate::base::units::{hertz_text, seconds_text};
use crate::drive::Trace;

impl Scope {
    fn summary(&self, scene: &Scene) -> String {
        if let Some(apart) = self.cursors.map(|[first, second]| (second - first).abs()) {
            return format!(
                "Δt = {} · 1/Δt = {} · ΔV on the right",
                seconds_text(apart),
                if apart > 0.0 { hertz_text(1.0 / apart) } else { "∞".into() }
            );
        }
        match scene.outputs.scheme {
            _ if self.shows_bus => {
                format!("{} at {}", scene.chip().protocol, hertz_text(1.0 / scene.device.pace().bit.seconds()))
            }
            Some(scheme) => format!("{scheme} · {}", hertz_text(scene.outputs.clock.frame_hz)),
            None => "the outputs over time".into(),
        }
    }

    pub(super) fn show_tools(&mut self, ui: &mut Ui, scene: &Scene, traces: &[Trace]) {
        let (summary, is_wide) = (
            egui::RichText::new(self.summary(scene)).size(12.0 * scene.palette.scale as f32),
            ui.available_width() > if scene.mode == Mode::Present { 800.0 } else { 900.0 },
        );
        let summary = egui::Label::new(if self.cursors.is_some() { summary } else { summary.weak() }).truncate();
        let mut summary = Some(summary);
        ui.horizontal(|ui| {
            ui.spacing_mut().button_padding.x = 7.0;
            for (is_bus, title) in
                [(false, "Waveforms"), (true, "Bus")].into_iter().filter(|_| scene.mode != Mode::Present)
            {
                let text = egui::RichText::new(title).heading();
                let tab = Button::new(if is_bus == self.shows_bus { text } else { text.weak() }).frame(false);
                if ui.add(tab).clicked() && is_bus != self.shows_bus {
                    scene.act(ScopeAction::ToggleBus);
                }
                ui.add_space(4.0);
            }
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                self.show_span_menu(ui, scene);
                let toggles = [
                    ("Pin", "Keep these waveforms as a dashed reference", ScopeAction::TogglePin),
                    ("Measure", "RMS, DC and peak of each trace", ScopeAction::ToggleMeasures),
                    ("Cursors", "Two cursors that snap to edges", ScopeAction::ToggleCursors),
                ];
                for (label, about, action) in toggles.into_iter().skip(if self.shows_bus { 2 } else { 0 }) {
                    if ui.add(Button::new(label).selected(self.is_on(action))).on_hover_text(about).clicked() {
                        scene.act(action);
                    }
                }
                if !self.shows_bus {
                    self.show_picker(ui, scene, traces);
                }
                ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                    summary.take_if(|_| is_wide).map(|summary| ui.add(summary))
                });
            });
        });
        summary.map(|summary| ui.add(summary));
    }

    fn show_span_menu(&self, ui: &mut Ui, scene: &Scene) {
        let scans = !self.shows_bus && scene.outputs.scheme.is_some();
        let follow = |frames: u32| match () {
            () if scans => counted(frames as usize, "frame"),
            () if self.shows_bus => "Selection".into(),
            () => "Everything".into(),
        };
        let present = if let Window::Follow(frames) = self.window {
            follow(frames)
        } else {
            seconds_text(self.span.end - self.span.start)
        };
        let options = || {
            let pages = ScopeAction::PAGES
                .into_iter()
                .filter(|&frames| scans || frames == 2)
                .map(|frames| (ScopeAction::Follow(frames), follow(frames)));
            pages.chain([(ScopeAction::WholeScript, "Whole script".into())]).collect()
        };
        scene.act_all(widgets::pick(ui, "Span", &present, 100.0, options));
    }
}
