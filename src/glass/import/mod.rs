//! Panels from vendors' pin tables and from SVG artwork, and pin tables from panels.

mod artwork;
mod labels;
mod layout;
mod sheet;
mod table;

pub use table::to_csv;

use super::panel::{Panel, refuse_oversize};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::error::{Result, bail};
use crate::chips::Chip;

/// A new panel, with what was guessed or skipped on the way.
#[derive(Clone, Debug)]
pub struct Import {
    pub panel: Panel,
    pub remarks: Vec<Diagnostic>,
}

pub fn is_artwork(text: &str) -> bool {
    text.trim_start().starts_with('<') && text.contains("svg")
}

/// Whether `text` has the look of a pin table, and not of a script or a capture.
pub fn is_table(text: &str) -> bool {
    let head = &text[..text.floor_char_boundary(16_384)];
    !head.contains(['{', '@'])
        && table::read(head, &mut Panel::blank("", (1.0, 1.0))).is_ok_and(|(cells, _)| cells >= 4)
}

/// Reads a pin table or artwork, and wires it to `chip` in order.
pub fn import(text: &str, name: &str, chip: &Chip) -> Result<Import> {
    refuse_oversize(text)?;
    if text.trim().is_empty() {
        bail!("the file is empty");
    }
    let mut panel = Panel::blank(name, (1.0, 1.0));
    let mut remarks = if is_artwork(text) {
        artwork::read(text, &mut panel, chip)?
    } else {
        let (_, mut remarks) = table::read(text, &mut panel)?;
        remarks.extend(layout::arrange(&mut panel)?);
        panel.wire_in_order(chip);
        remarks
    };
    let preset = panel.optics.preset_name().unwrap_or_default();
    remarks.push(guess(format!("The liquid crystal is taken as typical {preset}. Put in your glass's own thresholds before you trust a best voltage.")));
    panel.validate("")?;
    Ok(Import { panel, remarks })
}

fn guess(message: String) -> Diagnostic {
    Diagnostic::new(Code::Guess, message, "")
}
