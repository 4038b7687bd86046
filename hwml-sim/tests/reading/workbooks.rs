//! Excel workbooks, built here part by part.

use std::io::{self, Cursor, Read, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::oven::{play, read_with, refused, refused_with};

/// A cell that is a number, a `date:` or `clock:` in days, a `=` formula, raw XML, or else text.
fn cell(text: &str) -> String {
    match text.split_once(':') {
        Some(("date", days)) => format!("<c s=\"1\"><v>{days}</v></c>"),
        Some(("clock", days)) => format!("<c s=\"2\"><v>{days}</v></c>"),
        _ if text.is_empty() => "<c/>".to_owned(),
        _ if text.starts_with('<') => text.to_owned(),
        _ if text.starts_with('=') => format!("<c><f>{}</f></c>", &text[1..]),
        _ if text.parse::<f64>().is_ok() => format!("<c><v>{text}</v></c>"),
        _ => format!("<c t=\"inlineStr\"><is><t>{text}</t></is></c>"),
    }
}

/// A workbook of `sheets`, each with its name and its rows. `|` ends a cell and `\n` a row.
fn workbook(sheets: &[(&str, &str)], other_parts: &[(&str, &str)]) -> Vec<u8> {
    const KINDS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, xml: &str| {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(xml.as_bytes()).unwrap();
    };
    let link = |id: &str, kind: &str, target: &str| {
        format!("<Relationship Id=\"{id}\" Type=\"{KINDS}/{kind}\" Target=\"{target}\"/>")
    };
    let (mut names, mut links) = (String::new(), String::new());
    for (name, rows) in sheets {
        names += &format!("<sheet name=\"{name}\" r:id=\"{name}\"/>");
        links += &link(name, "worksheet", &format!("worksheets/{name}.xml"));
        let row =
            |row: &str| format!("<row>{}</row>", row.split('|').map(cell).collect::<String>());
        let rows: String = rows.lines().map(row).collect();
        add(
            &format!("xl/worksheets/{name}.xml"),
            &format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        );
    }
    let root = link("book", "officeDocument", "xl/workbook.xml");
    add("_rels/.rels", &format!("<Relationships>{root}</Relationships>"));
    add(
        "xl/workbook.xml",
        &format!("<workbook xmlns:r=\"{KINDS}\"><sheets>{names}</sheets></workbook>"),
    );
    add("xl/_rels/workbook.xml.rels", &format!("<Relationships>{links}</Relationships>"));
    let formats = [0, 22, 21].map(|id| format!("<xf numFmtId=\"{id}\"/>")).concat();
    add("xl/styles.xml", &format!("<styleSheet><cellXfs>{formats}</cellXfs></styleSheet>"));
    for (name, xml) in other_parts {
        add(name, xml);
    }
    zip.finish().unwrap().into_inner()
}

fn sheet(rows: &str) -> Vec<u8> {
    workbook(&[("Log", rows)], &[])
}

#[test]
fn a_sheet_reads_as_a_table_does() {
    let rows = "Oven 2, north hall\n\n|Heat [K]|recipe|shut\n|273.15|a, \"b\"|<c t=\"b\"><v>1</v></c>\n||c|0";
    assert_eq!(read_with(sheet(rows), &[]), "0.0 true a, \"b\"|0.0 false c");
    assert_eq!(read_with(sheet("heat|trays\n1.234|1\n1.000,5|2"), &[]), "1.234 1|1000.5 2");
    refused(sheet("heat|trays\n1|1\n\n2|=1+1"), Some(4), "`#UNCALCULATED` is not a number");
    refused(sheet("heat\n<c t=\"e\"><v>#DIV/0!</v></c>"), Some(2), "spreadsheet's error");
}

#[test]
fn dates_and_times_in_cells_time_the_rows() {
    let days = |seconds: f64| seconds / 86_400.0;
    for rows in [
        format!("date|trays\ndate:{}|1\ndate:{}|2", 45_000.0 - days(0.1), 45_000.0 + days(0.1)),
        format!("time|trays\nclock:0.5|1\nclock:{}|2", 0.5 + days(0.2)),
        format!(
            "Date|Time|trays\ndate:45000|clock:{}|1\ndate:45001|clock:{}|2",
            1.0 - days(0.1),
            days(0.1)
        ),
    ] {
        assert_eq!(read_with(sheet(&rows), &[]), "1|1|2", "{rows}");
    }
}

#[test]
fn the_sheet_is_the_one_that_names_inputs() {
    let sheets = [("Notes", "by hand"), ("Cold", "trays\n1"), ("Hot", "trays\n2")];
    assert_eq!(read_with(workbook(&sheets[..2], &[]), &[]), "1");
    let both = workbook(&sheets, &[]);
    refused(&both, None, "`Cold`, `Hot` each name inputs");
    assert_eq!(read_with(&both, &["sheet Hot"]), "2");
    refused_with(&both, &["sheet Warm"], "its sheets are `Notes`, `Cold`, `Hot`");
    refused_with("trays\n1\n", &["sheet Hot"], "not a workbook");
}

#[test]
fn a_workbook_cannot_fill_memory() {
    let endless = (&b"PK\x03\x04"[..]).chain(io::repeat(0));
    assert!(play(endless, &Default::default()).unwrap_err().message.contains("limit of 64 MiB"));
    let with = |name, xml: &str| workbook(&[("Log", "trays\n1")], &[(name, xml)]);
    refused(with("more/styles.xml", &" ".repeat(9 << 20)), None, "over the limit");
    refused(
        with("xl/sharedStrings.xml", "<sst uniqueCount=\"99999999999\"></sst>"),
        None,
        "states more",
    );
    refused(
        sheet("<c><f t=\"shared\" ref=\"A1\" si=\"4000000000\">1</f></c>"),
        None,
        "states more",
    );
    refused(sheet("<c r=\"A4000000000\"><v>1</v></c>"), None, "over the limit");
}
