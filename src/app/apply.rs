//! The one place where actions take effect. Those about files go on in [`super::disk`].

use std::sync::Arc;

use egui::{Context, ViewportCommand};

use super::App;
use super::action::Action;
use super::dialogs::{Dialog, ExportDialog};
use super::scene::{Mode, Notice, Selection};
use super::state::{Arrival, Player, Work};
use crate::base::error::Result;
use crate::base::units::Time;
use crate::chips::{Chip, Origin};
use crate::figure::export::Export;
use crate::figure::{code, render, traces};
use crate::glass::{Panel, library};
use crate::script;
use crate::sim::lessons::Lesson;
use crate::sim::{Document, Edit, Grain, examples};

fn label(edit: &Edit) -> &'static str {
    match edit {
        Edit::Ram(_) => "drawing",
        Edit::Setting(..) => "setting",
        Edit::Input(..) => "board change",
        Edit::References { .. } => "references",
        Edit::Tap(_) | Edit::Hold(..) | Edit::ReadKeys => "key",
        Edit::Remedy(_) => "fix",
    }
}

/// The time by which changes merge: one drag is one step of undo, and each click is its own.
fn drag_time(ctx: &Context) -> Option<f64> {
    ctx.input(|input| (input.pointer.any_down() || input.pointer.is_decidedly_dragging()).then_some(input.time))
}

/// The document on another chip. A default panel gives way to the new chip's, unless it is of the same family and has the pins.
fn moved(document: &Document, chip: &'static Chip) -> Document {
    let mut moved = document.clone();
    moved.move_to(chip);
    let fits = |panel: &Panel| {
        std::ptr::eq(chip.commands, document.chip.commands) && panel.wiring.values().all(|pin| chip.pin(pin).is_some())
    };
    moved.panel.take_if(|panel| !fits(panel) && library::default_for(document.chip).as_ref() == Some(panel));
    moved
}

impl App {
    pub(super) fn apply(&mut self, action: Action, ctx: &Context) {
        if let Err(error) = self.try_apply(action, ctx) {
            self.notice = Some(Notice::error(error));
        }
    }

