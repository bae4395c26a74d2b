//! Edit glass: a canvas, the parts beside it, and the pin table below.

mod canvas;
mod parts;
mod table;
mod walk;

use std::collections::BTreeSet;

use super::action::Action;
use super::kit::mesh::GlassMesh;
use super::kit::zoom::Zoom;
use super::scene::Scene;
use crate::drive::Role;
use crate::glass::Panel;

/// A shape on the canvas that can be given a crossing.
#[derive(Clone, Debug, PartialEq)]
enum Target {
    Element(String),
    /// A printed shape, which becomes an element when it is wired.
    Print(usize),
}

pub struct Designer {
    selected: BTreeSet<usize>,
    /// Parts that an action is about to add, to be selected once they exist.
    added: Option<BTreeSet<usize>>,
    target: Option<Target>,
    /// Millimetres, or 0 for none.
    grid: f64,
    /// Colours the elements by their pin of this role.
    overlay: Option<Role>,
    /// The place of the lit crossing among all of the chip's.
    walk: Option<usize>,
    drag: Option<canvas::Drag>,
    mesh: GlassMesh,
    zoom: Zoom,
}

impl Default for Designer {
    fn default() -> Self {
        Self {
            selected: BTreeSet::new(),
            added: None,
            target: None,
            grid: 0.5,
            overlay: None,
            walk: None,
            drag: None,
            mesh: GlassMesh::default(),
            zoom: Zoom::default(),
        }
    }
}

/// Makes an undoable change to a copy of the panel.
fn design<T>(scene: &Scene, label: &'static str, change: impl FnOnce(&mut Panel) -> T) -> Option<T> {
    let mut panel = Panel::clone(&scene.glass()?.panel);
    let outcome = change(&mut panel);
    scene.act(Action::Design(label, Box::new(panel)));
    Some(outcome)
}

/// Gives every element without a cell one.
fn assign(panel: &mut Panel, scene: &Scene) {
    let duty = scene.simulation.settled.commanded_outputs().scheme.map_or(1, |scheme| scheme.duty);
    panel.assign_elements(scene.chip(), duty.into());
}

/// Like [`design`], and new elements are wired at once unless the user has left others unwired.
fn design_wired<T>(scene: &Scene, label: &'static str, change: impl FnOnce(&mut Panel) -> T) -> Option<T> {
    let is_all_wired =
        scene.glass()?.elements.iter().all(|element| element.junction.is_some() || element.crossing.is_some());
    design(scene, label, |panel| {
        let outcome = change(panel);
        if is_all_wired && panel.validate("").is_ok() {
            assign(panel, scene);
        }
        outcome
    })
}

impl Designer {
    /// Puts a shape where two of the driver's pins cross.
    fn bind(&mut self, scene: &Scene, target: Target, seg: &str, com: &str) {
        let bind = |panel: &mut Panel| {
            let name = match target {
                Target::Element(name) => name,
                Target::Print(index) => panel.promote_print(index).map(|part| panel.parts[part].name.clone())?,
            };
            let junction = panel.junction_for(seg, com, scene.chip());
            panel.bind(&name, Some(junction));
            Some(name)
        };
        self.target = design(scene, "wiring", bind).flatten().map(Target::Element);
    }

    fn duplicate(&mut self, scene: &Scene) {
        self.added = design_wired(scene, "duplicate", |panel| panel.duplicate_parts(&self.selected));
        self.target = None;
    }

    fn delete(&mut self, scene: &Scene) {
        let (parts, target) = (std::mem::take(&mut self.selected), self.target.take());
        design(scene, "delete", |panel| match target {
            Some(Target::Print(index)) if index < panel.print.len() => _ = panel.print.remove(index),
            _ => panel.remove_parts(&parts),
        });
    }
}
