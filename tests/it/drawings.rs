//! Tracing of drawings and pictures, which the tests draw themselves.

use std::io::{Cursor, Write};

use image::{GrayImage, ImageFormat};
use kurbo::{Affine, BezPath, Line, Point, Rect, Shape as _, Vec2};

use crate::support::{Folder, assert_near};

/// In millimetres, with y pointing down.
const SHEET: Rect = Rect::new(0.0, 0.0, 70.0, 22.0);
const FRAME: Rect = Rect::new(8.0, 4.0, 50.0, 20.0);
const TABLE: &str = "PIN,1,2,3,4,5,6\nCOM0,1F,1A,2F,2A,3F,3A\nCOM1,1G,1B,2G,2B,3G,3B\n\
    COM2,1E,1C,2E,2C,3E,3C\nCOM3,DP1,1D,COL1,2D,,3D\n";
/// Each stroke from one place to another of a grid of three by three, counted along its rows.
const SEVEN: &str = "A02 B25 C58 D68 E36 F03 G35";
const FOURTEEN: &str = "A02 B25 C58 D68 E36 F03 G134 G245 H04 J14 K24 L84 M74 N64";
const SIXTEEN: &str = "A101 A212 B25 C58 D167 D278 E36 F03 G134 G245 H04 J14 K24 L84 M74 N64";

/// The name and the corners of each shape.
type Glass = Vec<(String, Vec<Point>)>;

/// A leaning character, whose strokes end `gap` short of their places.
fn character(number: usize, strokes: &str, gap: f64) -> Glass {
    let half = if strokes == SEVEN { 0.55 } else { 0.3 };
    let place = |digit: u8| {
        let (column, row) = (f64::from((digit - b'0') % 3), f64::from((digit - b'0') / 3));
        Point::new(12.0 * number as f64 + 1.0 + 3.25 * column, 6.5 + 5.5 * row)
    };
    let stroke = |word: &str| {
        let (name, ends) = word.split_at(word.len() - 2);
        let (from, to) = (place(ends.as_bytes()[0]), place(ends.as_bytes()[1]));
        let along = (to - from).normalize();
        let gap = if along.x * along.y == 0.0 { gap } else { 1.3 };
        let (from, to, tip, side) = (from + along * gap, to - along * gap, along * half, along.turn_90() * half);
        let corners = [from, from + tip + side, to - tip + side, to, to - tip - side, from + tip - side];
        (format!("{number}{name}"), corners.map(|own| Point::new(own.x + 0.08 * (12.0 - own.y), own.y)).into())
    };
    strokes.split(' ').map(stroke).collect()
}

fn corners(area: Rect) -> Vec<Point> {
    [(area.x0, area.y0), (area.x1, area.y0), (area.x1, area.y1), (area.x0, area.y1)].map(Point::from).into()
}

/// `8.8:8`
fn clock() -> Glass {
    let dot = |name: &str, x, y| (name.to_owned(), corners(Rect::from_center_size((x, y), (1.2, 1.2))));
    let marks = [dot("DP1", 21.8, 17.5), dot("COL1", 34.4, 9.5), dot("COL1", 34.0, 14.5)];
    (1..=3).flat_map(|number| character(number, SEVEN, 0.25)).chain(marks).collect()
}

fn path(corners: &[Point]) -> BezPath {
    let mut path = BezPath::new();
    path.move_to(corners[0]);
    corners[1..].iter().for_each(|&corner| path.line_to(corner));
    path.close_path();
    path
}

fn pdf_path(corners: &[Point]) -> String {
    let step =
        |(index, Point { x, y }): (usize, &Point)| format!("{x:.3} {y:.3} {} ", if index == 0 { 'm' } else { 'l' });
    corners.iter().enumerate().map(step).collect::<String>() + "h "
}

fn filled(corners: &[Point]) -> String {
    pdf_path(corners) + "f\n"
}

fn outlined(corners: &[Point]) -> String {
    pdf_path(corners) + "S\n"
}

