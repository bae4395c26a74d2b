//! A panel as C or Rust for firmware: where each element is in RAM, a font for each character, and the start-up bytes.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::Path;

use crate::base::diagnostic::Change;
use crate::base::error::{Error, Result, bail};
use crate::base::files;
use crate::bus::{Protocol, Symbol, Transfer};
use crate::chips::{Address, Cell, Device, Field, InputId, Log};
use crate::glass::{ElementId, Glass};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    C,
    Rust,
}

impl Language {
    pub fn of(path: &Path) -> Result<Self> {
        match &files::extension(path)[..] {
            "h" | "hpp" | "c" => Ok(Self::C),
            "rs" => Ok(Self::Rust),
            _ => bail!("{}: the name must end in .h or .rs", path.display()),
        }
    }

    fn list<T>(self, items: impl IntoIterator<Item = T>, text: impl Fn(T) -> String) -> String {
        let items = items.into_iter().map(text).collect::<Vec<_>>().join(", ");
        if self == Self::C { format!("{{{items}}}") } else { format!("[{items}]") }
    }

    fn bytes(self, bytes: &[u8]) -> String {
        self.list(bytes, |byte| format!("0x{byte:02X}"))
    }
}

/// RAM as the bytes that write all of it. Spare bits at the end repeat the first, since they wrap round.
fn ram_bytes(device: &Device) -> Vec<u8> {
    let bits: Vec<bool> =
        device.cells().map(|cell| device.writer(cell.address).is_some() && device.bit(cell)).collect();
    let padded: Vec<bool> = bits.iter().copied().cycle().take(bits.len().next_multiple_of(8)).collect();
    padded.chunks(8).map(|byte| byte.iter().fold(0, |value, &bit| value << 1 | u8::from(bit))).collect()
}

pub fn ram_array(device: &Device) -> String {
    let bytes = ram_bytes(device);
    format!(
        "/* {} display RAM from address 00h, as sent */\nconst uint8_t lcd_ram[{}] = {};\n",
        device.chip().name(),
        bytes.len(),
        Language::C.bytes(&bytes)
    )
}

fn bytes_of(transfer: &Transfer) -> Vec<u8> {
    transfer
        .symbols()
        .iter()
        .filter_map(|symbol| if let Symbol::Write(bits) = symbol { Some(bits.value) } else { None })
        .collect()
}

/// `device` awake, showing RAM, and at the duty that the glass needs.
fn fit_for(glass: &Glass, mut device: Device) -> Device {
    let (commons, duty) = (glass.panel.commons.len(), |device: &Device| {
        device.commanded_outputs().scheme.map_or(0, |scheme| usize::from(scheme.duty))
    });
    if let Some(setting) = device.chip().setting(Field::DUTY).filter(|_| commons > 0) {
        let options =
            device.choices(setting).into_iter().map(|(value, _)| device.with(Change::Setting(setting.name, value)));
        device = options.filter(|option| duty(option) >= commons).min_by_key(duty).unwrap_or(device);
    }
    for _ in 0..4 {
        device =
            device.blank().and_then(|blank| blank.remedy).map_or(device.clone(), |remedy| device.with(remedy.change));
    }
    device
}

/// The transfers that take a chip from power-on to the settings of `wanted`, with clear RAM; and the chip after them.
fn start_up(wanted: &Device) -> (Vec<Vec<u8>>, Device) {
    let mut board = *wanted.board();
    board[InputId::Noise] = 0.0;
    let (mut device, mut transfers) = (Device::new(wanted.chip(), board), Vec::new());
    let mut send = |device: &mut Device, transfer: Transfer| {
        device.send(&transfer, &mut Log::default());
        transfers.push(bytes_of(&transfer));
    };
    if let Some(reset) = device.encode_reset() {
        send(&mut device, reset);
    }
    let is_mode = |setting: &&crate::chips::Setting| {
        ![Field::DISPLAY, Field::PIXELS].contains(&setting.field)
            && setting.values.first().is_none_or(|value| !value.0.is_empty())
    };
    for field in wanted.chip().settings.iter().filter(is_mode).map(|setting| setting.field) {
        if device.register(field) != wanted.register(field) {
            let transfer = device.encode_settings(&[(field, wanted.register(field))]);
            send(&mut device, transfer);
        }
    }
    let mut clear = device.encode_address(Address(0));
    (0..device.cells().count().div_ceil(8)).for_each(|_| clear.push_byte(0));
    send(&mut device, clear);
    if wanted.chip().setting(Field::DISPLAY).is_some() {
        let on = device.encode_settings(&[(Field::DISPLAY, 1)]);
        send(&mut device, on);
    }
    (transfers, device)
}

/// Users' text, with nothing in it that could end a comment or join two lines.
fn comment(text: &str) -> String {
    text.replace(|c: char| !c.is_alphanumeric() && !" .,:-+%°×()".contains(c), "_")
}

