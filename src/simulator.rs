//! The public face of the models.

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::error::{Error, Result};
use crate::bus::Reply;
use crate::chips::{self, Device};
use crate::figure::export::{Export, View};
use crate::glass::library;
use crate::script::Script;
use crate::sim::{self, Document, Simulation};

/// One chip with its board and its glass.
///
/// A clone is another handle to the same chip, so a test can give one to a driver and ask questions of the other.
#[derive(Clone)]
pub struct Simulator {
    shared: Arc<Mutex<State>>,
}

pub(crate) struct State {
    document: Document,
    script: String,
    /// Answers at once, so that a read need not replay all that came before.
    pub(crate) live: Device,
    simulation: Option<Simulation>,
}

impl State {
    /// Adds lines to the script, unless one of them cannot be read.
    pub(crate) fn play(&mut self, lines: &str) -> Result<Vec<Reply>> {
        let lines = crate::base::text::unix_lines(lines);
        let script = Script::parse(&lines, self.document.chip);
        if let Some(error) = script.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error) {
            return Err(Error::new(error));
        }
        self.script += lines.trim_end();
        self.script.push('\n');
        self.simulation = None;
        Ok(sim::play_on(&mut self.live, &script))
    }

    fn simulation(&mut self) -> &Simulation {
        self.simulation.get_or_insert_with(|| {
            Simulation::new(&Document { script: self.script[..].into(), ..self.document.clone() })
        })
    }
}

impl std::fmt::Debug for Simulator {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Simulator({})", self.state().document.chip.id)
    }
}

impl Simulator {
    /// A chip by an id that `lcdscope chips` lists, just powered on, with its default board and panel.
    pub fn new(chip: &str) -> Result<Self, Error> {
        let document = Document::new(chips::find(chip)?, "");
        let state = State {
            live: Device::new(document.chip, document.board),
            document,
            script: String::new(),
            simulation: None,
        };
        Ok(Self { shared: Arc::new(Mutex::new(state)) })
    }

    pub(crate) fn state(&self) -> MutexGuard<'_, State> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Connects a built-in panel by its name, or a panel file. The drive is then also judged against that glass.
    pub fn with_panel(self, panel: impl AsRef<Path>) -> Result<Self, Error> {
        let panel = library::find(panel.as_ref())?;
        let mut state = self.state();
        (state.document.panel, state.simulation) = (Some(panel), None);
        drop(state);
        Ok(self)
    }

    /// Plays lines of the script language, such as `EA C8`, `wait 20ms` or `set VDD 3.0`.
    ///
    /// If a line cannot be read, none is played. An `expect` that fails is among the [`diagnostics`](Self::diagnostics).
    pub fn run(&self, script: &str) -> Result<(), Error> {
        self.state().play(script).map(drop)
    }

    /// The digits, points and colons that are driven on, from left to right.
    pub fn text(&self) -> String {
        let mut state = self.state();
        let simulation = state.simulation();
        simulation.glass.as_ref().map(|glass| glass.text(&simulation.settled_outputs())).unwrap_or_default()
    }

    /// Whether an element (`1A`), a crossing (`SEG3/COM0`) or an output (`LED1`) is on, or `None` if there is none by that name.
    pub fn is_on(&self, name: &str) -> Option<bool> {
        let mut state = self.state();
        let simulation = state.simulation();
        sim::is_on(name, simulation.chip(), simulation.glass.as_deref(), &simulation.settled_outputs())
    }

    /// Every error, warning and note so far.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        self.state().simulation().diagnostics.clone()
    }

    /// All that the chip was sent, as a script that the window opens.
    pub fn script(&self) -> String {
        self.state().script.clone()
    }

    /// Saves the glass, or a gamma DAC's view, as `.png`, `.svg` or `.pdf`.
    pub fn save_picture(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let mut state = self.state();
        let simulation = state.simulation();
        let view = if simulation.chip().drives_glass() { View::Glass } else { View::Gamma };
        Export { view, ..Export::default() }.write(simulation, path.as_ref())
    }
}