/// As a plotter does it, with each line ending on the outline.
fn hatched(corners: &[Point]) -> String {
    let shape = path(corners);
    let line = |step: i32| {
        let start = Point::new(0.25 * f64::from(step), 0.0);
        let line = Line::new(start, start + Vec2::new(-30.0, 24.0));
        let hits = shape.segments().flat_map(|edge| edge.intersect_line(line));
        let ends: Vec<Point> = hits.map(|hit| line.p0.lerp(line.p1, hit.line_t)).collect();
        (ends.len() >= 2).then(|| outlined(&ends))
    };
    (0..400).filter_map(line).collect::<String>() + &outlined(corners)
}

/// The glass in its frame, under a dimension line.
fn plot(glass: &Glass, style: fn(&[Point]) -> String) -> String {
    let shapes: String = glass.iter().map(|shape| style(&shape.1)).collect();
    shapes + &outlined(&corners(FRAME)) + "8 2 m 50 2 l 8 1 m 8 3.5 l 50 1 m 50 3.5 l S\n"
}

fn stream(dictionary: &str, content: &[u8]) -> Vec<u8> {
    [format!("<< {dictionary} /Length {} >>\nstream\n", content.len()).as_bytes(), content, b"\nendstream"].concat()
}

/// `page` goes into each page's dictionary, and `others` are further objects.
fn pdf_with(contents: &[&str], page: &str, others: &[Vec<u8>], trailer: &str) -> Vec<u8> {
    let scale = 72.0 / 25.4;
    let (width, height) = (SHEET.width() * scale, SHEET.height() * scale);
    let kids: String = (0..contents.len()).map(|index| format!("{} 0 R ", 3 + 2 * index)).collect();
    let mut objects = vec![
        b"<< /Type /Catalog /Pages 2 0 R >>".to_vec(),
        format!("<< /Type /Pages /Kids [{kids}] /Count {} >>", contents.len()).into(),
    ];
    for content in contents {
        let font = "/Resources << /Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >> >>";
        let own = format!("/MediaBox [0 0 {width} {height}] /Contents {} 0 R", objects.len() + 2);
        objects.push(format!("<< /Type /Page /Parent 2 0 R {own} {font} {page} >>").into());
        objects.push(stream("", format!("{scale} 0 0 -{scale} 0 {height} cm 0.04 w\n{content}").as_bytes()));
    }
    let (mut file, mut places) = (b"%PDF-1.4\n".to_vec(), String::new());
    for (object, number) in objects.iter().chain(others).zip(1..) {
        places += &format!("{:010} 00000 n \n", file.len());
        file.extend([format!("{number} 0 obj\n").as_bytes(), object, b"\nendobj\n"].concat());
    }
    let (count, start) = (objects.len() + others.len() + 1, file.len());
    let index = format!("xref\n0 {count}\n0000000000 65535 f \n{places}");
    file.extend(
        format!("{index}trailer\n<< /Size {count} /Root 1 0 R {trailer} >>\nstartxref\n{start}\n%%EOF\n").bytes(),
    );
    file
}

fn pdf(content: &str) -> Vec<u8> {
    pdf_with(&[content], "", &[], "")
}

/// At 8 pixels a millimetre. `shade` is told whether a place is ink, and how far across the sheet it is.
fn picture(glass: &Glass, degrees: f64, format: ImageFormat, shade: impl Fn(bool, f64) -> f64) -> Vec<u8> {
    let turn = Affine::rotate_about(degrees.to_radians(), SHEET.center());
    let paths = glass.iter().map(|shape| (turn * path(&shape.1)).into_path(0.1));
    let paths: Vec<(Rect, BezPath)> = paths.map(|path| (path.bounding_box(), path)).collect();
    let pixel = |x: u32, y: u32| {
        let at = Point::new((f64::from(x) + 0.5) / 8.0, (f64::from(y) + 0.5) / 8.0);
        let is_ink = paths.iter().any(|(bounds, path)| bounds.contains(at) && path.contains(at));
        [shade(is_ink, at.x / SHEET.width()) as u8].into()
    };
    let mut file = Cursor::new(Vec::new());
    GrayImage::from_fn(8 * SHEET.width() as u32, 8 * SHEET.height() as u32, pixel).write_to(&mut file, format).unwrap();
    file.into_inner()
}

fn on_paper(is_ink: bool, _: f64) -> f64 {
    if is_ink { 0.0 } else { 255.0 }
}

struct Traced {
    folder: Folder,
    remarks: String,
    /// The name and the bounds of each part.
    parts: Vec<(String, Rect)>,
}

