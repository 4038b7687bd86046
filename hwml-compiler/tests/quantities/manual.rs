//! The table of units in the manual is the compiler's.

use hwml_compiler::unit_system::{Unit, named_units};

#[test]
fn the_manual_lists_every_unit_with_its_definition() {
    let page = include_str!("../../../docs/units.md");
    let table =
        page.split("## The units").nth(1).unwrap().lines().filter(|line| line.starts_with("| `"));
    let mut listed = Vec::new();
    for row in table {
        let [names, definition, prefixes, quantity] =
            row.trim_matches('|').split('|').map(str::trim).collect::<Vec<_>>()[..]
        else {
            panic!("{row}");
        };
        let names: Vec<&str> = names.split('`').skip(1).step_by(2).collect();
        let unit = Unit::parse(names[0]).unwrap();
        if let Some((size, base)) = definition.split_once(" `") {
            let base = Unit::parse(base.split('`').next().unwrap()).unwrap();
            let (top, bottom) = size.split_once('/').unwrap_or((size, "1"));
            let number = |text: &str| match text.strip_suffix('π') {
                Some(times) => times.parse().unwrap_or(1.0) * std::f64::consts::PI,
                None => text.replace(',', "").parse().unwrap(),
            };
            let factor = unit.conversion_to(&base).expect(row).factor;
            assert!((factor / (number(top) / number(bottom)) - 1.0).abs() < 1e-15, "{row}");
        }
        let in_uom = unit
            .in_uom(false)
            .map(|uom| uom.quantity.map_or("`Quantity`".to_owned(), |name| format!("`{name}`")));
        assert_eq!(in_uom.as_deref().unwrap_or("plain number"), quantity, "{row}");
        listed.push((names, prefixes == "yes"));
    }
    let known: Vec<_> = named_units().map(|(names, prefixes)| (names.to_vec(), prefixes)).collect();
    assert_eq!(listed, known);
}
