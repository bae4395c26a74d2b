//! What to export, and the picture or data file that comes of it.

use std::io::Write;
use std::ops::Range;
use std::path::Path;

use kurbo::{Point, Rect, Size};

use super::chart::{Chart, Subject};
use super::data::{BusLevels, Waveforms};
use super::drawing::{Drawing, Pen};
use super::gamma::GammaView;
use super::glass::Placement;
use super::lanes::Lanes;
use super::palette::{Palette, Style};
use super::{animation, bus, print, render, traces};
use crate::base::error::{Result, bail};
use crate::base::units::{Time, hertz_text};
use crate::base::{files, limits};
use crate::chips::{Device, Field, InputId, Origin};
use crate::drive::{Crossing, Epoch, Outputs, Recording, Trace};
use crate::sim::Simulation;

const MARGIN: f64 = 18.0;
const LEAST_POINTS: f64 = 200.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum View {
    #[default]
    Waveforms,
    Glass,
    Gamma,
    Bus,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Png,
    Svg,
    Pdf,
    Gif,
    Csv,
    Vcd,
    Spice,
}

impl Format {
    pub const ALL: [(Self, &str); 7] = [
        (Self::Png, "png"),
        (Self::Svg, "svg"),
        (Self::Pdf, "pdf"),
        (Self::Gif, "gif"),
        (Self::Csv, "csv"),
        (Self::Vcd, "vcd"),
        (Self::Spice, "cir"),
    ];

    pub fn of(path: &Path) -> Result<Self> {
        match Self::ALL.into_iter().find(|(_, extension)| *extension == files::extension(path)) {
            Some((format, _)) => Ok(format),
            None => bail!("{}: the name must end in .{}", path.display(), Self::ALL.map(|format| format.1).join(", .")),
        }
    }