#[track_caller]
fn trace(name: &str, content: impl AsRef<[u8]>, flags: &str) -> Traced {
    let folder = Folder::with(name, content);
    folder.write("pins.csv", TABLE);
    let remarks = folder.succeeds(&format!("panel import {name} {flags} -o glass.ron"), "").err;
    let part = |line: &str| {
        let pair = |key: &str| {
            let (x, y) = line.split_once(key)?.1.split_once(')')?.0.split_once(", ")?;
            Some((x.parse::<f64>().ok()?, y.parse::<f64>().ok()?))
        };
        Some((line.split('"').nth(1)?.to_owned(), Rect::from_origin_size(pair(" at: (")?, pair(" size: (")?)))
    };
    let parts = folder.text("glass.ron").lines().filter_map(part).collect();
    Traced { folder, remarks, parts }
}

impl Traced {
    fn bounds(&self) -> Rect {
        self.parts.iter().map(|part| part.1).reduce(|a, b| a.union(b)).unwrap()
    }

    /// Each shape has its name and its place, and there is nothing else.
    #[track_caller]
    fn assert_is(&self, glass: &Glass) -> &Self {
        let drawn = || glass.iter().map(|(name, corners)| (name, path(corners).bounding_box()));
        let (whole, own) = (drawn().map(|shape| shape.1).reduce(|a, b| a.union(b)).unwrap(), self.bounds());
        let place = |part: Rect| whole.center() + (part.center() - own.center()) * whole.width() / own.width();
        let names: Vec<&String> = self.parts.iter().map(|part| &part.0).collect();
        assert_eq!(names.len(), glass.len(), "{names:?}\n{}", self.remarks);
        for (name, bounds) in drawn() {
            let is_it = |part: &(String, Rect)| part.0 == *name && place(part.1).distance(bounds.center()) < 0.4;
            assert!(self.parts.iter().any(is_it), "{name} is missing or misplaced: {names:?}\n{}", self.remarks);
        }
        self
    }

    #[track_caller]
    fn assert_warns(&self, words: &str) {
        let is_it = |line: &str| line.contains("warning") && line.contains(words);
        assert!(self.remarks.lines().any(is_it), "{}", self.remarks);
    }

    #[track_caller]
    fn assert_sure(&self) {
        let is_doubt = |line: &str| line.contains("warning") && !line.contains("true width");
        assert!(!self.remarks.lines().any(is_doubt), "{}", self.remarks);
    }
}

#[test]
fn filled_outlined_and_hatched_digits_lose_their_frame_and_dimensions() {
    for style in [filled, outlined, hatched] {
        let traced = trace("a.pdf", pdf(&plot(&clock(), style)), "--table pins.csv");
        traced.assert_is(&clock()).assert_sure();
        assert_near(traced.bounds().height(), 12.15, 0.2);
    }
}

#[test]
fn a_table_of_real_text_is_read_from_another_page() {
    let cell = |row: usize, (column, text): (usize, &str)| {
        format!("BT /F 2 Tf 1 0 0 -1 {} {} Tm ({text}) Tj ET\n", 4 + 9 * column, 4 + 4 * row)
    };
    let rows = TABLE.lines().enumerate();
    let table: String =
        rows.flat_map(|(row, line)| line.split(',').enumerate().map(move |own| cell(row, own))).collect();
    let traced = trace("a.pdf", pdf_with(&[&table, &plot(&clock(), filled)], "", &[], ""), "--page 2");
    traced.assert_is(&clock()).assert_sure();
    traced.folder.succeeds("panel table glass.ron -o read.csv", "");
    let written = traced.folder.text("read.csv");
    for pin in 1..=6 {
        let cells: Vec<&str> = TABLE.lines().map(|row| row.split(',').nth(pin).unwrap()).collect();
        assert!(written.lines().any(|line| line == cells.join(",")), "{written}");
    }
}

#[test]
fn a_page_on_its_side_is_noticed_and_turned() {
    let file = pdf_with(&[&plot(&clock(), filled)], "/Rotate 90", &[], "");
    trace("a.pdf", &file, "--area 5,10,85,75").assert_warns("Turn it by 270 degrees");
    trace("a.pdf", &file, "--area 5,10,85,75 --turn 270 --table pins.csv").assert_is(&clock()).assert_sure();
}