    pub(super) fn try_apply(&mut self, action: Action, ctx: &Context) -> Result<()> {
        let document = self.work.document();
        match action {
            Action::Type(text, caret_line) => {
                let named = |text: &str| script::named_chip(text).map(|(_, chip)| chip);
                let chip = named(&text).filter(|&chip| chip != document.chip && Some(chip) != named(&document.script));
                let document =
                    Document { script: text.into(), ..chip.map_or(document.clone(), |chip| moved(document, chip)) };
                self.work.type_script(document, caret_line, ctx.input(|input| input.time));
                self.follow_change(chip.is_some());
            }
            Action::FinishTyping => {
                self.work.finish_typing();
                self.follow_change(false);
            }
            Action::Edit(edit) => {
                self.change(label(&edit), self.work.simulation.edited(edit), drag_time(ctx));
                self.selection.byte = None;
                self.views.editor.reveal_line = Some(u32::MAX);
            }
            Action::UseChip(chip) => self.use_chip(chip),
            Action::UsePanel(panel) => {
                self.work.remarks.retain(|_| self.work.capture.is_some());
                self.change("choice of glass", Document { panel: Some(panel), ..self.work.document().clone() }, None);
                self.views.designer = Default::default();
                self.select_first();
            }
            Action::Design(label, panel) => {
                panel.validate("")?;
                self.change(label, Document { panel: Some(Arc::from(panel)), ..document.clone() }, drag_time(ctx));
            }
            Action::Undo | Action::Redo => {
                let (present, history) = (document.clone(), &mut self.work.history);
                if let Some(other) =
                    if matches!(action, Action::Undo) { history.undo(&present) } else { history.redo(&present) }
                {
                    self.work.replace(&other);
                    self.follow_change(other.chip != present.chip);
                }
            }
            Action::Select(crossing) => self.selection = Selection { crossing: Some(crossing), byte: None },
            Action::SelectByte(origin) => self.select_byte(origin),
            Action::ShowLine(line) => {
                self.views.editor.reveal_line = Some(line);
                self.try_apply(Action::SelectAt(u32::MAX, line), ctx)?;
            }
            Action::SelectAt(character, line) => {
                let origin = self.work.simulation.script.origin_at(character, line).filter(|_| !self.work.is_holding());
                origin.into_iter().for_each(|origin| self.select_byte(origin));
            }
            Action::Seek(time) => self.seek(time, false),
            Action::Restart => self.seek(Time::ZERO, true),
            Action::GoToEnd => self.seek(Player::horizon(self.work.shown()), true),
            Action::TogglePlay => self.player.is_playing ^= true,
            Action::StepForward(grain) => self.step(grain, true),
            Action::StepBack(grain) => self.step(grain, false),
            Action::UseGrain(grain) => self.player.grain = grain,
            Action::UseSpeed(speed) => self.player.speed = speed,
            Action::Scope(action) => self.views.scope.apply(action, self.work.shown(), self.player.time),
            Action::UseMode(mode) => self.mode = mode,
            Action::ToggleMode(mode) => self.mode = if self.mode == mode { Mode::Simulate } else { mode },
            Action::UseStyle(style) => {
                self.preferences.style = style;
                super::kit::theme::choose(ctx, style);
            }
            Action::StartLesson(lesson) => self.start_lesson(lesson)?,
            Action::LeaveLesson => self.leave_lesson(),
            Action::New => {
                let blank = document.restarted();
                self.try_apply(Action::Adopt(Box::new(blank.into())), ctx)?;
            }
            Action::Adopt(_) | Action::Quit => {
                self.leave_lesson();
                if self.work.is_unsaved() {
                    self.dialog = Some(Dialog::Unsaved(Box::new(action)));
                } else {
                    self.try_apply(Action::Discard(Box::new(action)), ctx)?;
                }
            }
            Action::Discard(next) => match *next {
                Action::Adopt(arrival) => self.adopt(*arrival),
                _ => {
                    self.may_close = true;
                    ctx.send_viewport_cmd(ViewportCommand::Close);
                }
            },
            Action::Open(path) => self.open(&path, ctx)?,
            Action::Paste(text) => self.paste(text, ctx)?,
            Action::Append(lines) => self.append(&lines),
            Action::ChangedOnDisk(path) => self.reload(path, false)?,
            Action::Reload(path) => self.reload(path, true)?,
            Action::ChooseChannels => self.choose_channels()?,
            Action::CaptureRead(capture, source, probes, path) => {
                self.take_capture(&capture, (source, probes, path), ctx)?
            }
            Action::Save(next) => self.save(next, ctx)?,
            Action::AskPath(purpose) => self.ask_path(purpose),
            Action::UsePath(purpose, path) => self.use_path(purpose, &path, ctx),
            Action::Recover { restore } => self.recover(restore),
            Action::AskExport => self.ask_export(),
            Action::CopyPicture(export) => {
                self.views.last_export = Some((*export).clone());
                ctx.copy_image(super::kit::paint::image(&render::pixels(
                    &export.drawing(self.work.shown())?,
                    export.scale,
                )?));
                (self.dialog, self.notice) = (None, Some(Notice::new("The picture is on the clipboard.")));
            }
            Action::CopyRam => {
                ctx.copy_text(code::ram_array(&self.work.shown().device_at(self.player.time)));
                self.notice = Some(Notice::new("RAM is on the clipboard, as a C array."));
            }
            Action::Help(topic) => self.dialog = Some(Dialog::Help(topic)),
            Action::CloseDialog => self.dialog = None,
            Action::Notify(notice) => self.notice = notice,
        }
        if self.mode == Mode::EditGlass && !self.work.document().chip.drives_glass() {
            self.mode = Mode::Simulate;
        }
        Ok(())
    }

    pub(super) fn change(&mut self, label: &'static str, document: Document, merge_time: Option<f64>) {
        let other_chip = document.chip != self.work.document().chip;
        self.work.change(label, document, merge_time);
        self.follow_change(other_chip);
    }

    pub(super) fn follow_change(&mut self, other_chip: bool) {
        self.player.show_result(self.work.shown());
        if other_chip {
            self.views.scope = Default::default();
            self.select_first();
        }
    }

    fn ask_export(&mut self) {
        let (mut export, screen) = self.views.scope.export(self.work.shown(), self.selection);
        if let Some(Export { style, width, height, scale, .. }) = self.views.last_export {
            export = Export { style, width, height, scale, ..export };
        }
        self.dialog = Some(Dialog::Export(Box::new(ExportDialog::new((export, screen), &self.folder()))));
    }

    fn select_first(&mut self) {
        self.selection = Selection { crossing: traces::first_crossing(self.work.shown()), byte: None };
    }

