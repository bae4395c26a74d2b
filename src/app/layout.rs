//! Where the panes go in each mode.

use egui::{CentralPanel, Context, Frame, Margin, Panel, RichText, ScrollArea, Ui};

use super::action::Action;
use super::designer::Designer;
use super::kit::paint::colour;
use super::kit::widgets::card;
use super::menu;
use super::panes::{self, Editor, GammaPane, GlassPane, HeardPane, Scope};
use super::scene::{Mode, Notice, Scene};
use super::state::Preferences;
use crate::figure::export::Export;

/// What the panes keep for themselves. None of it is saved or undone.
#[derive(Default)]
pub struct Views {
    pub editor: Editor,
    pub scope: Scope,
    /// The next export starts with the look of this one.
    pub last_export: Option<Export>,
    pub designer: Designer,
    heard: HeardPane,
    glass: GlassPane,
    gamma: GammaPane,
    /// The height of the upper pane when it holds something other than the simulated glass.
    other_height: Option<f32>,
    shows_answer: bool,
}

/// A pane whose size is `usual` until the user drags its edge, and `kept` from then on.
fn resizable(
    ui: &mut Ui,
    name: &str,
    side: fn(&str) -> Panel,
    kept: &mut Option<f32>,
    [least, usual, most]: [f32; 3],
    frame: Frame,
    content: impl FnOnce(&mut Ui),
) {
    let (most, is_dragging) = (most.max(least), ui.input(|input| input.pointer.is_decidedly_dragging()));
    let size = kept.unwrap_or(usual).clamp(least, most).round();
    let range = if is_dragging { least..=most } else { size..=size };
    let fill = |ui: &mut Ui| {
        // Content that is too large must not push the edge.
        let rect = ui.available_rect_before_wrap();
        content(&mut ui.new_child(egui::UiBuilder::new().max_rect(rect)));
        ui.advance_cursor_after_rect(rect);
    };
    let before = ui.available_size();
    side(name).resizable(true).show_separator_line(false).size_range(range).frame(frame).show(ui, fill);
    let taken = (before - ui.available_size()).max_elem();
    if is_dragging && (taken - size).abs() > 1.5 {
        *kept = Some(taken);
    }
}

impl Views {
    pub fn show(&mut self, ui: &mut Ui, scene: &Scene, preferences: &mut Preferences) {
        let (size, card) = (ui.available_size(), card(&scene.palette));
        ui.painter().rect_filled(ui.max_rect(), 0, colour(scene.palette.window));
        preferences.window = (size * ui.ctx().zoom_factor()).round().into();
        menu::take_shortcuts(ui, scene);
        let bar = Frame::new().fill(colour(scene.palette.ground)).inner_margin(Margin::symmetric(10, 7));
        Panel::top("menu").show_separator_line(false).frame(bar).show(ui, |ui| menu::show(ui, scene, preferences));
        Panel::bottom("time").show_separator_line(false).frame(bar).show(ui, |ui| panes::timeline(ui, scene));
        CentralPanel::no_frame().frame(Frame::new().inner_margin(3)).show(ui, |ui| {
            let [left, right, editor, glass] = &mut preferences.panes;
            if scene.mode != Mode::Present {
                resizable(
                    ui,
                    "left",
                    |id| Panel::left(id),
                    left,
                    [250.0, (size.x * 0.25).clamp(280.0, 440.0), size.x * 0.4],
                    card,
                    |ui| self.show_left(ui, scene, editor),
                );
                resizable(
                    ui,
                    "right",
                    |id| Panel::right(id),
                    right,
                    [290.0, (size.x * 0.21).clamp(290.0, 360.0), size.x * 0.33],
                    card,
                    |ui| show_right(ui, scene),
                );
            } else if let Some(lesson) = scene.lesson {
                Panel::top("lesson")
                    .show_separator_line(false)
                    .frame(card)
                    .show(ui, |ui| panes::lesson_banner(ui, scene, lesson, &mut self.shows_answer));
            }
            let height = ui.available_height();
            let share = match scene.mode {
                Mode::EditGlass => 0.55,
                Mode::Present if scene.glass().is_some() && height > 700.0 => 0.42,
                _ if scene.glass().is_none() => 0.52,
                _ => 0.36,
            };
            let (name, kept) = if scene.mode == Mode::Simulate && scene.glass().is_some() {
                ("glass", glass)
            } else {
                ("upper", &mut self.other_height)
            };
            resizable(
                ui,
                name,
                |id| Panel::top(id),
                kept,
                [130.0, height * share, height - 150.0],
                card,
                |ui| match scene.mode {
                    Mode::EditGlass => self.designer.show_canvas(ui, scene),
                    _ if scene.glass().is_some() => self.glass.show(ui, scene),
                    _ => self.gamma.show(ui, scene),
                },
            );
            CentralPanel::no_frame().frame(card).show(ui, |ui| match scene.mode {
                Mode::EditGlass => self.designer.show_table(ui, scene),
                _ => self.scope.show(ui, scene),
            });
        });
    }