#[test]
fn fourteen_and_sixteen_segments_are_told_apart() {
    let glass = [character(1, FOURTEEN, 0.3), character(2, SIXTEEN, 0.3), character(3, SEVEN, 0.3)].concat();
    trace("a.pdf", pdf(&plot(&glass, filled)), "").assert_is(&glass);
}

#[test]
fn a_half_digit_is_named_with_no_table() {
    let mut glass: Glass = (1..=3).flat_map(|number| character(number, SEVEN, 0.25)).collect();
    glass.retain(|(name, _)| !name.starts_with('1') || name.ends_with(['B', 'C']));
    trace("a.pdf", pdf(&plot(&glass, filled)), "").assert_is(&glass);
}

#[test]
fn labels_in_digits_and_dashed_boxes_are_left_out() {
    let label = "BT /F 3 Tf 1 0 0 -1 27.6 10.3 Tm (2) Tj ET [0.3 0.3] 0 d 33 8 2.4 8 re S";
    trace("a.pdf", pdf(&(plot(&clock(), outlined) + label)), "--table pins.csv").assert_is(&clock()).assert_sure();
}

#[test]
fn a_bold_letter_at_the_foot_of_a_digit_is_no_point() {
    let letter = [
        (0., 0.),
        (3., 0.),
        (3., 3.),
        (5., 3.),
        (5., 0.),
        (8., 0.),
        (8., 9.),
        (5., 9.),
        (5., 6.),
        (3., 6.),
        (3., 9.),
        (0., 9.),
    ];
    let letter = letter.map(|(x, y)| Point::new(45.0 + 0.2 * x, 16.6 + 0.2 * y));
    let traced = trace("a.pdf", pdf(&(plot(&clock(), filled) + &filled(&letter))), "");
    assert_eq!(traced.parts.len(), clock().len() + 1);
    assert!(traced.remarks.contains("Found 1 point,"), "{}", traced.remarks);
}

#[test]
fn a_colon_that_the_table_names_as_a_point_is_a_warning() {
    let folder = Folder::with("a.pdf", pdf(&plot(&clock(), filled)));
    folder.write("pins.csv", TABLE.replace("DP1", "P1").replace("COL1", "P2"));
    let remarks = folder.succeeds("panel import a.pdf --table pins.csv -o glass.ron", "").err;
    assert!(remarks.lines().any(|line| line.contains("warning") && line.contains("P2 is a colon")), "{remarks}");
}

/// A picture of the shapes' outlines, drawn a pixel or two wide.
fn outline_picture(glass: &Glass) -> Vec<u8> {
    let edges = glass.iter().flat_map(|(_, corners)| corners.iter().zip(corners.iter().cycle().skip(1)));
    let line = |(&from, &to): (&Point, &Point)| {
        let along = (to - from).normalize() * 0.08;
        let (from, to, side) = (from - along, to + along, along.turn_90());
        (String::new(), vec![from + side, to + side, to - side, from - side])
    };
    picture(&edges.map(line).collect(), 0.0, ImageFormat::Png, on_paper)
}

fn digits(gap: f64) -> Glass {
    (1..=3).flat_map(|number| character(number, SEVEN, gap)).collect()
}

#[test]
fn outlines_in_a_small_picture_are_filled() {
    let glass = digits(0.45);
    let traced = trace("a.png", outline_picture(&glass), "--area 15,15,68,92");
    assert!(!traced.assert_is(&glass).remarks.contains("hard to make out"), "{}", traced.remarks);
}

#[test]
fn a_speck_over_a_digit_does_not_turn_the_glass_upside_down() {
    let glass: Glass = (1..=3).flat_map(|number| character(number, SEVEN, 0.25)).collect();
    let speck = filled(&corners(Rect::from_center_size((23.2, 6.5), (0.4, 0.8))));
    let remarks = trace("a.pdf", pdf(&(plot(&glass, filled) + &speck)), "").remarks;
    assert!(remarks.contains("Found 3 characters") && !remarks.contains("upside down"), "{remarks}");
}

