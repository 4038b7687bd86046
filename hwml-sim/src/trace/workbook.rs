//! Turns a sheet of an Excel workbook (`.xlsx`) into tab-separated text, a line for each row, so
//! that it is read by the same rules as any table.

use std::fmt::{self, Display, Write as _};
use std::io::{Cursor, Read};

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};
use jiff::SignedDuration;
use jiff::civil::{DateTime, date};
use zip::ZipArchive;

use super::encoding::unreadable;
use crate::notice::{Notice, listed, quoted, shell_word};

/// The first bytes of a ZIP archive, which a workbook is.
pub const SIGNATURE: &[u8] = b"PK\x03\x04";

const LARGEST_FILE: u64 = 64 << 20;
const LARGEST_UNZIPPED: u64 = 256 << 20;
/// A style takes many times its text in memory.
const LARGEST_STYLES: u64 = 8 << 20;
const SAVE_AS_CSV: &str = "save the sheet as CSV, which can be of any size";

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

fn too_large() -> Notice {
    let (file, unzipped) = (LARGEST_FILE >> 20, LARGEST_UNZIPPED >> 20);
    let message =
        format!("the workbook is over the limit of {file} MiB, or {unzipped} MiB unzipped");
    Notice::bad_input(message).help(SAVE_AS_CSV)
}

fn broken(reason: impl Display) -> Notice {
    Notice::bad_input(format!(
        "the input is an archive, but no readable `.xlsx` workbook: {reason}"
    ))
    .help("save the sheet as CSV")
}

/// The text of the sheet called `wanted`, or else of the one visible sheet that `names_input`.
pub fn sheet_text(
    source: impl Read,
    wanted: Option<&str>,
    names_input: impl Fn(&[u8]) -> bool,
) -> Result<Vec<u8>, Notice> {
    let mut bytes = Vec::new();
    source.take(LARGEST_FILE + 1).read_to_end(&mut bytes).map_err(|error| unreadable(&error))?;
    check_size(&bytes)?;
    let mut workbook = Workbook::new(Cursor::new(&bytes)).map_err(broken)?;
    let sheets = workbook.sheets_metadata().iter().filter(|sheet| match wanted {
        Some(name) => sheet.name == name,
        None => sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible,
    });
    let names: Vec<_> = sheets.map(|sheet| sheet.name.clone()).collect();
    if let (Some(name), []) = (wanted, &names[..]) {
        let sheets = listed(workbook.sheet_names().iter().map(String::as_str));
        let notice = Notice::bad_input(format!("the workbook has no sheet {}", quoted(name)));
        return Err(notice.help(format!("its sheets are {sheets}")));
    }

    let mut room = LARGEST_UNZIPPED as usize;
    let mut chosen = String::new();
    let mut fitting = Vec::new();
    for name in &names {
        let text = text_of(&mut workbook, name, &mut room)?;
        let fits = names_input(text.as_bytes());
        if fits || chosen.is_empty() {
            chosen = text;
        }
        fitting.extend(fits.then_some(name.as_str()));
    }
    if let [first, _, ..] = fitting[..] {
        let notice = Notice::bad_input(format!("the sheets {} each name inputs", listed(fitting)));
        return Err(notice.help(format!("choose one, as in `--sheet {}`", shell_word(first))));
    }
    Ok(chosen.into_bytes())
}

/// Unzips every part to measure it, since the sizes that an archive states may be false.
fn check_size(bytes: &[u8]) -> Result<(), Notice> {
    if bytes.len() as u64 > LARGEST_FILE {
        return Err(too_large());
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(broken)?;
    let mut room = LARGEST_UNZIPPED;
    let mut xml = Vec::new();
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(broken)?;
        let is_styles = part.name_raw().to_ascii_lowercase().ends_with(b"styles.xml");
        let limit = if is_styles { room.min(LARGEST_STYLES) } else { room };
        xml.clear();
        let size = part.take(limit + 1).read_to_end(&mut xml).map_err(broken)? as u64;
        if size > limit {
            return Err(too_large());
        }
        room -= size;
        // `calamine` makes room for as many strings and shared formulas as these attributes state.
        if numbers_of("uniqueCount", &xml).any(|count| count > size / 4)
            || numbers_of("si", &xml).any(|formula| formula > size / 32)
        {
            return Err(broken("it states more strings or formulas than it has"));
        }
    }
    Ok(())
}