fn identifier(name: &str, taken: &mut HashSet<String>) -> String {
    let spelt = name
        .replace('°', "DEG_")
        .replace('%', "PERCENT")
        .replace(|c: char| !c.is_ascii_alphanumeric(), "_")
        .to_uppercase();
    let stem = format!("EL_{}", spelt.split('_').filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_"));
    let candidates =
        [stem.clone()].into_iter().chain((2..).map(|number| format!("{}_{number}", stem.trim_end_matches('_'))));
    candidates.into_iter().find(|candidate| taken.insert(candidate.clone())).unwrap_or(stem)
}

/// `device` gives the settings that the start-up bytes make.
pub fn generate(glass: &Glass, device: &Device, language: Language) -> Result<String> {
    let (transfers, device) = start_up(&fit_for(glass, device.clone()));
    let width = device
        .layout()
        .ok_or_else(|| Error::new(format_args!("the {} drives no segment glass", device.chip().name())))?
        .width;
    let cell_of = |id: ElementId| device.cell_of(glass.elements[id.0].crossing?);
    let place = |cell: Cell| {
        let bit = usize::from(cell.address.0) * usize::from(width) + usize::from(cell.row);
        ((bit / 8) as u8, 0x80u8 >> (bit % 8))
    };
    let mut taken = HashSet::new();
    let element = |id: ElementId| {
        let (cell, name) = (cell_of(id)?, &glass.elements[id.0].name);
        let (constant, (byte, mask), address, note) =
            (identifier(name, &mut taken), place(cell), cell.address.0, comment(name));
        Some(match language {
            Language::C => format!(
                "static const lcd_element LCD_{constant} = {{0x{address:02X}, {byte}, 0x{mask:02X}}}; /* {note} */"
            ),
            Language::Rust => format!(
                "pub const {constant}: Element = Element {{ address: 0x{address:02X}, byte: {byte}, mask: 0x{mask:02X} }}; // {note}"
            ),
        })
    };
    let elements: Vec<String> = glass.ids().filter_map(element).collect();
    if elements.is_empty() {
        bail!("no element of this panel is wired to the {}", device.chip().name());
    }
    let glyphs: BTreeSet<char> = glass
        .characters()
        .flat_map(|character| character.font.glyphs())
        .map(|glyph| glyph.0.to_ascii_uppercase())
        .chain([' '])
        .filter(char::is_ascii)
        .collect();
    // The bits that a pattern sets, by byte of RAM.
    let masks = |character: &crate::glass::Character, pattern: u64| {
        let mut bytes = BTreeMap::<u8, u8>::new();
        for (stroke, (byte, mask)) in
            character.strokes.iter().enumerate().filter_map(|(stroke, id)| Some((stroke, place(cell_of((*id)?)?))))
        {
            *bytes.entry(byte).or_default() |= if pattern >> stroke & 1 == 1 { mask } else { 0 };
        }
        bytes
    };
    let span = glass.characters().map(|character| masks(character, 0).len()).max().unwrap_or(0).max(1);
    let row = |values: &mut dyn Iterator<Item = u8>| {
        language.bytes(&values.chain(std::iter::repeat(0)).take(span).collect::<Vec<_>>())
    };
    let character = |character: &crate::glass::Character| {
        let (bytes, all) =
            (row(&mut masks(character, 0).into_keys()), row(&mut masks(character, u64::MAX).into_values()));
        let shapes: Vec<String> = glyphs
            .iter()
            .map(|&glyph| row(&mut masks(character, character.font.pattern(glyph).unwrap_or(0)).into_values()))
            .collect();
        let font = shapes
            .chunks((16 / span).max(1))
            .map(|chunk| format!("        {},\n", chunk.join(", ")))
            .collect::<String>();
        match language {
            Language::C => format!("    {{{bytes}, {all}, {{\n{font}    }}}},"),
            Language::Rust => format!("    Character {{ bytes: {bytes}, masks: {all}, font: [\n{font}    ] }},"),
        }
    };
    let characters: Vec<String> = glass.characters().map(character).collect();
    let (bits, head) = (device.cells().count(), bytes_of(&device.encode_address(Address(0))));
    let start_up: Vec<String> = transfers
        .iter()
        .map(|bytes| match language {
            Language::C => format!("    {{{}, {}}},", bytes.len(), language.bytes(bytes)),
            Language::Rust => format!("    &{},", language.bytes(bytes)),
        })
        .collect();
    let bus = match device.chip().protocol {
        Protocol::I2c => "A transfer is START to STOP, and its first byte is the address byte as on the wire.",
        Protocol::Spi => "A transfer is CSB low to CSB high, MSB first.",
    };
    let fields = [
        ("CHIP", device.chip().name()),
        ("BUS", bus.into()),
        ("RAM_BYTES", bits.div_ceil(8).to_string()),
        ("SPARE_MASK", format!("0x{:02X}", (1u8 << ((8 - bits % 8) % 8)) - 1)),
        ("SPARE_SHIFT", (bits % 8).to_string()),
        ("HEAD_BYTES", head.len().to_string()),
        ("HEAD", language.bytes(&head)),
        ("START_COUNT", transfers.len().to_string()),
        ("START_UP", start_up.join("\n")),
        ("GLYPH_COUNT", glyphs.len().to_string()),
        ("GLYPHS", language.bytes(&glyphs.iter().map(|&glyph| glyph as u8).collect::<Vec<_>>())),
        ("SPAN", span.to_string()),
        ("CHARACTER_COUNT", characters.len().to_string()),
        ("CHARACTERS", characters.join("\n")),
        ("ELEMENTS", elements.join("\n")),
        ("PANEL", comment(&glass.panel.name)),
    ];
    let template = if language == Language::C {
        include_str!("../../assets/code/panel.h.in")
    } else {
        include_str!("../../assets/code/panel.rs.in")
    };
    Ok(fields.into_iter().fold(template.to_owned(), |text, (name, value)| text.replace(&format!("@{name}@"), &value)))
}