#[test]
fn specks_beside_a_point_or_a_colon_are_no_marks() {
    let speck = |at| filled(&corners(Rect::from_center_size(at, (0.6, 0.6))));
    let content = plot(&clock(), filled) + &speck((21.4, 18.9)) + &speck((34.4, 8.0));
    let mut traced = trace("a.pdf", pdf(&content), "--table pins.csv");
    traced.parts.retain(|part| !part.0.starts_with('?'));
    traced.assert_is(&clock());
}

#[test]
fn a_box_that_cuts_the_digits_is_widened() {
    let traced = trace("a.pdf", pdf(&plot(&clock(), outlined)), "--area 14,30,69,86 --table pins.csv");
    traced.assert_is(&clock()).assert_sure();
    assert!(traced.remarks.contains("cuts through characters"), "{}", traced.remarks);
    // The box spans 55% of the sheet's 70 mm, and the digits keep their size.
    let traced = trace("a.pdf", pdf(&plot(&clock(), outlined)), "--area 14,30,69,86 --width 38.5");
    assert_near(traced.bounds().height(), 12.15, 0.2);
}

#[test]
fn hatched_pads_that_the_box_cuts_leave_nothing() {
    let pad = |index: i32| hatched(&corners(Rect::from_origin_size((12.0 + 2.5 * f64::from(index), 2.0), (1.3, 3.0))));
    let shapes: String = clock().iter().map(|shape| hatched(&shape.1)).chain((0..12).map(pad)).collect();
    trace("a.pdf", pdf(&shapes), "--area 14,18,69,90 --table pins.csv").assert_is(&clock()).assert_sure();
}

#[test]
fn digits_whose_strokes_touch_are_cut_with_a_warning() {
    let glass: Glass = (1..=3).flat_map(|number| character(number, SEVEN, -0.05)).collect();
    trace("a.pdf", pdf(&plot(&glass, filled)), "").assert_is(&glass).assert_warns("3 digits ran together");
}

#[test]
fn a_broken_digit_is_never_passed_over_in_silence() {
    for lost in ["2G", "2F"] {
        let mut glass = clock();
        glass.retain(|shape| shape.0 != lost);
        let file = picture(&glass, 0.0, ImageFormat::Png, on_paper);
        trace("a.png", file, "").assert_warns("seems to have been missed");
    }
}

#[test]
fn a_skewed_scan_is_straightened() {
    let file = picture(&clock(), -4.0, ImageFormat::Png, on_paper);
    let traced = trace("a.png", file, "--turn 4 --table pins.csv");
    traced.assert_is(&clock()).assert_sure();
}

#[test]
fn photos_may_be_unevenly_lit_and_negative() {
    for (ink, ground) in [(50.0, 230.0), (240.0, 50.0)] {
        let shade = |is_ink: bool, across: f64| (0.25 + 0.75 * across) * if is_ink { ink } else { ground };
        let file = picture(&clock(), 0.0, ImageFormat::Jpeg, shade);
        trace("a.jpg", file, "--table pins.csv").assert_is(&clock()).assert_sure();
    }
}

/// The digit is a block of hatches, the point a polyline of two bulges, and the colon circles.
#[test]
fn a_dxf_has_blocks_hatches_and_bulges() {
    let points =
        |corners: &[Point]| corners.iter().map(|Point { x, y }| format!("10 {x} 20 {} ", -y)).collect::<String>();
    let hatch =
        |shape: &(String, Vec<Point>)| format!("0 HATCH 91 1 92 2 72 0 73 1 93 6 {}97 0 75 0 ", points(&shape.1));
    let digit: String = character(1, SEVEN, 0.25).iter().map(hatch).collect();
    let groups = format!(
        "0 SECTION 2 HEADER 9 $INSUNITS 70 4 0 ENDSEC 0 SECTION 2 BLOCKS 0 BLOCK 2 DIGIT 10 0 20 0 {digit}0 ENDBLK 0 ENDSEC \
         0 SECTION 2 ENTITIES 0 INSERT 2 DIGIT 10 0 20 0 70 2 44 12 0 INSERT 2 DIGIT 10 24 20 0 \
         0 LWPOLYLINE 90 2 70 1 10 21.2 20 -17.5 42 1 10 22.4 20 -17.5 42 1 \
         0 CIRCLE 10 34.4 20 -9.5 40 0.6 0 CIRCLE 10 34 20 -14.5 40 0.6 \
         0 LWPOLYLINE 90 4 70 1 {}0 TEXT 10 10 20 -23 40 2 1 FRONT 0 ENDSEC 0 EOF ",
        points(&corners(FRAME))
    );
    let traced = trace("a.dxf", groups.replace(' ', "\r\n"), "--table pins.csv");
    traced.assert_is(&clock()).assert_sure();
    assert_near(traced.bounds().height(), 12.15, 0.2);
}

