//! The scope: which traces and which span it shows, and its row of tools.

mod picker;
mod screen;

use std::ops::Range;

use egui::{Button, Ui};

use crate::app::action::ScopeAction;
use crate::app::kit::widgets;
use crate::app::scene::{Mode, Scene, Selection};
use crate::base::limits;
use crate::base::units::{Time, hertz_text, seconds_text};
use crate::drive::{Crossing, Outputs, PinId, Trace};
use crate::figure::chart::Subject;
use crate::figure::export::{Export, View};
use crate::figure::{bus, traces};
use crate::sim::Simulation;

const SHORTEST_SPAN: f64 = 200e-9;

#[derive(Clone, Debug, PartialEq)]
enum Window {
    /// A page of this many frames that holds the player's time. On the bus: the selected byte.
    Follow(u32),
    Fixed(Range<f64>),
}

pub struct Scope {
    window: Window,
    /// The span that was last drawn.
    span: Range<f64>,
    /// With none: the usual ones for the selection.
    picked: Option<Vec<Trace>>,
    follows_selection: bool,
    shows_bus: bool,
    shows_measures: bool,
    /// Seconds from the left edge.
    cursors: Option<[f64; 2]>,
    dragged_cursor: Option<usize>,
    reference: Option<Outputs>,
    scroll: f64,
    /// The two pins of a difference that is being made.
    draft: [PinId; 2],
}

impl Default for Scope {
    fn default() -> Self {
        Self {
            window: Window::Follow(2),
            span: 0.0..0.025,
            picked: None,
            follows_selection: true,
            shows_bus: false,
            shows_measures: false,
            cursors: None,
            dragged_cursor: None,
            reference: None,
            scroll: 0.0,
            draft: [PinId(0), PinId(1)],
        }
    }
}

fn whole_script(simulation: &Simulation) -> Range<f64> {
    let end = simulation.settled.now().seconds();
    let outputs = simulation.settled.outputs();
    0.0..(end * 1.1).max(end + if outputs.clock.runs() { 2.0 * outputs.frame_seconds() } else { 1e-4 })
}

impl Scope {
    pub fn apply(&mut self, action: ScopeAction, simulation: &Simulation, time: Time) {
        let length = self.span.end - self.span.start;
        match action {
            ScopeAction::ToggleBus => {
                (self.shows_bus, self.window, self.cursors) = (!self.shows_bus, Window::Follow(2), None)
            }
            // Cursors and measurements share the column of figures.
            ScopeAction::ToggleCursors => {
                (self.cursors, self.shows_measures) =
                    (self.cursors.is_none().then_some([length / 4.0, length / 2.0]), false)
            }
            ScopeAction::ToggleMeasures => (self.shows_measures, self.cursors) = (!self.shows_measures, None),
            ScopeAction::TogglePin => {
                self.reference = self.reference.is_none().then(|| simulation.device_at(time).outputs())
            }
            ScopeAction::Zoom(factor) => self.zoom(factor, self.span.start + length / 2.0),
            ScopeAction::Follow(frames) => self.window = Window::Follow(frames),
            ScopeAction::WholeScript => self.move_to(whole_script(simulation)),
        }
    }

    /// Goes back to the player's time, unless that is in view anyway.
    pub fn follow(&mut self, time: Time) {
        if matches!(&self.window, Window::Fixed(span) if !span.contains(&time.seconds())) {
            self.window = Window::Follow(2);
        }
    }

    fn zoom(&mut self, factor: f64, about: f64) {
        let (Range { start, end }, length) = (self.span.clone(), self.span.end - self.span.start);
        let factor =
            (length * factor).clamp(SHORTEST_SPAN.max(end * 1e-12), 2.0 * limits::SCRIPT_TIME.seconds()) / length;
        self.move_to(about - (about - start) * factor..about + (end - about) * factor);
    }

    fn move_to(&mut self, span: Range<f64>) {
        let start = span.start.clamp(0.0, 3.0 * limits::SCRIPT_TIME.seconds());
        self.cursors = self.cursors.map(|cursors| cursors.map(|offset| offset + self.span.start - start));
        self.span = start..start + (span.end - span.start).max(SHORTEST_SPAN);
        self.window = Window::Fixed(self.span.clone());
    }

    fn traces(&self, outputs: &Outputs, crossing: Option<Crossing>) -> Vec<Trace> {
        let Some(mut traces) = self.picked.clone() else { return traces::usual(outputs, crossing) };
        for trace in crossing.filter(|_| self.follows_selection).into_iter().flat_map(traces::of_crossing) {
            if !traces.contains(&trace) {
                traces.push(trace);
            }
        }
        traces
    }

