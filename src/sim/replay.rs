//! Plays a document from its first line to its last, and keeps what is needed to go back to any instant.

use std::sync::Arc;

use super::cursor::{Cursor, Op};
use super::document::Document;
use super::expect;
use super::watch::Watch;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::units::Time;
use crate::bus::Symbol;
use crate::chips::{Chip, Device, Log};
use crate::drive::{Outputs, ScanClock};
use crate::glass::{Glass, Shape, contrast, library};
use crate::script::{Script, Statement};

/// Ops between two saved states: a seek replays at most this many.
pub(super) const CHECKPOINT_OPS: usize = 512;

pub struct Simulation {
    pub document: Document,
    pub script: Script,
    pub glass: Option<Arc<Glass>>,
    /// The chip after the last line, once all that was under way has finished.
    pub settled: Device,
    /// Errors first, and then by line.
    pub diagnostics: Vec<Diagnostic>,
    /// What each transfer that reads was answered.
    pub reads: Vec<Vec<u8>>,
    /// The line of each `expect`, and whether it held.
    pub verdicts: Vec<(u32, bool)>,
    /// When each step starts, and then when the last one ends.
    pub(super) starts: Vec<Time>,
    pub(super) checkpoints: Vec<Cursor>,
}

impl Simulation {
    pub fn new(document: &Document) -> Self {
        Self::with_glass(document, None)
    }

    /// This simulation's glass, if it fits `document` too.
    pub fn glass_for(&self, document: &Document) -> Option<Arc<Glass>> {
        let panel = |document: &Document| document.panel.as_ref().map(Arc::as_ptr);
        self.glass.clone().filter(|_| self.chip() == document.chip && panel(&self.document) == panel(document))
    }

    /// Like [`Simulation::new`], but spares working the glass out again.
    pub fn with_glass(document: &Document, glass: Option<Arc<Glass>>) -> Self {
        let device = Device::new(document.chip, document.board);
        let glass = glass.or_else(|| {
            let panel = document
                .panel
                .clone()
                .or_else(|| library::default_for(document.chip))
                .filter(|_| document.chip.drives_glass())?;
            Some(Arc::new(Glass::new(panel, document.chip, duty(&device))))
        });
        let mut simulation = Self {
            document: document.clone(),
            script: Script::parse(&document.script, document.chip),
            glass,
            settled: device,
            diagnostics: Vec::new(),
            reads: Vec::new(),
            verdicts: Vec::new(),
            starts: Vec::new(),
            checkpoints: Vec::new(),
        };
        simulation.replay();
        simulation.judge_glass();
        simulation.diagnostics.sort_by_key(|diagnostic| (diagnostic.severity, diagnostic.line.unwrap_or(u32::MAX)));
        simulation
    }

    fn replay(&mut self) {
        let explicit_glass = self.glass.as_ref().filter(|_| self.document.panel.is_some());
        let mut watch = Watch::new(
            explicit_glass
                .map(|glass| glass.elements.iter().filter_map(|element| Some(element.crossing?.seg.0)).collect()),
        );
        let mut cursor = Cursor::new(self.settled.clone());
        let mut log = Log { wants_warnings: true, ..Log::default() };
        let mut read = Vec::new();
        watch.look(&cursor.device, None, false);
        for count in 0.. {
            if count % CHECKPOINT_OPS == 0 {
                self.checkpoints.push(cursor.clone());
            }
            if cursor.is_between_steps() {
                self.starts.push(cursor.start);
                if cursor.start > limits::SCRIPT_TIME && cursor.step < self.script.steps.len() {
                    watch.report(
                        Diagnostic::new(Code::Limit, "The script runs past the limit of 365 days here.", "")
                            .on_line(log.line),
                    );
                    self.script.steps.truncate(cursor.step);
                }
            }
            let Some(next @ (op, end)) = cursor.peek(&self.script) else { break };
            watch.pass(&cursor.device, end, matches!(op, Op::Open));
            let reply = cursor.play(&self.script, next, &mut log);
            match op {
                Op::Symbol(symbol) => read.extend(reply.data.or((symbol == Symbol::Read).then_some(0xFF))),
                Op::Close if !read.is_empty() => self.reads.push(std::mem::take(&mut read)),
                Op::Other(Statement::Expect(expectation)) => {
                    let failure =
                        expect::failure(expectation, &cursor.device, self.glass.as_deref(), self.reads.last());
                    self.verdicts.push((log.line, failure.is_none()));
                    log.warnings.extend(failure.map(|failure| failure.on_line(log.line)));
                }
                _ => {}
            }
            log.warnings.drain(..).for_each(|warning| watch.report(warning));
            // States in the middle of a transfer are too brief to matter.
            if cursor.is_between_steps() && cursor.device.take_changed() {
                watch.look(&cursor.device, Some(log.line), matches!(op, Op::Close));
            }
        }
        cursor.device.settle(&mut log);
        log.warnings.drain(..).for_each(|warning| watch.report(warning));
        self.settled = cursor.device;
        self.diagnostics = self.script.diagnostics.iter().cloned().chain(watch.finish()).collect();
    }

    fn judge_glass(&mut self) {
        let (chip, duty) = (self.chip(), duty(&self.settled));
        let Some(glass) = &mut self.glass else { return };
        if glass.duty != duty && glass.panel.parts.iter().any(|part| part.shape == Shape::ChipGrid) {
            *glass = Arc::new(Glass::new(glass.panel.clone(), chip, duty));
        }
        let outputs = self.settled.outputs();
        self.diagnostics.extend(outputs.scan().and_then(contrast::check_balance));
        if self.document.panel.is_some() {
            self.diagnostics.extend(glass.check());
            if self.settled.display_on() {
                self.diagnostics.extend(glass.check_mode(&outputs).into_iter().chain(glass.check_looks(&self.settled)));
            }
        } else {
            self.diagnostics.extend(contrast::check_flicker(&outputs));
        }
    }

    pub fn chip(&self) -> &'static Chip {
        self.document.chip
    }

    /// The settled outputs, on a clock that starts a P frame, and a blink's visible half, at zero.
    pub fn settled_outputs(&self) -> Outputs {
        let outputs = self.settled.outputs();
        Outputs { clock: ScanClock::starting_at_zero(outputs.clock.frame_hz), ..outputs }
    }

    /// The crossings that are on, as `SEG1/COM0`.
    pub fn lit_names(&self, outputs: &Outputs) -> Vec<String> {
        let mut names: Vec<String> =
            outputs.lit_crossings().map(|lit| self.chip().crossing_names(lit).join("/")).collect();
        names.sort_by_cached_key(|name| crate::base::text::natural_key(name));
        names
    }
}

fn duty(device: &Device) -> u8 {
    device.commanded_outputs().scheme.map_or(1, |scheme| scheme.duty)
}
