//! A capture that has been recognised but not read, and the progress of reading it.

use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use super::channels::Probes;
use super::edges::EdgeDecoder;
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
        Ok(Lines {
            reader: BufReader::with_capacity(1 << 16, reader),
            progress,
            total,
            done: 0,
            line: Vec::new(),
            number: 0,
            after_return: false,
            is_whole: true,
        })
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

/// The lines of a text file of any size, with any line end.
pub(super) struct Lines<'a> {
    reader: BufReader<Box<dyn Seekable>>,
    progress: &'a Progress,
    total: u64,
    done: u64,
    line: Vec<u8>,
    after_return: bool,
    pub number: u32,
    /// The last line had its line end.
    pub is_whole: bool,
}

impl Lines<'_> {
    pub fn next(&mut self) -> Result<Option<String>> {
        self.line.clear();
        loop {
            let buffer = self.reader.fill_buf()?;
            if buffer.is_empty() {
                if self.line.is_empty() {
                    return Ok(None);
                }
                self.is_whole = false;
                break;
            }
            let skip = usize::from(std::mem::take(&mut self.after_return) && buffer[0] == b'\n');
            let end = buffer[skip..].iter().position(|byte| matches!(byte, b'\n' | b'\r')).map(|end| end + skip);
            self.line.extend_from_slice(&buffer[skip..end.unwrap_or(buffer.len())]);
            self.after_return = end.is_some_and(|end| buffer[end] == b'\r');
            let used = end.map_or(buffer.len(), |end| end + 1);
            self.reader.consume(used);
            self.done += used as u64;
            if self.line.len() > limits::CAPTURE_LINE_BYTES {
                bail!("line {} is longer than the limit of {} bytes", self.number + 1, limits::CAPTURE_LINE_BYTES);
            }
            if end.is_some() {
                break;
            }
        }
        self.number = self.number.saturating_add(1);
        if self.number.is_multiple_of(4_096) {
            self.progress.report(self.done, self.total)?;
        }
        Ok(Some(String::from_utf8_lossy(self.line.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&self.line)).into_owned()))
    }

    pub fn locate(&self, error: Error) -> Error {
        error.at(format_args!("line {}", self.number))
    }

    pub fn cut_off(&self) -> Diagnostic {
        Diagnostic::new(
            Code::CaptureCut,
            format!("The file ends in the middle of its line {}.", self.number),
            "What comes before is used.",
        )
    }
}