    /// An export of what is on the screen, and the span that it has there.
    pub fn export(&self, simulation: &Simulation, selection: Selection) -> (Export, Range<Time>) {
        let span = Time::from_seconds(self.span.start)..Time::from_seconds(self.span.end);
        let export = Export {
            view: if self.shows_bus {
                View::Bus
            } else if simulation.glass.is_some() {
                View::Waveforms
            } else {
                View::Gamma
            },
            traces: Some(self.traces(&simulation.settled.outputs(), selection.crossing))
                .filter(|traces| !traces.is_empty()),
            selected: selection.crossing,
            frames: if let Window::Follow(frames) = self.window { frames } else { 2 },
            span: (self.shows_bus || matches!(self.window, Window::Fixed(_))).then(|| span.clone()),
            ..Export::default()
        };
        (export, span)
    }

    fn wanted_span(&self, scene: &Scene) -> Range<f64> {
        let clock = &scene.outputs.clock;
        match &self.window {
            Window::Fixed(span) => span.clone(),
            Window::Follow(_) if self.shows_bus => {
                let playing = scene
                    .playing_step()
                    .filter(|_| scene.player.is_playing)
                    .map(|step| crate::chips::Origin { step: step as u32, symbol: 0 });
                let span = bus::span_from(scene.simulation, playing.or(scene.selected_byte()).unwrap_or_default());
                span.start.seconds()..span.end.seconds()
            }
            Window::Follow(_) if scene.outputs.scheme.is_none() => whole_script(scene.simulation),
            Window::Follow(frames) => {
                let (frames, length) = (f64::from(*frames), f64::from(*frames) * scene.outputs.frame_seconds());
                // In real time, every page starts with a P frame, so that the picture stands still.
                let page = if scene.player.is_playing && scene.player.speed > 0.05 { frames.max(2.0) } else { frames };
                let start = if clock.runs() {
                    clock.seconds_at(clock.count(scene.seconds(), page) * page)
                } else {
                    (scene.seconds() / length).floor() * length
                };
                start.max(0.0)..start.max(0.0) + length
            }
        }
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &Scene) {
        let mut traces = self.traces(&scene.outputs, scene.selection.crossing);
        if let Some(crossing) = scene
            .selection
            .crossing
            .filter(|_| scene.mode == Mode::Present && self.picked.is_none() && ui.available_height() < 410.0)
        {
            traces = traces::of_crossing(crossing).into();
        }
        self.show_tools(ui, scene, &traces);
        self.span = self.wanted_span(scene);
        let (span, columns) = (
            Time::from_seconds(self.span.start)..Time::from_seconds(self.span.end),
            f64::from(ui.available_width() - 150.0).max(50.0),
        );
        let chart = if self.shows_bus {
            bus::chart(scene.simulation, span, columns, scene.selected_byte())
        } else {
            let epochs = scene.simulation.epochs_for_display(span.clone(), columns as usize / 2);
            let subject = Subject {
                chip: scene.chip(),
                glass: scene.glass(),
                epochs: &epochs,
                outputs: &scene.outputs,
                reference: self.reference.as_ref(),
                selected: scene.selection.crossing,
            };
            subject.chart(&traces, span.start.seconds()..span.end.seconds(), columns)
        };
        self.show_screen(ui, scene, &chart);
    }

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

    fn show_tools(&mut self, ui: &mut Ui, scene: &Scene, traces: &[Trace]) {
        let (summary, is_wide) = (
            egui::RichText::new(self.summary(scene)).size(12.0 * scene.palette.scale as f32),
            ui.available_width() > 900.0,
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
                    (
                        "Pin",
                        "Keep these waveforms as a dashed reference",
                        self.reference.is_some(),
                        ScopeAction::TogglePin,
                    ),
                    ("Measure", "RMS, DC and peak of each trace", self.shows_measures, ScopeAction::ToggleMeasures),
                    ("Cursors", "Two cursors that snap to edges", self.cursors.is_some(), ScopeAction::ToggleCursors),
                ];
                for (label, about, is_on, action) in toggles.into_iter().skip(if self.shows_bus { 2 } else { 0 }) {
                    if ui.add(Button::new(label).selected(is_on)).on_hover_text(about).clicked() {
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
            () if scans => crate::base::text::counted(frames as usize, "frame"),
            () if self.shows_bus => "Selection".into(),
            () => "Everything".into(),
        };
        let present = if let Window::Follow(frames) = self.window {
            follow(frames)
        } else {
            seconds_text(self.span.end - self.span.start)
        };
        let options = || {
            let pages = [1, 2, 4, 8]
                .into_iter()
                .filter(|&frames| scans || frames == 2)
                .map(|frames| (ScopeAction::Follow(frames), follow(frames)));
            pages.chain([(ScopeAction::WholeScript, "Whole script".into())]).collect()
        };
        widgets::pick(ui, "Span", &present, 100.0, options).into_iter().for_each(|action| scene.act(action));
    }
}
