//! The menus, their shortcuts, and the bar at the top.

use egui::{Align, Button, Key, KeyboardShortcut, Layout, Modifiers, Ui};

use super::action::{Action, ScopeAction};
use super::dialogs::{Purpose, Topic};
use super::kit::widgets;
use super::scene::{Mode, Scene};
use super::state::Preferences;
use crate::base::files;
use crate::chips;
use crate::figure::Style;
use crate::figure::code::Language;
use crate::glass::{Panel, library};
use crate::sim::{Grain, lessons};

pub struct Entry {
    pub label: &'static str,
    pub shortcut: Option<KeyboardShortcut>,
    action: Action,
}

fn entry(label: &'static str, action: impl Into<Action>) -> Entry {
    Entry { label, shortcut: None, action: action.into() }
}

impl Entry {
    fn on(self, modifiers: Modifiers, key: Key) -> Self {
        Self { shortcut: Some(KeyboardShortcut::new(modifiers, key)), ..self }
    }
}

/// Each menu's entries, in groups.
pub fn menus() -> [(&'static str, Vec<Vec<Entry>>); 5] {
    let (none, command, shift, alt) = (Modifiers::NONE, Modifiers::COMMAND, Modifiers::SHIFT, Modifiers::ALT);
    let ask = |label, purpose| entry(label, Action::AskPath(purpose));
    let file = vec![
        vec![
            entry("New script", Action::New).on(command, Key::N),
            ask("Open…", Purpose::Open).on(command, Key::O),
            entry("Capture channels…", Action::ChooseChannels),
        ],
        vec![
            entry("Save", Action::Save(None)).on(command, Key::S),
            ask("Save project as…", Purpose::Project(None)).on(command | shift, Key::S),
            ask("Save script as…", Purpose::Script),
        ],
        vec![
            ask("Import pin table or artwork…", Purpose::Import).on(command, Key::I),
            ask("Save panel as…", Purpose::Panel),
            ask("Export pin table…", Purpose::PinTable),
            ask("Export C header…", Purpose::Code(Language::C)),
            ask("Export Rust module…", Purpose::Code(Language::Rust)),
        ],
        vec![
            entry("Export picture or data…", Action::AskExport).on(command, Key::E),
            ask("Screenshot of the window…", Purpose::Screenshot),
        ],
        vec![entry("Quit", Action::Quit).on(command, Key::Q)],
    ];
    let edit = vec![
        vec![entry("Undo", Action::Undo).on(command, Key::Z), entry("Redo", Action::Redo).on(command | shift, Key::Z)],
        vec![
            entry("Copy RAM as a C array", Action::CopyRam),
            entry("Edit the glass, or stop", Action::ToggleMode(Mode::EditGlass)).on(command, Key::G),
        ],
    ];
    let view = vec![
        vec![
            entry("Presentation", Action::ToggleMode(Mode::Present)).on(none, Key::F5),
            entry("Dark theme", Action::UseStyle(Style::Dark)),
            entry("Light theme", Action::UseStyle(Style::Light)),
        ],
        vec![
            entry("Bus or waveforms", ScopeAction::ToggleBus).on(command, Key::B),
            entry("Show cursors", ScopeAction::ToggleCursors).on(command, Key::K),
            entry("Show measurements", ScopeAction::ToggleMeasures).on(command, Key::M),
            entry("Pin as a reference", ScopeAction::TogglePin).on(command, Key::P),
        ],
        vec![
            entry("Zoom in", ScopeAction::Zoom(0.5)).on(none, Key::PageUp),
            entry("Zoom out", ScopeAction::Zoom(2.0)).on(none, Key::PageDown),
            entry("Show two frames", ScopeAction::Follow(2)),
            entry("Show the whole script", ScopeAction::WholeScript),
        ],
    ];
    let step = |forward, back, grain, modifiers| {
        vec![
            entry(forward, Action::StepForward(Some(grain))).on(modifiers, Key::F8),
            entry(back, Action::StepBack(Some(grain))).on(modifiers, Key::F7),
        ]
    };
    let time = vec![
        vec![
            entry("Play or pause", Action::TogglePlay).on(none, Key::F6),
            entry("Play from the start", Action::Restart).on(command, Key::R),
            entry("Go to the end", Action::GoToEnd),
        ],
        step("Next transfer", "Previous transfer", Grain::Transfer, none),
        step("Next byte", "Previous byte", Grain::Byte, shift),
        step("Next phase", "Previous phase", Grain::Phase, command),
        vec![
            entry("Play in real time", Action::UseSpeed(1.0)).on(alt, Key::Num1),
            entry("Play in slow motion", Action::UseSpeed(0.002)).on(alt, Key::Num2),
        ],
    ];
    let help = vec![
        Topic::ALL
            .map(|(topic, label)| Entry {
                shortcut: (topic == Topic::Keys).then_some(KeyboardShortcut::new(none, Key::F1)),
                ..entry(label, Action::Help(topic))
            })
            .into(),
    ];
    [("File", file), ("Edit", edit), ("View", view), ("Time", time), ("Help", help)]
}

/// Takes shortcuts before the editor can: its own undo must not run.
pub fn take_shortcuts(ui: &Ui, scene: &Scene) {
    if scene.has_dialog
        || !ui.input(|input| input.events.iter().any(|event| matches!(event, egui::Event::Key { pressed: true, .. })))
    {
        return;
    }
    let also = [entry("", Action::Redo).on(Modifiers::COMMAND, Key::Y)];
    let leave = (scene.mode == Mode::Present)
        .then(|| entry("", Action::UseMode(Mode::Simulate)).on(Modifiers::NONE, Key::Escape));
    let mut entries: Vec<Entry> =
        menus().into_iter().flat_map(|menu| menu.1).flatten().chain(also).chain(leave).collect();
    // egui lets a shortcut match with an extra Shift, so those that have more modifiers go first.
    entries
        .sort_by_key(|entry| entry.shortcut.map(|shortcut| (!shortcut.modifiers.shift, !shortcut.modifiers.command)));
    for entry in entries {
        while entry.shortcut.is_some_and(|shortcut| ui.input_mut(|input| input.consume_shortcut(&shortcut))) {
            scene.act(entry.action.clone());
        }
    }
}

fn show_entry(ui: &mut Ui, Entry { label, shortcut, action }: Entry, scene: &Scene) {
    let with_step = |step: Option<&str>| (step.map_or(label.into(), |step| format!("{label} {step}")), step.is_some());
    let (label, enabled) = match &action {
        Action::Undo => with_step(scene.work.history.undo_label()),
        Action::Redo => with_step(scene.work.history.redo_label()),
        Action::ChooseChannels => (label.into(), scene.work.capture.is_some()),
        Action::CopyRam
        | Action::ToggleMode(Mode::EditGlass)
        | Action::AskPath(Purpose::Import | Purpose::Panel | Purpose::PinTable | Purpose::Code(_)) => {
            (label.into(), scene.glass().is_some())
        }
        _ => (label.into(), true),
    };
    let keys = shortcut.map(|shortcut| ui.ctx().format_shortcut(&shortcut)).unwrap_or_default();
    if widgets::named(ui.add_enabled(enabled, Button::new(&label).shortcut_text(keys)), egui::Role::Button, &label)
        .clicked()
    {
        scene.act(action);
    }
}

fn learn_menu(ui: &mut Ui, scene: &Scene) {
    for (lesson, number) in lessons::all().iter().zip(1..) {
        if ui.selectable_label(scene.lesson == Some(lesson), format!("{number}. {}", lesson.title)).clicked() {
            scene.act(Action::StartLesson(lesson));
        }
    }
    ui.separator();
    if ui.add_enabled(scene.lesson.is_some(), Button::new("Back to my own work")).clicked() {
        scene.act(Action::LeaveLesson);
    }
}

pub fn show(ui: &mut Ui, scene: &Scene, preferences: &Preferences) {
    ui.horizontal(|ui| {
        ui.allocate_ui(egui::vec2(300.0, 22.0), |ui| {
            egui::MenuBar::new().ui(ui, |ui| {
                ui.spacing_mut().button_padding.x = 7.0;
                for (index, title) in ["File", "Edit", "View", "Time", "Help"].into_iter().enumerate() {
                    if title == "Help" {
                        ui.menu_button("Learn", |ui| learn_menu(ui, scene));
                    }
                    ui.menu_button(title, |ui| show_menu(ui, index, scene, preferences));
                }
            });
        });
        show_pickers(ui, scene);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| show_modes(ui, scene));
    });
}

