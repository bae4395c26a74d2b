//! The window with no screen, for benchmarks.

use egui::{Context, Event, Key, Modifiers, Pos2, RawInput, Rect, Ui, pos2};
use egui_plot::{Line, Plot};

use super::App;
use super::action::{Action, ScopeAction};
use crate::base::units::Time;
use crate::chips;
use crate::drive::{Epoch, Trace};
use crate::figure::chart::Subject;
use crate::sim::open::Overrides;
use crate::sim::{Document, Simulation, examples};

/// Lays out and tessellates one frame, and gives the number of meshes.
fn frame(ctx: &Context, height: f32, events: Vec<Event>, show: impl FnMut(&mut Ui)) -> usize {
    let input = RawInput {
        screen_rect: Some(Rect::from_min_max(Pos2::ZERO, pos2(1920.0, height))),
        events,
        ..Default::default()
    };
    let mut output = ctx.run_ui(input, show);
    output.textures_delta.clear();
    ctx.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point).len()
}

fn matrix() -> Document {
    examples::default_for(chips::find("bu97950fuv").unwrap_or(chips::default()))
}

/// The whole window.
pub struct Window {
    app: App,
    ctx: Context,
    height: f32,
}

impl Window {
    fn new(document: Document, height: f32) -> Self {
        let ctx = Context::default();
        let mut window = Self { app: App::new(&ctx, None, Overrides::default()), ctx, height };
        window.app.adopt(document.into());
        window.app.apply(Action::GoToEnd, &window.ctx);
        for _ in 0..3 {
            window.frame();
        }
        window
    }

    /// The 280-element matrix with all 43 pins on the scope, in a window of this height.
    pub fn with_matrix(height: f32) -> Self {
        let mut window = Self::new(matrix(), height);
        window.app.apply(ScopeAction::EveryPin.into(), &window.ctx);
        window
    }

    /// The clock with this script, and the caret in the editor.
    pub fn with_script(script: &str) -> Self {
        let mut window = Self::new(Document::new(chips::default(), &format!("{script}F")), 1080.0);
        window.ctx.memory_mut(|memory| memory.request_focus(egui::Id::unique("script")));
        window.frame();
        window
    }

    fn frame_with(&mut self, events: Vec<Event>) -> usize {
        frame(&self.ctx, self.height, events, |ui| self.app.show(ui))
    }

    /// One frame.
    pub fn frame(&mut self) -> usize {
        self.frame_with(Vec::new())
    }

    /// One frame that works out its traces and its list of bytes anew, as after a change.
    pub fn fresh_frame(&mut self) -> usize {
        self.app.work.finish_typing();
        self.frame()
    }

    /// The frame that takes a key, draws it, and simulates the new script. It ends the byte FCh, or takes that back.
    pub fn keystroke(&mut self) -> usize {
        let backspace = Event::Key {
            key: Key::Backspace,
            physical_key: None,
            pressed: true,
            repeat: false,
            modifiers: Modifiers::NONE,
        };
        self.frame_with(if self.app.work.document().script.ends_with("FC") {
            vec![backspace]
        } else {
            vec![Event::Text("C".into())]
        })
    }

    /// Goes to a share of the script's length, and draws the frame that shows it.
    pub fn seek(&mut self, share: f64) -> usize {
        self.app.apply(Action::Seek(Time::from_seconds(self.app.work.simulation.end().seconds() * share)), &self.ctx);
        self.frame()
    }
}

/// Nothing but an egui_plot with the 43 traces of [`Window::with_matrix`], worked out beforehand.
pub struct BarePlot {
    ctx: Context,
    height: f32,
    lines: Vec<Vec<[f64; 2]>>,
}

impl BarePlot {
    /// In a window of this height.
    pub fn new(height: f32) -> Self {
        let (ctx, simulation) = (Context::default(), Simulation::new(&matrix()));
        super::kit::theme::install(&ctx, Default::default());
        let (chip, outputs) = (simulation.chip(), simulation.settled_outputs());
        let subject = Subject {
            chip,
            glass: None,
            epochs: &[Epoch { span: 0.0..0.025, outputs: outputs.clone() }],
            outputs: &outputs,
            reference: None,
            selected: None,
        };
        let chart = subject.chart(&chip.pin_ids().map(Trace::from).collect::<Vec<_>>(), 0.0..0.025, 1e3);
        let stacked = |(lane, index): (&crate::figure::chart::Lane, u8)| {
            lane.curves[0]
                .stroke
                .lines
                .concat()
                .into_iter()
                .map(|[time, volts]| [time, volts - 6.0 * f64::from(index)])
                .collect()
        };
        Self { ctx, height, lines: chart.lanes.iter().zip(0..).map(stacked).collect() }
    }

    /// One frame.
    pub fn frame(&mut self) -> usize {
        frame(&self.ctx, self.height, Vec::new(), |ui| {
            Plot::new("bare").show(ui, |plot| {
                for line in &self.lines {
                    plot.line(Line::new("", line.clone()).allow_band(false));
                }
            });
        })
    }
}
