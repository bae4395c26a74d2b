//! Shapes that lie exactly on one another, as a segment does on its unlit copy or in its outline.

use std::collections::HashMap;

use kurbo::{Point, Shape as _};

use super::svg::Drawn;
use crate::glass::Outline;
use crate::glass::piece::Piece;

/// Only so many shapes with one left edge are compared.
const MOST_PILED: usize = 200;
/// As a share of a shape's short side.
const SLACK: f64 = 0.1;

fn outer_edge(shape: &Drawn) -> Outline {
    match &mut Piece::all_of(shape.outline())[..] {
        [piece] => {
            piece.fill_holes();
            piece.outline.clone()
        }
        _ => shape.outline().clone(),
    }
}

/// Two names are meant for two things, such as units that share one place, so with those they must be more alike.
fn are_twins(first: &Drawn, second: &Drawn, have_two_names: bool) -> bool {
    let (own, other) = (first.bounds(), second.bounds());
    let apart = [own.x0 - other.x0, own.x1 - other.x1, own.y0 - other.y0, own.y1 - other.y1];
    if apart.iter().any(|gap| gap.abs() >= SLACK * own.size().min_side()) {
        return false;
    }
    // Two lines may go round one stroke, each on its side.
    if first.painted.is_open_line {
        return first.outline().path == second.outline().path;
    }
    if have_two_names && Piece::all_of(first.outline()).len() > 1 {
        return false;
    }
    let tolerance: f64 = if have_two_names { 1.03 } else { 1.18 };
    let (first, second) = (outer_edge(first), outer_edge(second));
    // The two diagonals of a square have the same bounds and the same area.
    let samples = [(0.5, 0.5), (0.25, 0.25), (0.75, 0.25)]
        .map(|(x, y)| Point::new(own.x0 + x * own.width(), own.y0 + y * own.height()));
    (tolerance.recip()..tolerance).contains(&(first.path.area() / second.path.area()).abs())
        && samples.iter().all(|&point| first.contains(point) == second.contains(point))
}

/// Each spare shape of a pile, with the one that stays.
pub fn of(shapes: &[Drawn]) -> HashMap<usize, usize> {
    let mut uses = HashMap::<&str, usize>::new();
    shapes.iter().filter_map(|own| own.label.as_ref()).for_each(|own| *uses.entry(&own.name).or_default() += 1);
    let own_name = |index: usize| Some(&shapes[index].label.as_ref()?.name).filter(|name| uses[&name[..]] < 3);
    let rank = |index: usize| {
        let own = &shapes[index];
        let is_filled = own.outline().contains(own.bounds().center());
        (own.is_sure(), own.scenery.is_none(), own_name(index).is_some(), is_filled, own.label.is_none(), index)
    };
    let have_two_names = |a: usize, b: usize| own_name(a).zip(own_name(b)).is_some_and(|(a, b)| a != b);
    let ranks: Vec<_> = (0..shapes.len()).map(rank).collect();
    let mut from_left: Vec<usize> = (0..shapes.len()).collect();
    from_left.sort_by(|&a, &b| shapes[a].bounds().x0.total_cmp(&shapes[b].bounds().x0).then(ranks[b].cmp(&ranks[a])));
    let with_best = |index: usize| {
        let (own, slack) = (&shapes[index], SLACK * shapes[index].bounds().size().min_side());
        let start = from_left.partition_point(|&other| shapes[other].bounds().x0 < own.bounds().x0 - slack);
        let near = from_left[start..].iter().take_while(|&&other| shapes[other].bounds().x0 < own.bounds().x0 + slack);
        let mut better: Vec<usize> =
            near.take(MOST_PILED).copied().filter(|&other| ranks[other] > ranks[index]).collect();
        better.sort_by_key(|&other| ranks[other]);
        Some((index, better.into_iter().rfind(|&other| are_twins(own, &shapes[other], have_two_names(index, other)))?))
    };
    (0..shapes.len()).filter(|&index| !shapes[index].is_sure()).filter_map(with_best).collect()
}