#[track_caller]
fn assert_refused(name: &str, content: impl AsRef<[u8]>, flags: &str, words: &str) {
    let folder = Folder::with(name, content);
    let done = folder.lcdscope(&format!("panel import {name} {flags} -o glass.ron"), "");
    assert!(done.status != 0 && done.err.lines().count() == 1 && done.err.contains(words), "{words}: {}", done.err);
    assert!(!folder.path("glass.ron").exists());
}

#[test]
fn a_pdf_that_cannot_be_traced_gets_one_sentence() {
    let content = plot(&clock(), filled);
    let file = pdf_with(&[&content, &content], "", &[], "");
    assert_refused("a.pdf", &file, "--page 3", "there is no page 3: the file has 2 pages");
    assert_refused("a.pdf", &file, "--area 80,40,99,60", "no filled, outlined or hatched shapes");
    assert_refused("a.pdf", &file[..file.len() * 3 / 4], "", "damaged or cut short");

    let key = "5A".repeat(32);
    let lock = format!("<< /Filter /Standard /V 1 /R 2 /P -4 /O <{key}> /U <{key}> >>");
    let locked = pdf_with(&[&content], "", &[lock.into()], "/Encrypt 5 0 R /ID [<00> <00>]");
    assert_refused("a.pdf", locked, "", "is encrypted");

    let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(&vec![b' '; 16 << 20]).unwrap();
    let streams = vec![stream("/Filter /FlateDecode", &packer.finish().unwrap()); 33];
    assert_refused("a.pdf", pdf_with(&[&content], "", &streams, ""), "", "limit of 512 MiB");
}

#[test]
fn a_picture_or_dxf_that_cannot_be_traced_gets_one_sentence() {
    let [mut png, jpeg] = [ImageFormat::Png, ImageFormat::Jpeg].map(|format| picture(&clock(), 0.0, format, on_paper));
    assert_refused("a.png", &png[..png.len() / 2], "", "damaged or cut short");
    assert_refused("a.jpg", &jpeg[..jpeg.len() * 3 / 4], "", "damaged or cut short");
    assert_refused("a.png", &png, "--page 2", "the file has 1 page");
    assert_refused("a.jpg", b"RIFF\x10\0\0\0WEBPVP8 \0\0\0\0", "", "is a WebP picture");
    assert_refused("a.dxf", "0\nSECTION\n2\nENTITIES\n0\nLINE\n", "", "cut short");

    png[16..24].copy_from_slice(&[11_000_u32.to_be_bytes(); 2].concat());
    let mut sum = flate2::Crc::new();
    sum.update(&png[12..29]);
    png[29..33].copy_from_slice(&sum.sum().to_be_bytes());
    assert_refused("a.png", png, "", "limit of 100 million pixels");
}

#[test]
fn a_table_of_bold_and_tightly_set_text_is_read() {
    // In Helvetica of size 2, `COM0` is 5.778 wide, so the next cell starts a fifth of the size after it.
    let cell = |row: usize, (column, text): (usize, &str)| {
        let (mode, left) = (if row == 0 { 2 } else { 0 }, if column == 0 { 4.0 } else { 5.68 + 4.5 * column as f64 });
        format!("BT /F 2 Tf {mode} Tr 1 0 0 -1 {left} {} Tm ({text}) Tj ET\n", 4 + 4 * row)
    };
    let rows = TABLE.lines().map(|line| line.replace("COL1", "CL1")).enumerate();
    let table: String =
        rows.map(|(row, line)| line.split(',').enumerate().map(|own| cell(row, own)).collect::<String>()).collect();
    let traced = trace("a.pdf", pdf_with(&[&table, &plot(&clock(), filled)], "", &[], ""), "--page 2");
    traced.folder.succeeds("panel table glass.ron -o read.csv", "");
    let written = traced.folder.text("read.csv");
    assert!(written.contains("\n1,1F,1G,1E,DP1\n") && written.contains("\n6,3A,3B,3C,3D\n"), "{written}");
}

