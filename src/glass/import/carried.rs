//! The panel that a sheet carries within it, as a PDF's attachment or an SVG's metadata.
//!
//! It stands between two marks, the second of which holds a checksum of the rest of the file.

use std::ops::Range;

use memchr::memmem;

use super::options::Options;
use super::outcome::{Import, guess};
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::error::{Result, bail};
use crate::glass::Panel;

/// RON writes a line break in a name as `\n`, so no name can pass for a mark.
const START: &str = "\n// The panel of a sheet by lcdscope.\n";
const END: &str = "\n// The checksum of the sheet: ";
const DIGITS: usize = 8;
/// Follows [`START`] in what [`taken_from_pdf`] gives, if the checksum was wrong.
const CHANGED: &str = "// The sheet has been changed.\n";

pub fn wrapped(panel: &Panel) -> Result<String> {
    Ok(format!("{START}{}{END}{}\n", panel.to_ron()?.trim_end(), "0".repeat(DIGITS)))
}

/// The place of the panel, and that of the checksum's digits.
fn locate(file: &[u8]) -> Option<(Range<usize>, Range<usize>)> {
    let start = memmem::find(file, START.as_bytes())? + START.len();
    let end = start + memmem::find(&file[start..], END.as_bytes())?;
    Some((start..end, end + END.len()..end + END.len() + DIGITS)).filter(|(_, digits)| digits.end <= file.len())
}

fn checksum(file: &[u8], digits: &Range<usize>) -> String {
    let mut sum = flate2::Crc::new();
    sum.update(&file[..digits.start]);
    sum.update(&file[digits.end..]);
    format!("{:08x}", sum.sum())
}

/// Fills in the checksum of a finished file that holds a [`wrapped`] panel.
pub fn sealed(mut file: Vec<u8>) -> Vec<u8> {
    if let Some((_, digits)) = locate(&file) {
        let sum = checksum(&file, &digits);
        file[digits].copy_from_slice(sum.as_bytes());
    }
    file
}

/// The panel's text, and whether the file is as it was written.
fn find(file: &[u8]) -> Option<(&str, bool)> {
    let (panel, digits) = locate(file)?;
    Some((std::str::from_utf8(&file[panel]).ok()?, checksum(file, &digits).as_bytes() == &file[digits]))
}

/// What a PDF carries, as text that [`super::import`] takes.
pub fn taken_from_pdf(file: &[u8]) -> Option<String> {
    let (panel, is_intact) = find(file)?;
    Some(format!("{START}{}{panel}", if is_intact { "" } else { CHANGED }))
}

/// The panel in an SVG or in what [`taken_from_pdf`] gave, if there is one, and whether its sheet is unchanged.
pub fn panel_in(text: &str) -> Option<Result<(Panel, bool)>> {
    let (ron, is_intact) = match text.strip_prefix(START) {
        Some(rest) => (rest.to_owned(), !rest.starts_with(CHANGED)),
        None if text.trim_start().starts_with('<') => {
            let text = text.replace("\r\n", "\n");
            let (escaped, is_intact) = find(text.as_bytes())?;
            let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&apos;", "'"), ("&amp;", "&")];
            (entities.iter().fold(escaped.to_owned(), |ron, (entity, c)| ron.replace(entity, c)), is_intact)
        }
        None => return None,
    };
    Some(Panel::from_ron(&ron).map(|panel| (panel, is_intact)).map_err(|error| error.at("the panel in this sheet")))
}

pub(super) fn import(mut panel: Panel, is_intact: bool, options: &Options) -> Result<Import> {
    if options.table.is_some() || options.choices.lettering.is_some() || !options.choices.order.is_empty() {
        bail!("this sheet carries its own panel, which takes no other pin table or lettering, and no order");
    }
    if let Some(width) = options.width {
        panel.scale_to_width(width)?;
    }
    let remark = if is_intact {
        guess("This sheet is by lcdscope, so the panel that it carries was taken, and nothing was traced.".into())
    } else {
        let message = "This sheet has been changed since lcdscope wrote it. The panel that it carries was taken, \
                       and that has none of the changes.";
        let fix = "Compare the two, or print the sheet to a new PDF and trace that.".into();
        Diagnostic { fix, ..guess(message.into()).with_severity(Severity::Warning) }
    };
    Ok(Import { panel, remarks: vec![remark] })
}
