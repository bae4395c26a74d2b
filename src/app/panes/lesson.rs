//! The lesson on show.

use egui::{Button, Frame, RichText, Ui};

use crate::app::action::Action;
use crate::app::kit::paint::colour;
use crate::app::kit::{theme, widgets};
use crate::app::scene::Scene;
use crate::sim::lessons::{self, Lesson};

fn controls(ui: &mut Ui, scene: &Scene, lesson: &Lesson, shows_answer: &mut bool) {
    let index = lessons::all().iter().position(|other| other == lesson).unwrap_or(0);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().button_padding.x = 6.0;
        *shows_answer ^= ui.add(Button::new("Answer").selected(*shows_answer)).clicked();
        for (label, other) in
            [("Previous", lessons::all().get(index.wrapping_sub(1))), ("Next", lessons::all().get(index + 1))]
        {
            let is_clicked = ui.add_enabled(other.is_some(), Button::new(label)).clicked();
            other.filter(|_| is_clicked).into_iter().for_each(|other| scene.act(Action::StartLesson(other)));
        }
        if ui.button("Leave").on_hover_text("Back to your own work, as you left it").clicked() {
            scene.act(Action::LeaveLesson);
        }
    });
}

pub fn lesson_card(ui: &mut Ui, scene: &Scene, lesson: &Lesson, shows_answer: &mut bool) {
    Frame::new().fill(colour(scene.palette.selection.faded(0.35))).corner_radius(5).inner_margin(9).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.heading(&lesson.title);
        ui.label(RichText::new(&lesson.text).size(12.5));
        ui.label(RichText::new(&lesson.question).size(12.5).family(theme::bold()));
        if *shows_answer {
            ui.label(RichText::new(&lesson.answer).size(12.5).color(colour(scene.palette.difference)));
        }
        widgets::note(ui, format!("Try: {}", lesson.try_this));
        controls(ui, scene, lesson, shows_answer);
    });
}

/// For a presentation: the question only, in large type.
pub fn lesson_banner(ui: &mut Ui, scene: &Scene, lesson: &Lesson, shows_answer: &mut bool) {
    ui.horizontal(|ui| {
        ui.label(RichText::new(&lesson.title).size(22.0).family(theme::bold()));
        ui.add_space(12.0);
        controls(ui, scene, lesson, shows_answer);
    });
    let (text, own) =
        if *shows_answer { (&lesson.answer, scene.palette.difference) } else { (&lesson.question, scene.palette.text) };
    ui.label(RichText::new(text).size(19.0).color(colour(own)));
}