    fn show_left(&mut self, ui: &mut Ui, scene: &Scene, editor_height: &mut Option<f32>) {
        let height = ui.available_height();
        Panel::bottom("problems").resizable(false).show_separator_line(false).frame(Frame::NONE).show(ui, |ui| {
            panes::problems(ui, scene, height * if scene.lesson.is_some() { 0.17 } else { 0.3 });
        });
        if scene.mode == Mode::EditGlass {
            ScrollArea::vertical()
                .id_salt("parts")
                .auto_shrink(false)
                .show(ui, |ui| self.designer.show_parts(ui, scene));
            return;
        }
        if let Some(lesson) = scene.lesson {
            ScrollArea::vertical()
                .id_salt("lesson")
                .max_height(height * 0.55)
                .show(ui, |ui| panes::lesson_card(ui, scene, lesson, &mut self.shows_answer));
            ui.add_space(6.0);
        }
        let room = ui.available_height();
        let usual = if scene.lesson.is_some() {
            19.0 * scene.work.document().script.lines().count() as f32 + 58.0
        } else {
            height * 0.36
        };
        resizable(
            ui,
            "editor",
            |id| Panel::top(id),
            editor_height,
            [90.0, usual.min(room * 0.5), room - 70.0],
            Frame::NONE,
            |ui| self.editor.show(ui, scene),
        );
        self.heard.show(ui, scene);
    }
}

fn show_right(ui: &mut Ui, scene: &Scene) {
    ui.spacing_mut().scroll.floating_allocated_width = 5.0;
    ScrollArea::vertical().id_salt("chip").auto_shrink(false).show(ui, |ui| {
        if scene.mode == Mode::EditGlass {
            panes::optics(ui, scene);
            panes::board(ui, scene);
            return;
        }
        panes::settings(ui, scene);
        panes::keypad(ui, scene);
        panes::board(ui, scene);
        // Lessons point at the transmission curve, so it comes first in them.
        let rest: [fn(&mut Ui, &Scene); 2] =
            if scene.lesson.is_some() { [panes::inspector, panes::ram] } else { [panes::ram, panes::inspector] };
        rest.into_iter().for_each(|pane| pane(ui, scene));
    });
}

pub fn show_notice(ctx: &Context, notice: &Notice, scene: &Scene) {
    let area = egui::Area::new(egui::Id::unique("notice"))
        .anchor(egui::Align2::CENTER_BOTTOM, [0.0, -52.0])
        .order(egui::Order::Tooltip);
    area.show(ctx, |ui| {
        let edge = colour(if notice.is_error { scene.palette.error } else { scene.palette.common });
        Frame::popup(ui.style()).stroke((1.0, edge)).inner_margin(10).show(ui, |ui| {
            ui.horizontal(|ui| {
                let text = ui.painter().layout(
                    notice.text.clone(),
                    egui::FontId::proportional(13.0),
                    colour(scene.palette.text),
                    620.0,
                );
                ui.label(text);
                if let Some((_, action)) = notice.offer.as_ref().filter(|(label, _)| ui.button(*label).clicked()) {
                    scene.act(Action::Notify(None));
                    scene.act((**action).clone());
                }
                if (notice.is_error || notice.offer.is_some()) && ui.button(RichText::new("Dismiss")).clicked() {
                    scene.act(Action::Notify(None));
                }
            });
        });
    });
}
