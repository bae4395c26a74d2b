//! Opening, saving, importing and reloading.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{Context, Event};

use super::App;
use super::action::Action;
use super::dialogs::{CaptureDialog, Dialog, PathDialog, Purpose};
use super::scene::{Mode, Notice};
use super::state::{Arrival, Work};
use crate::base::error::{Error, Result, bail};
use crate::base::text::{counted, unix_lines};
use crate::base::{files, limits};
use crate::capture::{Capture, Probes, Source};
use crate::chips::Device;
use crate::figure::code::{self, Language};
use crate::figure::render;
use crate::glass::import;
use crate::sim::open::{self, Opened};
use crate::sim::{Document, PROJECT_EXTENSION};

/// Takes a paste that is not meant for the field with the focus: a pin table, artwork, a panel or a capture.
pub fn take_pasted(ctx: &Context) -> Option<Action> {
    let is_typing = ctx.text_edit_focused();
    ctx.input_mut(|input| {
        let index = input.events.iter().position(|event| matches!(event, Event::Paste(_)))?;
        let Event::Paste(text) = &mut input.events[index] else { return None };
        *text = unix_lines(text);
        let is_script = text.len() as u64 <= limits::TEXT_FILE_BYTES
            && matches!(open::text(text.clone(), ""), Ok(Opened::Script(_)));
        let text = (!is_script || !is_typing).then(|| std::mem::take(text))?;
        input.events.remove(index);
        Some(Action::Paste(text))
    })
}

impl App {
    pub(super) fn open(&mut self, path: &Path, ctx: &Context) -> Result<()> {
        let opened = open::file(path)?;
        self.dialog.take_if(|dialog| matches!(dialog, Dialog::Path(_)));
        self.take(opened, Some(path), ctx).map_err(|error| error.at(path.display()))?;
        self.preferences.remember(path);
        Ok(())
    }

    pub(super) fn paste(&mut self, text: String, ctx: &Context) -> Result<()> {
        match open::text(files::read_text_from(text.as_bytes())?, "")? {
            Opened::Script(lines) => {
                let script = format!("{}\n{}\n", self.work.document().script.trim_end(), lines.trim_end());
                self.change(
                    "paste",
                    Document { script: script.trim_start_matches('\n').into(), ..self.work.document().clone() },
                    None,
                );
                Ok(())
            }
            opened => self.take(opened, None, ctx),
        }
    }

    fn take(&mut self, opened: Opened, path: Option<&Path>, ctx: &Context) -> Result<()> {
        self.leave_lesson();
        let present = self.work.document();
        let document = match opened {
            Opened::Project(document) => document,
            Opened::Script(text) => match Document::from_script(&text, present.chip) {
                document if document.chip == present.chip => Document { script: document.script, ..present.clone() },
                document => document,
            },
            Opened::Capture(source) => {
                let channels = source.channels()?;
                let probes = Probes::guess(&channels, self.overrides.chip.map(|chip| chip.protocol));
                let dialog =
                    CaptureDialog::new(source, channels, probes, path.unwrap_or(Path::new("Pasted capture")).into());
                self.dialog = Some(Dialog::Capture(dialog.started_if_clear()));
                return Ok(());
            }
            _ if !present.chip.drives_glass() => {
                bail!("the {} drives no segment glass; choose another chip first", present.chip.name())
            }
            Opened::Panel(panel) => {
                self.work.panel_file = path.map(|path| (path.into(), panel.clone()));
                self.overrides = Default::default();
                return self.try_apply(Action::UsePanel(panel), ctx);
            }
            Opened::Drawing(text) => {
                let imported = import::import(&text, &path.map_or("Pasted glass".into(), files::stem), present.chip)?;
                self.try_apply(Action::UsePanel(Arc::new(imported.panel)), ctx)?;
                (self.work.remarks, self.work.panel_file, self.mode, self.overrides) =
                    (imported.remarks, None, Mode::EditGlass, Default::default());
                return Ok(());
            }
        };
        self.try_apply(Action::Adopt(Box::new(Arrival { file: path.map(PathBuf::from), ..document.into() })), ctx)
    }

    pub(super) fn choose_channels(&mut self) -> Result<()> {
        let (source, probes, path) = self.work.capture.clone().ok_or_else(|| Error::new("no capture is open"))?;
        self.dialog = Some(Dialog::Capture(CaptureDialog::new(source.clone(), source.channels()?, probes, path)));
        Ok(())
    }

    pub(super) fn take_capture(
        &mut self,
        capture: &Capture,
        link: (Source, Probes, PathBuf),
        ctx: &Context,
    ) -> Result<()> {
        let mut document = self.work.document().clone();
        if self.overrides.chip.is_none() && !capture.speaks_to(&Device::new(document.chip, document.board)) {
            document = Document::new(capture.likely_chip(), "");
        }
        let (script, remarks) = capture.script_for(&Device::new(document.chip, document.board));
        let notice = Notice::new(format!(
            "Read {} of {}, now a script for the {}.",
            counted(capture.len(), "transfer"),
            capture.protocol,
            document.chip.name()
        ));
        let has_channels = link.0.channels().is_ok_and(|channels| !channels.is_empty());
        let arrival = Arrival { capture: Some(link), remarks, ..Document { script: script.into(), ..document }.into() };
        self.dialog = None;
        self.try_apply(Action::Adopt(Box::new(arrival)), ctx)?;
        self.notice = self
            .dialog
            .is_none()
            .then(|| if has_channels { notice.offering("Channels…", Action::ChooseChannels) } else { notice });
        Ok(())
    }