    /// An example that nobody has touched gives way to the new chip's. Any other script stays.
    fn use_chip(&mut self, chip: &'static Chip) {
        let document = self.work.document();
        let mut next = moved(document, chip);
        next.rewrite_chip_line();
        if let Some(example) =
            examples::with_script_of(document).filter(|_| self.work.file.is_none() && chip != document.chip)
        {
            let own_panel = document.panel.clone().filter(|_| document.panel != example.panel);
            next = examples::default_for(chip);
            next.panel = own_panel.or(next.panel);
        } else if chip != document.chip {
            let glass = if next.panel != document.panel && chip.drives_glass() {
                ", on a glass that suits this chip"
            } else {
                ""
            };
            let example = Action::Adopt(Box::new(examples::default_for(chip).into()));
            self.notice =
                Some(Notice::new(format!("Your script is kept{glass}.")).offering("Open this chip's example", example));
        }
        self.change("choice of chip", next, None);
    }

    fn select_byte(&mut self, origin: Origin) {
        let simulation = self.work.shown();
        let crossing = simulation.heard(origin).and_then(|heard| {
            let device = simulation.device_at(heard.span.end);
            let crossings: Vec<_> = heard
                .explanation
                .cells
                .into_iter()
                .flatten()
                .filter_map(|cell| Some((device.crossing_of(cell)?, device.bit(cell))))
                .collect();
            let kept = crossings.iter().find(|(crossing, _)| Some(*crossing) == self.selection.crossing);
            kept.or(crossings.iter().find(|(_, on)| *on)).or(crossings.first()).map(|(crossing, _)| *crossing)
        });
        self.selection = Selection { crossing: crossing.or(self.selection.crossing), byte: Some(origin) };
    }

    fn seek(&mut self, time: Time, play: bool) {
        self.player.seek(self.work.shown(), time);
        self.player.is_playing = play;
        self.views.scope.follow(time);
    }

    fn step(&mut self, grain: Option<Grain>, forward: bool) {
        let (simulation, time, grain) = (self.work.shown(), self.player.time, grain.unwrap_or(self.player.grain));
        let target = if forward {
            simulation.step_forward(time, grain).unwrap_or(time)
        } else {
            simulation.step_back(time, grain)
        };
        let ends_there = |step| {
            simulation
                .heard_from(step)
                .take_while(|heard| heard.span.end <= target && heard.origin.step as usize == step)
                .last()
        };
        let byte = simulation.step_at(target).filter(|_| grain != Grain::Phase).and_then(ends_there);
        self.player.is_stepping_phases = grain == Grain::Phase;
        self.seek(target, false);
        byte.into_iter().for_each(|heard| self.select_byte(heard.origin));
    }

    pub(super) fn adopt(&mut self, mut arrival: Arrival) {
        let overrides = std::mem::take(&mut self.overrides);
        self.notice = overrides.apply(&mut arrival.document).err().map(|error| Notice::error(error.at("--set")));
        // Starting up over a killed run's work must not close the offer to restore it.
        self.dialog.take_if(|dialog| !matches!(dialog, Dialog::Recover(_)));
        let replays = arrival.capture.is_some() || arrival.file.is_none();
        self.work = Work::new(arrival);
        self.start_over(if replays { Time::ZERO } else { Player::horizon(self.work.shown()) });
    }

    fn start_over(&mut self, time: Time) {
        (self.player, self.views) = Default::default();
        self.player.seek(self.work.shown(), time);
        self.select_first();
    }

    fn start_lesson(&mut self, lesson: &'static Lesson) -> Result<()> {
        let before = std::mem::replace(&mut self.work, Work::new(lesson.scene()?));
        self.lesson = Some((lesson, self.lesson.take().map_or(before, |(_, own)| own)));
        self.start_over(Player::horizon(self.work.shown()));
        self.player.speed = lesson.speed;
        self.mode = if self.mode == Mode::Present { Mode::Present } else { Mode::Simulate };
        let glass = self.work.shown().glass.as_ref();
        self.selection.crossing = glass.and_then(|glass| glass.elements[glass.find(&lesson.select)?.0].crossing);
        Ok(())
    }

    pub(super) fn leave_lesson(&mut self) {
        if let Some((_, own)) = self.lesson.take() {
            self.work = own;
            self.start_over(Player::horizon(self.work.shown()));
        }
    }
}
