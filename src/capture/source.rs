//! A capture that has been recognised but not read, and the progress of reading it.

use std::fs::File;
use std::io::{Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use super::channels::Probes;
use super::edges::EdgeDecoder;
use super::lines::Lines;
use super::table::{Layout, Rows};
use super::{Capture, analyser, samples, sigrok, vcd};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::error::{Error, Result, bail};
use crate::base::{files, limits, text};

/// How much of a file tells what it is.
const HEAD_BYTES: usize = 16_384;

#[derive(Clone, Debug)]
enum Format {
    Sigrok,
    Vcd,
    Table(Layout),
}

#[derive(Clone, Debug)]
enum Place {
    File(PathBuf),
    Memory(Arc<[u8]>),
}

#[derive(Clone, Debug)]
pub struct Source {
    place: Place,
    format: Format,
}

/// Shared between the thread that reads and whoever watches.
#[derive(Debug, Default)]
pub struct Progress {
    thousandths: AtomicU32,
    cancelled: AtomicBool,
}

impl Progress {
    pub fn fraction(&self) -> f32 {
        self.thousandths.load(Ordering::Relaxed) as f32 / 1e3
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    pub(super) fn report(&self, done: u64, total: u64) -> Result<()> {
        self.thousandths.store((1e3 * done as f64 / total.max(1) as f64).min(1e3) as u32, Ordering::Relaxed);
        if self.cancelled.load(Ordering::Relaxed) {
            bail!("reading was cancelled");
        }
        Ok(())
    }
}

pub(super) trait Seekable: Read + Seek {}
impl<T: Read + Seek> Seekable for T {}

fn format_of(head: &[u8]) -> Option<Format> {
    if head.starts_with(b"PK\x03\x04") {
        return Some(Format::Sigrok);
    }
    let head = text::decode(&head[..head.len().min(HEAD_BYTES)]).ok()?;
    if vcd::is_vcd(&head) { Some(Format::Vcd) } else { Layout::of(&head).map(Format::Table) }
}

impl Source {
    pub fn of_file(path: &Path) -> Result<Option<Self>> {
        let recognise = || {
            if files::extension(path) == "sal" {
                bail!("{}", sigrok::SALEAE_ADVICE);
            }
            if files::extension(path) == "lcd" || !path.metadata()?.is_file() {
                return Ok(None);
            }
            let mut head = Vec::new();
            File::open(path)?.take(HEAD_BYTES as u64).read_to_end(&mut head)?;
            let Some(format) = format_of(&head) else { return Ok(None) };
            // The line reader takes any encoding in which ASCII is itself.
            let wide = !matches!(format, Format::Sigrok) && head.contains(&0);
            let place = if wide {
                Place::Memory(files::read_text_from(File::open(path)?)?.into_bytes().into())
            } else {
                Place::File(path.into())
            };
            Ok(Some(Self { place, format }))
        };
        recognise().map_err(|error: Error| error.at(path.display()))
    }

    /// Gives the text back if it is no capture.
    pub fn of_text(text: String) -> Result<Self, String> {
        match format_of(text.as_bytes()) {
            Some(format) => Ok(Self { place: Place::Memory(text.into_bytes().into()), format }),
            None => Err(text),
        }
    }

    pub fn of_archive(bytes: &[u8]) -> Option<Self> {
        format_of(bytes.get(..4)?).map(|format| Self { place: Place::Memory(bytes.into()), format })
    }

    fn open(&self) -> Result<(Box<dyn Seekable>, u64)> {
        Ok(match &self.place {
            Place::File(path) => (Box::new(File::open(path)?), path.metadata()?.len()),
            Place::Memory(bytes) => (Box::new(Cursor::new(bytes.clone())), bytes.len() as u64),
        })
    }

    fn lines<'a>(&self, progress: &'a Progress) -> Result<Lines<'a>> {
        let (reader, total) = self.open()?;
        if total > limits::CAPTURE_UNPACKED_BYTES {
            bail!("the capture is larger than the limit of {} GiB", limits::CAPTURE_UNPACKED_BYTES >> 30);
        }
        Ok(Lines::new(reader, total, progress))
    }

    /// The names of the channels. An analyser's export has none: it is decoded already.
    pub fn channels(&self) -> Result<Vec<String>> {
        Ok(match &self.format {
            Format::Sigrok => sigrok::Archive::open(self.open()?.0)?.channels(),
            Format::Vcd => vcd::Header::read(&mut self.lines(&Progress::default())?)?.channels(),
            Format::Table(layout) => layout.channels(),
        })
    }

    pub fn read(&self, probes: Probes, progress: &Progress) -> Result<Capture> {
        let listen = || -> Result<_> {
            let wires = probes.checked(&self.channels()?)?;
            Ok((wires, EdgeDecoder::new(probes.protocol, wires[2].is_some())))
        };
        let mut capture = match &self.format {
            Format::Sigrok => listen()
                .and_then(|(wires, decoder)| sigrok::Archive::open(self.open()?.0)?.read(wires, decoder, progress)),
            Format::Vcd => listen().and_then(|(wires, decoder)| vcd::read(self.lines(progress)?, wires, decoder)),
            Format::Table(layout) if layout.channels().is_empty() => {
                analyser::read(Rows::new(layout, self.lines(progress)?))
            }
            Format::Table(layout) => listen()
                .and_then(|(wires, decoder)| samples::read(Rows::new(layout, self.lines(progress)?), wires, decoder)),
        }?;
        if capture.packets.is_empty() {
            capture.remarks.push(
                Diagnostic::new(
                    Code::CaptureSkipped,
                    format!("The capture holds no {} transfer.", capture.protocol),
                    "Check the bus and the channels.",
                )
                .with_severity(crate::Severity::Warning),
            );
        }
        Ok(capture)
    }
}