    pub fn suits(self, view: View) -> bool {
        match self {
            Self::Png | Self::Svg | Self::Pdf => true,
            Self::Gif => matches!(view, View::Waveforms | View::Glass),
            Self::Csv | Self::Vcd => view != View::Glass,
            Self::Spice => matches!(view, View::Waveforms | View::Gamma),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Export {
    pub view: View,
    /// With none: some COMs, and the selected crossing.
    pub traces: Option<Vec<Trace>>,
    pub selected: Option<Crossing>,
    pub frames: u32,
    /// With none: `frames` of the settled state.
    pub span: Option<Range<Time>>,
    pub width: u32,
    /// With none: what suits the content.
    pub height: Option<u32>,
    pub scale: f64,
    pub title: String,
    pub style: Style,
    pub gamma: f64,
}

impl Default for Export {
    fn default() -> Self {
        Self {
            view: View::default(),
            traces: None,
            selected: None,
            frames: 2,
            span: None,
            width: 1_000,
            height: None,
            scale: 1.0,
            title: String::new(),
            style: Style::Light,
            gamma: 2.2,
        }
    }
}

impl Export {
    pub fn write(&self, simulation: &Simulation, path: &Path) -> Result<()> {
        let (format, job) = (Format::of(path)?, Job::new(self, simulation)?);
        if !format.suits(self.view) {
            let fitting: Vec<&str> =
                Format::ALL.into_iter().filter(|(format, _)| format.suits(self.view)).map(|format| format.1).collect();
            bail!("{}: this view can be written as .{}", path.display(), fitting.join(", ."));
        }
        files::write_with(path, |out| job.write(format, out))
    }

    pub fn drawing(&self, simulation: &Simulation) -> Result<Drawing> {
        Job::new(self, simulation)?.picture(limits::PICTURE_PIXELS)
    }
}

/// An export with everything that it leaves open worked out.
struct Job<'a> {
    export: &'a Export,
    simulation: &'a Simulation,
    palette: Palette,
    /// The state at the end of the span.
    device: Device,
    outputs: Outputs,
    traces: Vec<Trace>,
    selected: Option<Crossing>,
    seconds: Range<f64>,
}

impl<'a> Job<'a> {
    fn new(export: &'a Export, simulation: &'a Simulation) -> Result<Self> {
        let chip = simulation.chip();
        match export.view {
            View::Glass if !chip.drives_glass() => {
                bail!("the {} drives no segment glass; try the gamma view", chip.name())
            }
            View::Gamma if chip.drives_glass() => {
                bail!("the {} has no gamma references; try the glass view", chip.name())
            }
            _ if !(1..=limits::EXPORT_FRAMES).contains(&export.frames) => {
                bail!("the number of frames must be from 1 to {}", limits::EXPORT_FRAMES)
            }
            _ if export.span.as_ref().is_some_and(|span| span.is_empty()) => bail!("the span must end after it starts"),
            _ if !(0.1..=16.0).contains(&export.scale) => bail!("the scale must be from 0.1 to 16"),
            _ if !(1.0..=4.0).contains(&export.gamma) => bail!("the target gamma must be from 1 to 4"),
            _ => {}
        }
        let (device, outputs, seconds) = match &export.span {
            Some(span) => {
                let device = simulation.device_at(span.end);
                (device.clone(), device.outputs(), span.start.seconds()..span.end.seconds())
            }
            None => {
                let outputs = simulation.settled_outputs();
                let frame = outputs.frame_seconds();
                (simulation.settled.clone(), outputs, 0.0..frame * f64::from(export.frames))
            }
        };
        let selected =
            export.selected.or_else(|| traces::first_crossing(simulation).filter(|_| export.traces.is_none()));
        let traces = export.traces.clone().unwrap_or_else(|| traces::usual(&outputs, selected));
        Ok(Self { export, simulation, palette: export.style.palette(), device, outputs, traces, selected, seconds })
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        let (scale, picture) = (self.export.scale, || self.picture(limits::PICTURE_PIXELS));
        let bytes = match format {
            Format::Png => render::png(&render::pixels(&picture()?, scale)?)?,
            Format::Svg => render::svg(&picture()?, scale).into_bytes(),
            Format::Pdf => render::pdf(&picture()?, scale)?,
            Format::Gif => return animation::write_gif(&self.scan_frames()?, scale, out),
            Format::Csv | Format::Vcd | Format::Spice => return self.write_data(format, out),
        };
        Ok(out.write_all(&bytes)?)
    }

    fn write_data(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        let (simulation, chip) = (self.simulation, self.simulation.chip());
        if self.export.view == View::Bus {
            let span = self.export.span.clone().unwrap_or(Time::ZERO..simulation.end() + Time::micros(10));
            let levels = BusLevels::new(chip.protocol, bus::wires(simulation), &bus::edges(simulation, &span)?, span);
            return Ok(if format == Format::Csv { levels.csv(out) } else { levels.vcd(out) }?);
        }
        let too_many = |rows: f64| rows * self.traces.len().max(8) as f64 > limits::EXPORT_VALUES as f64;
        let epochs = match &self.export.span {
            Some(span) if simulation.ops_in(span) > limits::EXPORT_BUS_BYTES => {
                bail!("the span holds more than the limit of {} bus bytes", limits::EXPORT_BUS_BYTES)
            }
            Some(span) => simulation.epochs(span.clone()),
            None => self.epochs(),
        };
        if too_many(Recording::size_of(&epochs)) {
            bail!(
                "that is more than the limit of {} values; choose a shorter span or fewer traces",
                limits::EXPORT_VALUES
            );
        }
        let traces = self.traces.iter().map(|&trace| (trace, traces::name(trace, chip, &self.outputs))).collect();
        let waveforms =
            Waveforms {
                recording: &Recording::new(&epochs, 0.0), traces, caption: &self.caption().replace(" ·", ",")
            };
        Ok(match format {
            Format::Csv => waveforms.csv(out),
            Format::Vcd => waveforms.vcd(out),
            _ => waveforms.spice(out),
        }?)
    }

    fn epochs(&self) -> Vec<Epoch> {
        match &self.export.span {
            Some(span) => self.simulation.epochs_for_display(span.clone(), 2 * self.export.width as usize),
            None => vec![Epoch { span: self.seconds.clone(), outputs: self.outputs.clone() }],
        }
    }

    fn chart(&self, seconds: Range<f64>, epochs: &[Epoch]) -> Chart {
        let (simulation, columns) = (self.simulation, f64::from(self.export.width) * 0.85);
        if self.export.view == View::Bus {
            return bus::chart(
                simulation,
                self.export.span.clone().unwrap_or_else(|| bus::span_from(simulation, Origin::default())),
                columns,
                None,
            );
        }
        let subject = Subject {
            chip: simulation.chip(),
            glass: simulation.glass.as_deref(),
            epochs,
            outputs: &self.outputs,
            reference: None,
            selected: self.selected,
        };
        let mut chart = subject.chart(&self.traces, seconds, columns);
        if self.palette.is_print() {
            print::name_rails(&mut chart, simulation.chip(), &self.outputs);
        }
        chart
    }

    /// The chip, its mode and its voltages.
    fn caption(&self) -> String {
        let (chip, board) = (self.simulation.chip(), self.device.board());
        let mut parts = vec![chip.name()];
        if self.export.view == View::Bus {
            return format!("{} · {} at {}", chip.name(), chip.protocol, hertz_text(board[InputId::BusClock]));
        }
        parts.extend(
            self.outputs.scheme.map(|scheme| format!("{scheme} · {}", hertz_text(self.outputs.clock.frame_hz))),
        );
        let supplies =
            [InputId::Vdd, InputId::Vlcd, InputId::Vcc, InputId::Vcom].into_iter().filter_map(|id| chip.input(id));
        parts.extend(supplies.map(|input| format!("{} {}", input.name, input.shown(board[input.id]))));
        parts
            .extend(chip.setting(Field::EVR).map(|_| self.device.phrase(Field::EVR, self.device.register(Field::EVR))));
        parts.extend((!self.device.display_on()).then(|| "display off".into()));
        parts.join(" · ")
    }

    /// A page with its title and caption, and the area that is left for content of about this height.
    fn page(&self, content: f64, most_pixels: u32) -> Result<(Drawing, Rect)> {
        let (export, palette) = (self.export, &self.palette);
        let (width, pen) = (f64::from(export.width), palette.pen(palette.faint).centred());
        let caption = pen.wrapped(&self.caption(), width - 2.0 * MARGIN);
        let (top, bottom) =
            (MARGIN + if export.title.is_empty() { 0.0 } else { 30.0 }, MARGIN + 6.0 + 16.0 * caption.len() as f64);
        let height = export.height.map_or((content + top + bottom).ceil().max(LEAST_POINTS), f64::from);
        if width.min(height) < LEAST_POINTS || (width.max(height) * export.scale).round() > most_pixels.into() {
            bail!(
                "the picture would be {width} × {height} at scale {}; each side must be from {LEAST_POINTS} to the limit of {most_pixels} pixels",
                export.scale
            );
        }
        let mut drawing = Drawing::new(Size::new(width, height), palette.ground);
        if !export.title.is_empty() {
            let pen = Pen::new(17.0, palette.text).centred().bold();
            drawing.text((width / 2.0, MARGIN + 8.0), pen.fitted(&export.title, width - 2.0 * MARGIN), pen);
        }
        caption
            .into_iter()
            .zip(1..)
            .for_each(|(line, row)| drawing.text((width / 2.0, height - bottom + 16.0 * f64::from(row)), line, pen));
        Ok((drawing, Rect::new(MARGIN, top, width - MARGIN, height - bottom)))
    }

    fn picture(&self, most_pixels: u32) -> Result<Drawing> {
        let (palette, width) = (&self.palette, f64::from(self.export.width) - 2.0 * MARGIN);
        match (self.export.view, &self.simulation.glass) {
            (View::Glass, Some(glass)) => {
                let (mut drawing, area) = self.page(Placement::height_for(glass, width), most_pixels)?;
                self.draw_glass(&Placement::new(glass, area), &mut drawing);
                Ok(drawing)
            }
            (View::Gamma, _) => {
                let (mut drawing, area) = self.page(width * 0.36, most_pixels)?;
                GammaView::new(&self.outputs, self.device.now().seconds(), self.device.board(), area, palette).draw(
                    self.export.gamma,
                    palette,
                    &mut drawing,
                );
                Ok(drawing)
            }
            _ => self.waveform_picture(most_pixels),
        }
    }

    fn draw_glass(&self, placement: &Placement, drawing: &mut Drawing) {
        let darkness = match (&self.export.span, &self.simulation.glass) {
            (None, Some(glass)) => glass.darkness(&self.outputs, &glass.curve(&self.device), 0.0),
            _ => self.simulation.darkness_at(Time::from_seconds(self.seconds.end)),
        };
        placement.draw_body(&self.palette, |_| None, drawing);
        placement.draw_elements(&darkness, &self.palette, drawing);
    }

    fn lanes<'b>(&'b self, chart: &'b Chart, area: Rect) -> Result<Lanes<'b>> {
        let lanes = Lanes::new(chart, &self.palette, area, 12.0, 0.0);
        if lanes.overflow > 0.5 {
            bail!(
                "the picture is too low for {} traces; add {} to its height",
                self.traces.len(),
                lanes.overflow.ceil()
            );
        }
        Ok(lanes)
    }

    fn waveform_picture(&self, most_pixels: u32) -> Result<Drawing> {
        let (chart, palette) = (self.chart(self.seconds.clone(), &self.epochs()), &self.palette);
        let key = (palette.is_print() && self.export.view == View::Waveforms)
            .then(|| print::PixelKey::new(&self.traces, &self.outputs));
        let head = key.as_ref().map_or(0.0, |key| key.height() + print::ARROW_HEIGHT);
        let (mut drawing, area) = self.page(head + natural_height(&chart), most_pixels)?;
        let lanes = self.lanes(&chart, Rect { y0: area.y0 + head, ..area })?;
        lanes.draw(&mut drawing);
        if let Some(key) = key {
            key.draw(Point::new(lanes.plot.x0, area.y0), self.simulation.chip(), &self.outputs, palette, &mut drawing);
            print::frame_arrow(
                &lanes,
                &self.outputs,
                area.y0 + head - print::ARROW_HEIGHT / 2.0,
                palette,
                &mut drawing,
            );
        }
        Ok(drawing)
    }

    /// One drawing for each phase of a period: the glass with its scan, over the waveforms if that is the view.
    fn scan_frames(&self) -> Result<Vec<Drawing>> {
        let (Some(glass), Some(scheme), Some(period)) =
            (&self.simulation.glass, self.outputs.scan(), self.outputs.period())
        else {
            bail!("there is no scan to animate: the display is off, or has no clock");
        };
        let outputs = Outputs {
            clock: crate::drive::ScanClock::starting_at_zero(self.outputs.clock.frame_hz),
            ..self.outputs.clone()
        };
        let width = f64::from(self.export.width) - 2.0 * MARGIN;
        let chart = (self.export.view == View::Waveforms)
            .then(|| self.chart(0.0..period, &[Epoch { span: 0.0..period, outputs: outputs.clone() }]));
        let glass_height =
            Placement::height_for(glass, width).min(if chart.is_some() { width * 0.3 } else { f64::MAX });
        let (mut still, area) = self.page(
            glass_height + chart.as_ref().map_or(0.0, |chart| 0.75 * natural_height(chart)),
            limits::ANIMATION_PIXELS,
        )?;
        let split = if chart.is_some() { area.y0 + glass_height.min(area.height() / 2.0) } else { area.y1 };
        let placement = Placement::new(glass, Rect { y1: split, ..area });
        self.draw_glass(&placement, &mut still);
        let lanes = chart.as_ref().map(|chart| self.lanes(chart, Rect { y0: split, ..area })).transpose()?;
        lanes.iter().for_each(|lanes| lanes.draw(&mut still));
        let length = period / scheme.phase_count() as f64;
        let frame = |phase: usize| {
            let (mut drawing, start) = (still.clone(), length * phase as f64);
            placement.draw_scan(&outputs, start + length / 2.0, &self.palette, &mut drawing);
            lanes.iter().for_each(|lanes| {
                drawing.fill(
                    Rect { x0: lanes.x(start), x1: lanes.x(start + length), ..lanes.plot },
                    0.0,
                    self.palette.text.faded(0.16),
                )
            });
            drawing
        };
        Ok((0..scheme.phase_count()).map(frame).collect())
    }
}

fn natural_height(chart: &Chart) -> f64 {
    let weight: f64 = chart.lanes.iter().map(|lane| lane.weight).sum();
    60.0 + weight * if weight > 20.0 { 42.0 } else { 68.0 }
}
