//! `lcdscope panel`.

use std::io::Write;
use std::path::Path;

use super::arguments::PanelCommand;
use super::{Failure, Outcome, judge, load};
use crate::base::error::{Error, Result};
use crate::base::files;
use crate::base::text::counted;
use crate::chips::{Board, Chip, Device};
use crate::drive::Role;
use crate::figure::code::{self, Language};
use crate::glass::{Glass, Panel, import, library};

fn glass(panel: std::sync::Arc<Panel>, chip: &'static Chip) -> Result<Glass> {
    if !chip.drives_glass() {
        return Err(Error::new(format_args!("the {} drives no segment glass", chip.name())));
    }
    Ok(Glass::new(panel, chip, chip.pins_for(Role::Common).len() as u8))
}

fn summarise(path: &Path, glass: &Glass, out: &mut dyn Write) -> Outcome {
    let wired = glass.elements.iter().filter(|element| element.crossing.is_some()).count();
    let (elements, characters) =
        (counted(glass.elements.len(), "element"), counted(glass.characters().count(), "character"));
    writeln!(out, "{}: {elements}, {characters}; {wired} wired to the {}", path.display(), glass.chip.name())?;
    Ok(())
}

pub fn run(command: PanelCommand, out: &mut dyn Write) -> Outcome {
    match command {
        PanelCommand::Import { source, output, wire, driver } => {
            if files::extension(&output) != "ron" {
                return Err(Failure::Usage(Error::new("a panel's name must end in .ron").at(output.display())));
            }
            let name = files::stem(if load::is_standard_input(&source) { &output } else { &source });
            let mut imported = import::import(&load::text(&source)?, &name, driver.chip)
                .map_err(|error| error.at(load::label(&source)))?;
            wire.map(|list| imported.panel.wire_as(&list)).transpose().map_err(|error| error.at("--wire"))?;
            let glass = glass(imported.panel.into(), driver.chip)?;
            let checks = glass
                .check()
                .into_iter()
                .filter(|check| imported.remarks.iter().all(|remark| remark.code != check.code));
            judge(&source, imported.remarks.iter().chain(&checks.collect::<Vec<_>>()), false)?;
            files::write(&output, glass.panel.to_ron()?.as_bytes())?;
            summarise(&output, &glass, out)
        }
        PanelCommand::Check { panel, driver, deny_warnings } => {
            let glass = glass(library::find(&panel)?, driver.chip)?;
            let verdict = judge(&panel, glass.check().iter(), deny_warnings);
            verdict.and(summarise(&panel, &glass, out))
        }
        PanelCommand::Code { panel, driver, output } => {
            let language = Language::of(&output).map_err(Failure::Usage)?;
            let glass = glass(library::find(&panel)?, driver.chip)?;
            judge(&panel, glass.check().iter(), false)?;
            let text = code::generate(&glass, &Device::new(driver.chip, Board::default_for(driver.chip)), language)?;
            Ok(files::write(&output, text.as_bytes())?)
        }
        PanelCommand::Table { panel, output } => {
            Ok(files::write(&output, import::to_csv(&*library::find(&panel)?)?.as_bytes())?)
        }
    }
}
