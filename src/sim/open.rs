//! Tells what a file is from its content, whatever its name.

use std::path::Path;
use std::sync::Arc;

use super::document::Document;
use crate::base::diagnostic::Severity;
use crate::base::error::{Result, bail};
use crate::base::{files, versioned};
use crate::capture::Source;
use crate::chips::Chip;
use crate::glass::{Panel, import};

pub enum Opened {
    Project(Document),
    Script(String),
    Panel(Arc<Panel>),
    /// A pin table or artwork, not yet imported.
    Drawing(String),
    /// Not yet read: it may be large.
    Capture(Source),
}

pub fn file(path: &Path) -> Result<Opened> {
    match Source::of_file(path)? {
        Some(source) => Ok(Opened::Capture(source)),
        None => text(files::read_text(path)?, &files::extension(path)).map_err(|error| error.at(path.display())),
    }
}

/// `extension` settles what the content leaves open, and may be empty.
pub fn text(text: String, extension: &str) -> Result<Opened> {
    let has = |field: &str| text.contains(field);
    Ok(match (versioned::struct_name(&text), extension) {
        (Some("Panel"), _) => Opened::Panel(Arc::new(Panel::from_ron(&text)?)),
        (Some("Project"), _) | (_, super::PROJECT_EXTENSION) => Opened::Project(Document::from_project(&text)?),
        (Some(""), _) if has("version") && has("chip:") => Opened::Project(Document::from_project(&text)?),
        (Some(""), _) if has("version") && has("parts") => Opened::Panel(Arc::new(Panel::from_ron(&text)?)),
        (_, "ron") => bail!("this is neither a project nor a panel: it should start with `Project(` or `Panel(`"),
        (_, "lcd") => Opened::Script(text),
        _ if import::is_artwork(&text) => Opened::Drawing(text),
        _ => match Source::of_text(text) {
            Ok(source) => Opened::Capture(source),
            Err(text)
                if (import::is_table(&text) || matches!(extension, "csv" | "tsv" | "md")) && !is_script(&text) =>
            {
                Opened::Drawing(text)
            }
            Err(text) => Opened::Script(text),
        },
    })
}

/// Bytes under a comment that names the COMs look like a pin table too.
fn is_script(text: &str) -> bool {
    let script = crate::script::Script::parse(text, Document::from_script(text, crate::chips::default()).chip);
    !script.steps.is_empty() && script.diagnostics.iter().all(|diagnostic| diagnostic.severity != Severity::Error)
}

/// What the command line says about a document, which beats what its file says.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub chip: Option<&'static Chip>,
    pub panel: Option<Arc<Panel>>,
    pub assignments: Vec<String>,
}

impl Overrides {
    pub fn apply(&self, document: &mut Document) -> Result<()> {
        if let Some(chip) = self.chip {
            document.move_to(chip);
        }
        document.panel = self.panel.clone().or(document.panel.take());
        self.assignments.iter().try_for_each(|assignment| document.assign(assignment))
    }
}
