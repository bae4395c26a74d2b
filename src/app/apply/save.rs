//! Saving and exporting.

use std::path::{Path, PathBuf};

use egui::Context;

use crate::app::App;
use crate::app::action::{Action, FilePurpose, Notice};
use crate::app::dialogs::{Dialog, PathDialog};
use crate::app::state::{IncomingDocument, Workspace};
use crate::base::error::{Error, Result, bail};
use crate::base::files;
use crate::base::text::counted;
use crate::export::code::{self, Language};
use crate::export::{render, sheet};
use crate::glass::import;
use crate::platform::{IS_BROWSER, environment, file_dialog, fs, task};
use crate::sim::{Document, PROJECT_EXTENSION};

fn saved(path: &Path) -> Notice {
    Notice::new(format!("{} {}", if IS_BROWSER { "Downloaded" } else { "Saved" }, path.display()))
}

impl App {
    pub(super) fn save(&mut self, next: Option<Box<Action>>, ctx: &Context) -> Result<()> {
        let (workspace, document) = (&self.workspace, self.workspace.document());
        let only_script_changed = workspace
            .saved
            .as_ref()
            .is_some_and(|saved| Document { script: document.script.clone(), ..saved.clone() } == *document);
        match workspace.file.clone() {
            Some(path) if workspace.is_project() => self.write(FilePurpose::Project(next), &path, ctx),
            Some(path) if only_script_changed && files::extension(&path) == "lcd" => {
                self.write(FilePurpose::Script, &path, ctx)?;
                next.map_or(Ok(()), |next| self.try_apply(*next, ctx))
            }
            _ => {
                self.ask_path(FilePurpose::Project(next));
                Ok(())
            }
        }
    }

    /// Where a dialog starts: beside the workspace's file, or else in the current folder.
    pub(super) fn folder(&self) -> PathBuf {
        let beside = self.workspace.file.as_ref().and_then(|path| Some(fs::absolute(path).ok()?.parent()?.to_owned()));
        beside.or(environment::current_folder()).unwrap_or_default()
    }