/// The numbers that the attribute `name` has in `xml`.
fn numbers_of<'a>(name: &'a str, xml: &'a [u8]) -> impl Iterator<Item = u64> {
    memchr::memmem::find_iter(xml, name).filter_map(|at| {
        let value =
            xml[at + name.len()..].trim_ascii_start().strip_prefix(b"=")?.trim_ascii_start();
        let value = value.strip_prefix(b"\"").or(value.strip_prefix(b"'"))?;
        let digits = value.strip_prefix(b"+").unwrap_or(value).iter();
        let digits = digits.map_while(|&byte| char::from(byte).to_digit(10));
        Some(digits.fold(0_u64, |sum, digit| sum.saturating_mul(10).saturating_add(digit.into())))
    })
}

/// Takes the text's length out of `room`: a small sheet can repeat a long string without end.
fn text_of(workbook: &mut Workbook, sheet: &str, room: &mut usize) -> Result<String, Notice> {
    let epoch = if workbook.has_1904_epoch() { date(1904, 1, 1) } else { date(1899, 12, 30) };
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(broken)?;
    let mut text = String::new();
    let mut last = None;
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(broken)? {
        // Each cell costs a byte, so that reading many empty ones ends too.
        *room = room.checked_sub(1).ok_or_else(too_large)?;
        if cell.value == DataRef::Empty && cell.formula.is_none() {
            continue;
        }
        if last >= Some(cell.pos) {
            return Err(broken("its cells are out of order"));
        }
        let ((row, column), (last_row, last_column)) = (cell.pos, last.unwrap_or((0, 0)));
        let (lines, tabs) =
            (row - last_row, if row == last_row { column - last_column } else { column });
        if text.len() + lines as usize + tabs as usize > *room {
            return Err(too_large());
        }
        text.extend((0..lines).map(|_| '\n').chain((0..tabs).map(|_| '\t')));
        spell(&cell.value, epoch.into(), &mut text);
        last = Some(cell.pos);
    }
    *room = room.saturating_sub(text.len());
    Ok(text)
}

fn spell(value: &DataRef, epoch: DateTime, out: &mut String) {
    let _ = match value {
        DataRef::Int(number) => write!(out, "{number}"),
        // In text, the point of `1.234` could be taken for a thousands separator.
        DataRef::Float(number)
            if number.to_string().rsplit_once('.').is_some_and(|(_, end)| end.len() == 3) =>
        {
            write!(out, "{number}e0")
        }
        DataRef::Float(number) => write!(out, "{number}"),
        DataRef::Bool(value) => write!(out, "{value}"),
        DataRef::DateTime(time) => spell_time(time, epoch, out),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            spell_text(text, out)
        }
        DataRef::SharedString(text) => spell_text(text, out),
        DataRef::Error(error) => write!(out, "{error}"),
        // A formula that no spreadsheet has calculated yet must not pass for an empty cell.
        DataRef::Empty => write!(out, "#UNCALCULATED"),
    };
}

fn spell_text(text: &str, out: &mut String) -> fmt::Result {
    let text = text.replace(['\r', '\n'], " ");
    if text.contains(['"', '\t', ',', ';']) && !text.starts_with("# ") {
        write!(out, "\"{}\"", text.replace('"', "\"\""))
    } else {
        out.write_str(&text)
    }
}

/// Writes a date or a time to the millisecond, which is all that Excel keeps.
fn spell_time(time: &ExcelDateTime, epoch: DateTime, out: &mut String) -> fmt::Result {
    let milliseconds = (time.as_f64() * 86_400_000.0).round() as i64;
    match epoch.checked_add(SignedDuration::from_millis(milliseconds)) {
        Ok(date) if time.is_datetime() && time.as_f64() >= 1.0 => write!(out, "{date:.3}"),
        Ok(_) if milliseconds >= 0 => {
            let (minutes, rest) = (milliseconds / 60_000, milliseconds % 60_000);
            write!(
                out,
                "{:02}:{:02}:{:02}.{:03}",
                minutes / 60,
                minutes % 60,
                rest / 1000,
                rest % 1000
            )
        }
        _ => out.write_str("#NUM!"),
    }
}
