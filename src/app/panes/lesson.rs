//! The lesson on show.

use egui::{Button, Frame, RichText, Ui};

use crate::app::action::Action;
use crate::app::kit::paint::colour;
use crate::app::kit::{theme, widgets};
use crate::app::scene::Scene;
use crate::sim::lessons::Lesson;

fn controls(ui: &mut Ui, scene: &Scene, lesson: &Lesson) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().button_padding.x = 6.0;
        if ui.add(Button::new("Answer").selected(scene.shows_answer)).clicked() {
            scene.act(Action::ToggleAnswer);
        }
        for (label, forward) in [("Previous", false), ("Next", true)] {
            if ui.add_enabled(lesson.neighbour(forward).is_some(), Button::new(label)).clicked() {
                scene.act(Action::TurnLesson { forward });
            }
        }
        if ui.button("Leave").on_hover_text("Back to your own work, as you left it").clicked() {
            scene.act(Action::LeaveLesson);
        }
    });
}

pub fn lesson_card(ui: &mut Ui, scene: &Scene, lesson: &Lesson) {
    Frame::new().fill(colour(scene.palette.selection.faded(0.35))).corner_radius(5).inner_margin(9).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.heading(&lesson.title);
        ui.label(RichText::new(&lesson.text).size(12.5));
        ui.label(RichText::new(&lesson.question).size(12.5).family(theme::bold()));
        if scene.shows_answer {
            ui.label(RichText::new(&lesson.answer).size(12.5).color(colour(scene.palette.difference)));
        }
        widgets::note(ui, format!("Try: {}", lesson.try_this));
        controls(ui, scene, lesson);
    });
}

/// For a presentation: the question only, in large type.
pub fn lesson_banner(ui: &mut Ui, scene: &Scene, lesson: &Lesson) {
    ui.horizontal(|ui| {
        ui.label(RichText::new(&lesson.title).size(22.0).family(theme::bold()));
        ui.add_space(12.0);
        controls(ui, scene, lesson);
    });
    let (text, own) = if scene.shows_answer {
        (&lesson.answer, scene.palette.difference)
    } else {
        (&lesson.question, scene.palette.text)
    };
    ui.label(RichText::new(text).size(19.0).color(colour(own)));
}