    pub(super) fn ask_path(&mut self, purpose: FilePurpose) {
        if IS_BROWSER && purpose.is_for_reading() {
            let sender = self.inbox.sender.clone();
            return file_dialog::choose("Open", PathBuf::new(), false, move |picked| match picked {
                Ok(Some(path)) => sender.send(Action::UsePath(purpose, path)),
                Ok(None) => {}
                Err(error) => sender.send(Action::Notify(Some(Notice::error(error.into())))),
            });
        }
        let panel = self.workspace.document().panel.as_ref().filter(|_| {
            matches!(purpose, FilePurpose::Panel | FilePurpose::PinTable | FilePurpose::Code(_) | FilePurpose::Sheet(_))
        });
        let stem = panel.map(|panel| panel.name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "_")).or(self
            .workspace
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
    pub(super) fn use_path(&mut self, purpose: FilePurpose, path: &Path, ctx: &Context) {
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

    fn write(&mut self, purpose: FilePurpose, path: &Path, ctx: &Context) -> Result<()> {
        let (document, simulation) = (self.workspace.document().clone(), &self.workspace.simulation);
        let glass = || {
            simulation
                .glass
                .as_deref()
                .ok_or_else(|| Error::new(format_args!("the {} has no panel", document.chip.name())))
        };
        let (mut next, mut notice) = (None, saved(path));
        match purpose {
            FilePurpose::Open => return self.open(path, ctx),
            FilePurpose::Import => return self.open_as_glass(path, ctx),
            FilePurpose::JoinTable => return self.join_table(path, ctx),
            FilePurpose::Icon => return self.add_icon(path, ctx),
            FilePurpose::Project(then) if files::extension(path) != "lcd" => {
                if ![PROJECT_EXTENSION, "ron"].contains(&&files::extension(path)[..]) {
                    bail!("a project's name must end in .{PROJECT_EXTENSION}, or in .lcd for the script alone");
                }
                files::write(path, document.to_project()?.as_bytes())?;
                self.note_file(path, document);
                next = then;
            }
            FilePurpose::Project(_) | FilePurpose::Script => {
                files::write(path, document.script.as_bytes())?;
                // The board and the panel are not in a script, so changes to them stay unsaved.
                let held = self
                    .workspace
                    .saved
                    .clone()
                    .filter(|saved| saved.chip == document.chip)
                    .unwrap_or_else(|| Workspace::new(Document::new(document.chip, "")).document().clone());
                if !self.workspace.is_project() {
                    self.note_file(path, Document { script: document.script, ..held });
                }
                next = if let FilePurpose::Project(then) = purpose { then } else { None };
            }
            FilePurpose::Panel => {
                files::write(path, glass()?.panel.to_ron()?.as_bytes())?;
                self.workspace.panel_file = Some((path.into(), glass()?.panel.clone()));
            }
            FilePurpose::Lesson(lesson) => files::write(path, lesson.to_ron()?.as_bytes())?,
            FilePurpose::PinTable => files::write(path, import::to_csv(&glass()?.panel)?.as_bytes())?,
            FilePurpose::Code(_) => {
                files::write(path, code::generate(glass()?, &simulation.settled, Language::of(path)?)?.as_bytes())?
            }
            FilePurpose::Sheet(_) => {
                files::write(path, &sheet::write(glass()?, sheet::Format::of(path)?)?)?;
                if let all @ [first, ..] = &sheet::warnings(glass()?)[..] {
                    let text = format!("{}, with {}. {}", notice.text, counted(all.len(), "warning"), first.message);
                    notice = Notice { text, stays: true, ..notice };
                }
            }
            FilePurpose::Export(export) => {
                self.pane_states.last_export.insert(*export).write(self.workspace.shown(), path)?
            }
            FilePurpose::Screenshot => {
                self.take_screenshot(path.into(), ctx);
                return Ok(());
            }
        }
        (self.dialog, self.notice) = (None, Some(notice));
        next.map_or(Ok(()), |next| self.try_apply(*next, ctx))
    }

    fn note_file(&mut self, path: &Path, saved: Document) {
        self.workspace.file = Some(path.into());
        self.workspace.note_saved(Some(saved));
        self.preferences.remember(path);
    }

    fn take_screenshot(&mut self, path: PathBuf, ctx: &Context) {
        let (sender, ctx) = (self.inbox.sender.clone(), ctx.clone());
        self.notice = None;
        // The dialog needs a moment to fade.
        task::after(std::time::Duration::from_millis(400), move || {
            ctx.request_screenshot(move |image| {
                let size = resvg::tiny_skia::IntSize::from_wh(image.width() as u32, image.height() as u32);
                let opaque = image.pixels.iter().flat_map(|pixel| [pixel.r(), pixel.g(), pixel.b(), 0xFF]).collect();
                let pixmap = size
                    .and_then(|size| resvg::tiny_skia::Pixmap::from_vec(opaque, size))
                    .ok_or_else(|| Error::new("the window has no size"));
                let written = pixmap.and_then(|pixmap| files::write(&path, &render::png(&pixmap)?));
                sender.send(Action::Notify(Some(written.map_or_else(Notice::error, |()| saved(&path)))));
            });
        });
    }

    pub(super) fn recover(&mut self, restore: bool) {
        let Some(Dialog::Recover(abandoned_backup)) = self.dialog.take() else { return };
        if restore {
            self.open_document(IncomingDocument { is_unsaved: true, ..abandoned_backup.document.clone().into() });
            self.player.show_result(self.workspace.shown());
            self.config_folder.write(Some(abandoned_backup.document.clone()), &self.preferences);
        }
        if self.config_folder.finish_writing() {
            abandoned_backup.remove();
        }
    }
}