#[test]
fn upright_starbursts_are_not_taken_for_digits_on_their_side() {
    let glass: Glass = (1..=3).flat_map(|number| character(number, SIXTEEN, 0.3)).collect();
    let upright = |(name, corners): &(String, Vec<Point>)| {
        (name.clone(), corners.iter().map(|own| Point::new(own.x - 0.08 * (12.0 - own.y), own.y)).collect())
    };
    let glass: Glass = glass.iter().map(upright).collect();
    let traced = trace("a.pdf", pdf(&plot(&glass, filled)), "");
    assert!(!traced.assert_is(&glass).remarks.contains("on its side"), "{}", traced.remarks);
}

#[test]
fn a_plotted_letter_m_is_no_box() {
    let letter = "46 11 m 46 8 l 47 10 l 48 8 l 48 11 l S\n";
    trace("a.pdf", pdf(&(plot(&clock(), outlined) + letter)), "--table pins.csv").assert_is(&clock());
}

#[test]
fn shapes_that_become_icons_for_want_of_a_table_are_a_warning() {
    let label = filled(&corners(Rect::new(46.0, 5.0, 49.0, 6.0)));
    trace("a.pdf", pdf(&(plot(&clock(), filled) + &label)), "").assert_warns("are taken as icons");
}

#[test]
fn a_thin_outlined_icon_in_a_small_picture_is_kept_whole() {
    let letter = [(0., 0.), (0.4, 0.), (0.4, 4.6), (3., 4.6), (3., 5.), (0., 5.)];
    let mut glass = digits(0.45);
    glass.push(("L".into(), letter.map(|(x, y)| Point::new(48.0 + x, 8.0 + y)).into()));
    let traced = trace("a.png", outline_picture(&glass), "--area 15,15,78,92 --width 44.1");
    let icons: Vec<Rect> = traced.parts.iter().filter(|part| part.0.starts_with('?')).map(|part| part.1).collect();
    assert!(matches!(icons[..], [icon] if icon.width() > 2.8 && icon.height() > 4.8), "{icons:?}\n{}", traced.remarks);
}

#[test]
fn an_icon_that_is_left_out_is_a_warning() {
    let lines = "45.5 6 m 49 6 l 49 9 l 45.5 9 l S 47 6 m 47 11 l S 48 5 0.02 0.02 re S 48 5 m 48 6 l S\n";
    let hatching: String =
        (0..12).map(|step| format!("45.5 {0} m 47 {0} l S\n", 6.2 + 0.4 * f64::from(step))).collect();
    let traced = trace("a.pdf", pdf(&(plot(&clock(), outlined) + lines + &hatching)), "--table pins.csv");
    traced.assert_warns("of the ink in the box was left out");
}

#[test]
fn a_stroke_that_a_label_cuts_short_is_a_warning() {
    let blank = "1 g 27 5.5 1.8 2 re f\n";
    trace("a.pdf", pdf(&(plot(&clock(), filled) + blank)), "--table pins.csv").assert_warns("Part of a stroke");
}

#[test]
fn a_picture_with_too_few_pixels_is_a_warning() {
    let shrunk =
        |(name, corners): (String, Vec<Point>)| (name, corners.iter().map(|&own| Affine::scale(0.35) * own).collect());
    let png = picture(&digits(0.6).into_iter().map(shrunk).collect(), 0.0, ImageFormat::Png, on_paper);
    trace("a.png", png, "--area 3,4,27,34").assert_warns("so few pixels");
}

#[test]
fn a_bells_clapper_does_not_turn_the_glass_upside_down() {
    let bell = [Rect::new(9.0, 4.3, 12.4, 5.7), Rect::new(10.4, 5.9, 11.5, 7.0)].map(|own| filled(&corners(own)));
    let remarks = trace("a.pdf", pdf(&(plot(&digits(0.25), filled) + &bell.concat())), "").remarks;
    assert!(remarks.contains("Found 3 characters") && !remarks.contains("upside down"), "{remarks}");
}