    pub(super) fn follow_standard_input(&mut self) {
        self.adopt(Document { script: "".into(), ..self.work.document().clone() }.into());
        self.inbox.follow_standard_input();
    }

    /// Lines from standard input go to the user's own work, even during a lesson.
    pub(super) fn append(&mut self, lines: &str) {
        let work = self.lesson.as_mut().map_or(&mut self.work, |lesson| &mut lesson.1);
        let mut document =
            Document { script: format!("{}{lines}", work.document().script).into(), ..work.document().clone() };
        let named = crate::script::named_chip(lines)
            .map(|(_, chip)| chip)
            .filter(|&chip| chip != document.chip && work.simulation.script.steps.is_empty());
        if let Some(chip) = named {
            document = Document::new(chip, &document.script);
        }
        work.change("standard input", document, Some(0.0));
        if self.lesson.is_none() {
            self.views.editor.reveal_line = Some(u32::MAX);
            self.follow_change(named.is_some());
        }
    }

    /// Takes a file's new content, unless that would replace edits made here and `by_choice` is false.
    pub(super) fn reload(&mut self, path: PathBuf, by_choice: bool) -> Result<()> {
        let (work, present) = (&self.work, self.work.document());
        let is_panel = work.panel_file.as_ref().is_some_and(|link| link.0 == path);
        if !is_panel && work.file.as_ref() != Some(&path) {
            return Ok(());
        }
        let saved = work.saved.as_ref().unwrap_or(present);
        let (next, on_disk, is_edited) = match open::file(&path)? {
            Opened::Panel(panel) if is_panel => {
                let is_edited = work.panel_file.as_ref().map(|link| &link.1) != present.panel.as_ref();
                (
                    Document { panel: Some(panel.clone()), ..present.clone() },
                    Document { panel: Some(panel), ..saved.clone() },
                    is_edited,
                )
            }
            Opened::Project(project) if !is_panel => (project.clone(), project, work.is_unsaved()),
            Opened::Script(text) if !is_panel => {
                let with_text = |document: &Document| Document { script: text[..].into(), ..document.clone() };
                (with_text(present), with_text(saved), saved.script != present.script)
            }
            _ => bail!("{} has changed on disk, and is no longer the same kind of file", files::name(&path)),
        };
        let is_own_write = if is_panel {
            work.panel_file.as_ref().map(|link| &link.1) == next.panel.as_ref()
        } else {
            on_disk == *saved
        };
        if is_own_write && !by_choice {
            self.notice.take_if(|notice| notice.text.contains(&files::name(&path)) && notice.is_error);
        } else if is_edited && !by_choice && next != *present {
            let notice = Notice::new(format!("{} has changed on disk. Your edits here are kept.", files::name(&path)));
            self.notice = Some(Notice { is_error: true, ..notice }.offering("Load it", Action::Reload(path)));
        } else {
            self.notice = Some(Notice::new(format!("Reloaded {}.", files::name(&path))));
            self.work
                .panel_file
                .iter_mut()
                .zip(next.panel.clone())
                .filter(|_| is_panel)
                .for_each(|(link, panel)| link.1 = panel);
            self.change("reload", next, None);
            if !is_panel || !self.work.is_project() {
                self.work.note_saved(Some(on_disk));
            }
        }
        Ok(())
    }

    pub(super) fn save(&mut self, next: Option<Box<Action>>, ctx: &Context) -> Result<()> {
        let (work, document) = (&self.work, self.work.document());
        let only_script_changed = work
            .saved
            .as_ref()
            .is_some_and(|saved| Document { script: document.script.clone(), ..saved.clone() } == *document);
        match work.file.clone() {
            Some(path) if work.is_project() => self.write(Purpose::Project(next), &path, ctx),
            Some(path) if only_script_changed && files::extension(&path) == "lcd" => {
                self.write(Purpose::Script, &path, ctx)?;
                next.map_or(Ok(()), |next| self.try_apply(*next, ctx))
            }
            _ => {
                self.ask_path(Purpose::Project(next));
                Ok(())
            }
        }
    }

    /// Where a dialog starts: beside the work's file, or else in the current folder.
    pub(super) fn folder(&self) -> PathBuf {
        let beside =
            self.work.file.as_ref().and_then(|path| Some(std::path::absolute(path).ok()?.parent()?.to_owned()));
        beside.or(std::env::current_dir().ok()).unwrap_or_default()
    }

