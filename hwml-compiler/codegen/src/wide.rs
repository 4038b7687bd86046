//! `Clone`, `Debug` and `PartialEq` for a struct of very many fields, on which rustc's derives
//! overflow its stack.

use super::writer::{Writer, quoted};

/// The most fields that are derived, and that one of the functions here handles.
pub(super) const MOST_FIELDS: usize = 128;

const IMPLS: &str = r"
    impl ::core::clone::Clone for $name {
        fn clone(&self) -> Self {
            Self { ..*self }
        }
    }

    impl ::core::cmp::PartialEq for $name {
        fn eq(&self, other: &Self) -> bool {
            let groups: &[fn(&Self, &Self) -> bool] = &[
                $comparisons
            ];
            ::core::iter::Iterator::all(&mut groups.iter(), |is_same| is_same(self, other))
        }
    }

    impl ::core::fmt::Debug for $name {
        fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
            let groups: &[fn(&Self, &mut ::core::fmt::DebugStruct<'_, '_>)] = &[
                $entries
            ];
            let mut shown = f.debug_struct($quoted);
            for show in groups {
                show(self, &mut shown);
            }
            shown.finish()
        }
    }
";

/// For the struct `name`, whose `fields` are all `Copy`.
pub(super) fn write_impls(code: &mut Writer, name: &str, fields: &[&str]) {
    let (mut comparisons, mut entries) = (String::new(), String::new());
    for group in fields.chunks(MOST_FIELDS) {
        let same: Vec<String> =
            group.iter().map(|field| format!("a.{field} == b.{field}")).collect();
        comparisons += &format!("|a, b| {{\n{}\n}},\n", same.join(" &&\n"));
        let entry = |field: &&str| {
            format!("shown.field({}, &own.{field});\n", quoted(field.trim_start_matches("r#")))
        };
        entries +=
            &format!("|own, shown| {{\n{}}},\n", group.iter().map(entry).collect::<String>());
    }
    code.template(
        IMPLS,
        &[
            ("name", name),
            ("quoted", &quoted(name)),
            ("comparisons", &comparisons),
            ("entries", &entries),
        ],
    );
    code.line("");
}