#[test]
fn a_box_that_cuts_an_icon_is_a_warning() {
    let shapes: String = clock().iter().map(|shape| filled(&shape.1)).collect();
    for style in [filled, hatched] {
        let plot = shapes.clone() + &style(&corners(Rect::new(47.0, 10.0, 52.0, 14.0)));
        trace("a.pdf", pdf(&plot), "--area 14,15,71,92").assert_warns("cuts through shapes at the right");
    }
}

#[test]
fn outlines_from_a_wide_pen_are_filled() {
    let shapes: String = digits(0.6).iter().map(|shape| outlined(&shape.1)).collect();
    let point = outlined(&corners(Rect::from_center_size((21.8, 17.5), (1.2, 1.2))));
    let traced = trace("a.pdf", pdf(&format!("0.2 w {shapes}{point}")), "--area 15,20,68,90");
    assert!(
        traced.remarks.contains("Found 3 characters") && traced.remarks.contains("Found 1 point"),
        "{}",
        traced.remarks
    );
}

#[test]
fn a_label_of_another_colour_does_not_spoil_its_digit() {
    let label = "1 0 0 rg ".to_owned() + &filled(&corners(Rect::new(37.0, 8.0, 44.0, 9.0)));
    trace("a.pdf", pdf(&(plot(&clock(), outlined) + &label)), "--table pins.csv").assert_is(&clock());
}

#[test]
fn digits_that_the_table_numbers_from_the_right_are_joined_so() {
    let swap = |text: &str| text.replace('1', "#").replace('3', "1").replace('#', "3");
    let folder = Folder::with("a.pdf", pdf(&plot(&digits(0.25), filled)));
    let cells = TABLE.replace("DP1", "").replace("COL1", "");
    let line = |line: &str| line.split_once(',').map(|(head, rest)| format!("{head},{}\n", swap(rest))).unwrap();
    folder.write(
        "pins.csv",
        cells.lines().take(1).map(|own| format!("{own}\n")).chain(cells.lines().skip(1).map(line)).collect::<String>(),
    );
    let remarks = folder.succeeds("panel import a.pdf --table pins.csv -o glass.ron", "").err;
    assert!(remarks.contains("in reading order as 3, 2, 1") && remarks.contains("from the right"), "{remarks}");
    assert_eq!(folder.report("- --panel glass.ron", "EA C8 00 06 0E")["text"], "17");
}

#[test]
fn a_static_table_of_real_text_is_read_but_not_one_off_the_page() {
    let table = |left: usize, digit: &str| {
        let rows = ["PIN SEG", "1-2 COM", "3 #A", "4 #B", "5 #C", "6 #D", "7 #E", "8 #F", "9 #G"];
        let cell = |row: usize, (column, text): (usize, &str)| {
            format!("BT /F 1.5 Tf 1 0 0 -1 {} {} Tm ({text}) Tj ET\n", left + 7 * column, 3 + 2 * row)
        };
        let rows = rows.into_iter().enumerate();
        let cells = rows.flat_map(|(row, line)| line.split(' ').enumerate().map(move |own| cell(row, own)));
        cells.collect::<String>().replace('#', digit)
    };
    let glass = character(1, SEVEN, 0.25);
    trace("a.pdf", pdf(&(plot(&glass, filled) + &table(54, "1") + &table(90, "2"))), "")
        .assert_is(&glass)
        .assert_sure();
}

#[test]
fn thin_lettering_beside_solid_digits_in_a_picture_is_kept() {
    let bars = [Rect::new(48.0, 8.0, 48.3, 12.0), Rect::new(48.0, 11.7, 50.5, 12.0)];
    let thinner = (0..40).map(|step| Rect::new(4.0, 0.0, 9.0, 0.2) + Vec2::new(0.0, 1.0 + 0.5 * f64::from(step)));
    let glass: Glass =
        clock().into_iter().chain(bars.into_iter().chain(thinner).map(|own| (String::new(), corners(own)))).collect();
    let traced = trace("a.png", picture(&glass, 0.0, ImageFormat::Png, on_paper), "--area 0,0,100,100 --width 70");
    assert!(traced.parts.iter().any(|part| part.1.x0 > 47.0 && part.1.height() > 3.5), "{}", traced.remarks);
}
