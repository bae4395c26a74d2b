//! What a frame of the window costs, without the GPU. `docs/performance.md` has the figures.

// criterion's macros make functions with no documentation.
#![allow(missing_docs)]

use criterion::{Criterion, criterion_group, criterion_main};
use lcdscope::internals::{BarePlot, Window};

/// A clock that is redrawn `count` times.
fn script(count: usize) -> String {
    let redraw = |index: usize| format!("00 {:02X} F2 BE {:02X}\n", index % 251, index % 241);
    ["EA 00 00*17 bits:0000\n".into(), "C8\n".into()].into_iter().chain((2..count).map(redraw)).collect()
}

fn frames(criterion: &mut Criterion) {
    // 1080 is a real screen, on which the traces scroll. In the taller window all 43 are in view.
    for height in [1080.0, 2400.0] {
        let (mut window, mut bare) = (Window::with_matrix(height), BarePlot::new(height));
        criterion.bench_function(&format!("frame/window {height}"), |bencher| bencher.iter(|| window.frame()));
        criterion.bench_function(&format!("frame/fresh {height}"), |bencher| bencher.iter(|| window.fresh_frame()));
        criterion.bench_function(&format!("frame/bare plot {height}"), |bencher| bencher.iter(|| bare.frame()));
    }
}

fn responses(criterion: &mut Criterion) {
    for lines in [1_000, 10_000] {
        let mut window = Window::with_script(&script(lines));
        criterion.bench_function(&format!("keystroke/{lines} lines"), |bencher| bencher.iter(|| window.keystroke()));
    }
    let mut window = Window::with_script(&(script(10) + "wait 86400s\nF2\n"));
    criterion.bench_function("keystroke/wait of a day", |bencher| bencher.iter(|| window.keystroke()));
    let mut window = Window::with_script(&script(10));
    criterion.bench_function("keystroke/no wait", |bencher| bencher.iter(|| window.keystroke()));
    let (mut window, mut share) = (Window::with_script(&script(1_000_000)), 0.0);
    criterion.bench_function("seek/a million transfers", |bencher| {
        bencher.iter(|| {
            share = (share + 0.618_034) % 1.0;
            window.seek(share)
        });
    });
}

criterion_group!(benches, frames, responses);
criterion_main!(benches);