fn show_menu(ui: &mut Ui, index: usize, scene: &Scene, preferences: &Preferences) {
    for (order, group) in menus().into_iter().nth(index).into_iter().flat_map(|menu| menu.1).enumerate() {
        if order > 0 {
            ui.separator();
        }
        group.into_iter().for_each(|entry| show_entry(ui, entry, scene));
        if (index, order) == (0, 0) && !preferences.recent.is_empty() {
            ui.menu_button("Recent", |ui| {
                let clicked = preferences
                    .recent
                    .iter()
                    .filter(|path| ui.button(files::name(path)).on_hover_text(path.display().to_string()).clicked());
                clicked.for_each(|path| scene.act(Action::Open(path.clone())));
            });
        }
    }
}

fn show_pickers(ui: &mut Ui, scene: &Scene) {
    ui.weak("Chip");
    let all_chips = || chips::all().iter().map(|chip| (chip, chip.name())).collect();
    widgets::pick(ui, "Choose the chip", &scene.chip().name(), 135.0, all_chips)
        .into_iter()
        .for_each(|chip| scene.act(Action::UseChip(chip)));
    let Some(glass) = scene.glass() else { return };
    ui.weak("Glass");
    let panels = || {
        static BUILT_IN: std::sync::LazyLock<Vec<std::sync::Arc<Panel>>> = std::sync::LazyLock::new(|| {
            library::PANELS.iter().filter_map(|panel| library::built_in(panel.0)).collect()
        });
        let built_in = BUILT_IN.iter().map(|panel| (vec![Action::UsePanel(panel.clone())], panel.name.clone()));
        let blank =
            vec![Action::UsePanel(Panel::blank("New glass", (70.0, 26.0)).into()), Action::UseMode(Mode::EditGlass)];
        built_in
            .chain([
                (blank, "New, empty glass".into()),
                (vec![Action::AskPath(Purpose::Import)], "From a file…".into()),
            ])
            .collect()
    };
    widgets::pick(ui, "Choose the glass", &glass.panel.name, 160.0, panels)
        .into_iter()
        .flatten()
        .for_each(|action| scene.act(action));
}

fn show_modes(ui: &mut Ui, scene: &Scene) {
    if ui.button("Export…").clicked() {
        scene.act(Action::AskExport);
    }
    ui.add_space(8.0);
    for (mode, label) in [(Mode::Present, "Present"), (Mode::EditGlass, "Edit glass"), (Mode::Simulate, "Simulate")] {
        let has_room = mode != Mode::Present || ui.available_width() > 250.0;
        if has_room
            && ui
                .add_enabled(
                    mode != Mode::EditGlass || scene.glass().is_some(),
                    Button::new(label).selected(scene.mode == mode),
                )
                .clicked()
        {
            scene.act(Action::UseMode(mode));
        }
    }
}