    pub(super) fn ask_path(&mut self, purpose: Purpose) {
        let panel = self
            .work
            .document()
            .panel
            .as_ref()
            .filter(|_| matches!(purpose, Purpose::Panel | Purpose::PinTable | Purpose::Code(_)));
        let stem = panel.map(|panel| panel.name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "_")).or(self
            .work
            .file
            .as_deref()
            .map(files::stem));
        self.dialog = Some(Dialog::Path(PathDialog::new(
            purpose,
            &self.folder(),
            &stem.unwrap_or("lcd".into()),
            self.preferences.recent.clone(),
        )));
    }

    /// A failure is shown in the dialog, which keeps what was typed.
    pub(super) fn use_path(&mut self, purpose: Purpose, path: &Path, ctx: &Context) {
        let dialog = self.dialog.take();
        if let Err(error) = self.write(purpose, path, ctx) {
            match dialog {
                Some(mut dialog) => {
                    dialog.fail(Notice::error(error).text);
                    self.dialog = Some(dialog);
                }
                None => self.notice = Some(Notice::error(error)),
            }
        }
    }

    fn write(&mut self, purpose: Purpose, path: &Path, ctx: &Context) -> Result<()> {
        let (document, simulation) = (self.work.document().clone(), &self.work.simulation);
        let glass = || {
            simulation
                .glass
                .as_deref()
                .ok_or_else(|| Error::new(format_args!("the {} has no panel", document.chip.name())))
        };
        let mut next = None;
        match purpose {
            Purpose::Open | Purpose::Import => return self.open(path, ctx),
            Purpose::Project(then) if files::extension(path) != "lcd" => {
                if ![PROJECT_EXTENSION, "ron"].contains(&&files::extension(path)[..]) {
                    bail!("a project's name must end in .{PROJECT_EXTENSION}, or in .lcd for the script alone");
                }
                files::write(path, document.to_project()?.as_bytes())?;
                self.note_file(path, document);
                next = then;
            }
            Purpose::Project(_) | Purpose::Script => {
                files::write(path, document.script.as_bytes())?;
                // The board and the panel are not in a script, so changes to them stay unsaved.
                let held = self
                    .work
                    .saved
                    .clone()
                    .filter(|saved| saved.chip == document.chip)
                    .unwrap_or_else(|| Work::new(Document::new(document.chip, "")).document().clone());
                if !self.work.is_project() {
                    self.note_file(path, Document { script: document.script, ..held });
                }
                next = if let Purpose::Project(then) = purpose { then } else { None };
            }
            Purpose::Panel => {
                files::write(path, glass()?.panel.to_ron()?.as_bytes())?;
                self.work.panel_file = Some((path.into(), glass()?.panel.clone()));
            }
            Purpose::PinTable => files::write(path, import::to_csv(&glass()?.panel)?.as_bytes())?,
            Purpose::Code(_) => {
                files::write(path, code::generate(glass()?, &simulation.settled, Language::of(path)?)?.as_bytes())?
            }
            Purpose::Export(export) => export.write(self.work.shown(), path)?,
            Purpose::Screenshot => {
                self.take_screenshot(path.into(), ctx);
                return Ok(());
            }
        }
        (self.dialog, self.notice) = (None, Some(Notice::new(format!("Saved {}", path.display()))));
        next.map_or(Ok(()), |next| self.try_apply(*next, ctx))
    }

    fn note_file(&mut self, path: &Path, saved: Document) {
        self.work.file = Some(path.into());
        self.work.note_saved(Some(saved));
        self.preferences.remember(path);
    }

    fn take_screenshot(&mut self, path: PathBuf, ctx: &Context) {
        let (post, ctx) = (self.inbox.post.clone(), ctx.clone());
        self.notice = None;
        std::thread::spawn(move || {
            // The dialog needs a moment to fade.
            std::thread::sleep(std::time::Duration::from_millis(400));
            ctx.request_screenshot(move |image| {
                let size = resvg::tiny_skia::IntSize::from_wh(image.width() as u32, image.height() as u32);
                let opaque = image.pixels.iter().flat_map(|pixel| [pixel.r(), pixel.g(), pixel.b(), 0xFF]).collect();
                let pixmap = size
                    .and_then(|size| resvg::tiny_skia::Pixmap::from_vec(opaque, size))
                    .ok_or_else(|| Error::new("the window has no size"));
                let written = pixmap.and_then(|pixmap| files::write(&path, &render::png(&pixmap)?));
                post.send(Action::Notify(Some(
                    written.map_or_else(Notice::error, |()| Notice::new(format!("Saved {}", path.display()))),
                )));
            });
        });
    }

    pub(super) fn recover(&mut self, restore: bool) {
        let Some(Dialog::Recover(orphan)) = self.dialog.take() else { return };
        if restore {
            self.adopt(Arrival { is_unsaved: true, ..orphan.document.clone().into() });
            self.player.show_result(self.work.shown());
            self.home.write(Some(orphan.document.clone()), &self.preferences);
        }
        if self.home.finish_writing() {
            orphan.remove();
        }
    }
}
