//! The names and crossings that artwork gives its shapes.

use std::collections::{HashMap, HashSet};

use resvg::usvg::roxmltree;

use crate::base::text::excerpt;
use crate::glass::naming;

const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";
const DRAWN: [&str; 10] = ["g", "path", "rect", "circle", "ellipse", "polygon", "polyline", "line", "text", "use"];

#[derive(Clone, Debug)]
pub struct Label {
    pub name: String,
    /// SEG and COM numbers.
    pub crossing: Option<(u64, u64)>,
}

/// Whether an editor made the id up, as in `path1234` or `Layer_1`.
fn is_automatic(id: &str) -> bool {
    let stem = id.trim_end_matches(|c: char| c.is_ascii_digit() || "-_".contains(c)).to_lowercase();
    let is_stroke_name = stem == "g" && id.len() == 2;
    !is_stroke_name
        && (DRAWN.contains(&&stem[..])
            || ["layer", "group", "vector", "shape", "artboard", "xmlid", "svg"].contains(&&stem[..]))
}

fn label_of(node: roxmltree::Node<'_, '_>, by_data: bool) -> Option<Label> {
    let title = node.children().find(|child| child.has_tag_name("title")).and_then(|title| title.text());
    let id = node.attribute("id").filter(|id| !is_automatic(id));
    let name = [title, node.attribute((INKSCAPE, "label")), id]
        .into_iter()
        .flatten()
        .map(str::trim)
        .find(|name| !name.is_empty());
    let name = name.map(|name| excerpt(name).replace(" + ", "+"));
    if by_data {
        let number = |key| {
            node.ancestors()
                .find_map(|own| own.attribute(key))?
                .trim()
                .trim_start_matches(char::is_alphabetic)
                .parse()
                .ok()
        };
        let (seg, com) = (number("data-seg")?, number("data-com")?);
        return Some(Label { name: name.unwrap_or_else(|| format!("S{seg}C{com}")), crossing: Some((seg, com)) })
            .filter(|_| node.has_attribute("data-seg") || node.has_attribute("data-com"));
    }
    name.filter(|_| !node.has_attribute((INKSCAPE, "groupmode")))
        .map(|name| Label { crossing: naming::crossing_numbers(&name), name })
}

/// Gives every named shape an id of its own, since only ids survive the SVG reader.
pub fn tag(text: &str, document: &roxmltree::Document<'_>) -> (String, HashMap<String, Label>) {
    let by_data = document.descendants().any(|node| node.has_attribute("data-com"));
    let is_drawn = |node: &roxmltree::Node<'_, '_>| {
        DRAWN.contains(&node.tag_name().name()) && !node.ancestors().any(|own| own.has_tag_name("defs"))
    };
    let named: Vec<_> =
        document.descendants().filter(is_drawn).filter_map(|node| Some((node, label_of(node, by_data)?))).collect();
    let holders: HashSet<_> =
        named.iter().flat_map(|(node, _)| node.ancestors().skip(1)).map(|node| node.id()).collect();
    let (mut tagged, mut copied, mut labels) = (String::new(), 0, HashMap::new());
    let mut crossing_of_name = HashMap::new();
    for (node, mut label) in named.into_iter().filter(|(node, _)| by_data || !holders.contains(&node.id())) {
        if let (Some((seg, com)), true) = (
            label.crossing,
            *crossing_of_name.entry(label.name.to_lowercase()).or_insert(label.crossing) != label.crossing,
        ) {
            label.name = format!("S{seg}C{com}");
        }
        let id = match node.attributes().find(|attribute| attribute.name() == "id" && attribute.namespace().is_none()) {
            Some(own) if !labels.contains_key(own.value()) => own.value().to_owned(),
            own => {
                let start = node.range().start;
                let after_name =
                    start + text[start..].find(|c: char| c.is_whitespace() || "/>".contains(c)).unwrap_or(0);
                let (id, replaced) =
                    (format!("lcdscope-{}", labels.len()), own.map_or(after_name..after_name, |own| own.range()));
                tagged += &format!("{} id=\"{id}\" ", text.get(copied..replaced.start).unwrap_or(""));
                copied = replaced.end;
                id
            }
        };
        labels.insert(id, label);
    }
    (tagged + &text[copied..], labels)
}
